"""Welch estimates and spectrograms."""

from collections.abc import Iterator

from cases import Case, probe, rounded, write
from scipy import signal

FS_HZ = 100.0
LENGTH = 90


def density_cases() -> Iterator[Case]:
    x = probe(LENGTH)
    for size, hop in ((16, 12), (15, 20)):
        _, welch = signal.welch(x, FS_HZ, nperseg=size)
        _, times, frames = signal.spectrogram(x, FS_HZ, "hann", size, size - hop)
        yield {
            "fs_hz": FS_HZ,
            "input_len": LENGTH,
            "size": size,
            "hop": hop,
            "welch": rounded(welch),
            "time_s": rounded(times),
            "frames": rounded(frames.T.ravel()),
        }


if __name__ == "__main__":
    write("densities", density_cases())
