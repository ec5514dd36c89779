"""Spectra."""

from collections.abc import Iterator

import numpy as np
from cases import Case, probe, rounded, write
from scipy import signal


def spectrum_cases() -> Iterator[Case]:
    for window in ("rect", "hann", "hamming", "blackman"):
        for length in (40, 41):
            x = probe(length)
            weights = signal.get_window("boxcar" if window == "rect" else window, length)
            bins = np.fft.rfft((x - x.mean()) * weights) / weights.sum()
            yield {"window": window, "input_len": length, "real": rounded(bins.real), "imaginary": rounded(bins.imag)}


if __name__ == "__main__":
    write("spectrum", spectrum_cases())
