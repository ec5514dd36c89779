"""What the topics share: the test signal, and how cases are saved."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Case = dict[str, object]
Signal = NDArray[np.float64]

FOLDER = Path(__file__).resolve().parents[2] / "tests" / "reference"


def probe(length: int) -> Signal:
    """A sweep on a sawtooth, with an offset. `probe` in tests/rust/seeded.rs is the same formula."""
    n = np.arange(length, dtype=np.float64)
    return np.asarray(np.sin(0.001 * n * n) + (n % 37) / 37 + 0.5)


def rounded(values: Iterable[float]) -> list[float]:
    """Drops the last digits, which differ between machines."""
    return [float(f"{value:.13g}") for value in values]


def write(name: str, cases: Iterable[Case]) -> None:
    lines = ",\n".join(json.dumps(case) for case in cases)
    (FOLDER / f"{name}.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")
