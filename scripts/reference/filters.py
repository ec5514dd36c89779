"""Filter designs and outputs."""

from collections.abc import Iterator

import numpy as np
from cases import Case, probe, rounded, write
from scipy import signal

# Longer than two of the blocks in which a filter runs. Every 61st output is kept, the first and last among them.
FILTER_INPUT_LEN = 1221
FILTER_STRIDE = 61


def butterworth_cases() -> Iterator[Case]:
    x = probe(FILTER_INPUT_LEN)
    designs: list[tuple[int, str, list[float], float]] = [
        (1, "lowpass", [30], 360),
        (5, "lowpass", [40], 360),
        (2, "highpass", [0.5], 250),
        (3, "highpass", [100], 360),
        (4, "bandpass", [0.5, 40], 360),
        (4, "bandpass", [0.5, 40], 2000),
        (3, "bandpass", [1, 80], 360),
        (6, "bandpass", [10, 20], 100),
        (2, "bandstop", [48, 52], 500),
        (7, "bandstop", [3, 70], 360),
    ]
    for order, kind, edges_hz, fs_hz in designs:
        sections = signal.butter(order, np.squeeze(edges_hz), kind, fs=fs_hz, output="sos")
        yield {
            "order": order,
            "kind": kind,
            "edges_hz": edges_hz,
            "fs_hz": fs_hz,
            "sections": rounded(sections.ravel()),
            "input_len": len(x),
            "stride": FILTER_STRIDE,
            "one_way": rounded(signal.sosfilt(sections, x)[::FILTER_STRIDE]),
            "zero_phase": rounded(signal.sosfiltfilt(sections, x)[::FILTER_STRIDE]),
        }


if __name__ == "__main__":
    write("butterworth", butterworth_cases())
