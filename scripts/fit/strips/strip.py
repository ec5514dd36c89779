"""A strip with what is known of it, and the names of its labels."""

from dataclasses import dataclass, replace

import numpy as np
from network import Floats, Integers

LENGTH_S = 12
# A label is a set of bits, one for each output that it allows. So 0 says nothing, and is not fitted on.
UNKNOWN = 0
N, S, V, PACED = (1 << bit for bit in range(4))
# In place of a class: a beat that leaves no trace. It is no QRS complex to be found, and yet ends a pause.
UNSEEN = 1 << 4
ORDINARY, VF, VT, NO_ECG, ANIMAL = (1 << bit for bit in range(5))
SINUS, AF, FLUTTER, SVT, BLOCK_2, BLOCK_3 = (1 << bit for bit in range(6))

Random = np.random.Generator


@dataclass
class Strip:
    x: Floats
    fs_hz: float
    # For each sample, or for all: what the signal is, and what the atria do.
    kind: Integers | int
    atrial: Integers | int = UNKNOWN
    # In samples, if all are known.
    beats: Floats | None = None
    p_waves: Floats | None = None
    # For each beat, or for all.
    classes: Integers | int = UNKNOWN

    def part(self, start: int, count: int) -> "Strip":
        """Marks outside it are kept, for the intervals that cross its ends."""
        start = max(0, min(start, len(self.x) - count))
        kind, atrial = (it if isinstance(it, int) else it[start : start + count] for it in (self.kind, self.atrial))
        beats, p_waves = (None if it is None else it - start for it in (self.beats, self.p_waves))
        return replace(self, x=self.x[start : start + count], kind=kind, atrial=atrial, beats=beats, p_waves=p_waves)


def spread(rng: Random, low: float, high: float) -> float:
    """Evenly over the logarithm."""
    return float(low * (high / low) ** rng.random())


def wobble(count: int, knots_per_sample: float, rng: Random) -> Floats:
    """Smooth noise of about unit size, with its power under about half the rate of its knots."""
    place = np.arange(count) * knots_per_sample + rng.random()
    index = place.astype(int)
    knots, share = rng.normal(0, 1.35, index[-1] + 3), place - index
    middle = knots[index + 1] * (0.5 + share - share**2)
    return np.asarray(knots[index] * (1 - share) ** 2 / 2 + middle + knots[index + 2] * share**2 / 2)


def bell(t: Floats, at: float, rise: float, fall: float | None = None) -> Floats:
    return np.exp(-0.5 * ((t - at) / np.where(t < at, rise, fall or rise)) ** 2)
