"""Writes SciPy's answers to tests/reference, so that the Rust tests can compare with them and need no Python.

Run it with NumPy and SciPy installed: python scripts/reference_values.py
"""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal  # type: ignore[import-untyped]

Case = dict[str, object]
Signal = NDArray[np.float64]

FOLDER = Path(__file__).resolve().parent.parent / "tests" / "reference"

# Longer than two of the blocks in which a filter runs. Every 61st output is kept, the first and last among them.
FILTER_INPUT_LEN = 1221
FILTER_STRIDE = 61


def probe(length: int) -> Signal:
    """A sweep on a sawtooth, with an offset. `probe` in tests/rust/dsp_reference.rs is the same formula."""
    n = np.arange(length, dtype=np.float64)
    return np.asarray(np.sin(0.001 * n * n) + (n % 37) / 37 + 0.5)


def rounded(values: Iterable[float]) -> list[float]:
    """Drops the last digits, which differ between machines."""
    return [float(f"{value:.13g}") for value in values]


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


def spectrum_cases() -> Iterator[Case]:
    for window in ("rect", "hann", "hamming", "blackman"):
        for length in (40, 41):
            x = probe(length)
            weights = signal.get_window("boxcar" if window == "rect" else window, length)
            bins = np.fft.rfft((x - x.mean()) * weights) / weights.sum()
            yield {"window": window, "input_len": length, "real": rounded(bins.real), "imaginary": rounded(bins.imag)}


def write(name: str, cases: Iterable[Case]) -> None:
    lines = ",\n".join(json.dumps(case) for case in cases)
    (FOLDER / f"{name}.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")


if __name__ == "__main__":
    write("butterworth", butterworth_cases())
    write("spectrum", spectrum_cases())
