import numpy as np


def uniform(count):
    """The noise lab's random numbers from 0 to 1: SplitMix64 with seed 1."""
    z = 1 + np.arange(1, count + 1, dtype=np.uint64) * 0x9E3779B97F4A7C15
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9
    z = (z ^ z >> 27) * 0x94D049BB133111EB
    return ((z ^ z >> 31) >> 11) / 2**53
