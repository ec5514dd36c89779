"""Fits the network that tells atrial fibrillation, and writes src/analysis/rhythm/atrial/weights.rs.

Usage: python scripts/fit/atrial.py DATA_FOLDER (needs numpy, scikit-learn and wfdb).

It learns from MIT-BIH DS1 (both leads, and the first with recorded noise added), from every other strip of the 2017
challenge, and from the intervals of the MIT-BIH AF database. DS2, the other strips and LUDB are left for testing.
"""

import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import wfdb
from numpy.typing import NDArray
from sklearn.neural_network import MLPClassifier

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Examples = tuple[Floats, Integers]

ROOT = Path(__file__).resolve().parents[2]
DS1 = [101, 106, 108, 109, 112, 114, 115, 116, 118, 119, 122, 124, 201, 203, 205, 207, 208, 209, 215, 220, 223, 230]
OTHER, AF, LEFT_OUT = 0, 1, 2
LABELS = {"AFIB": AF, "AFL": LEFT_OUT, "VFL": LEFT_OUT}
# The deviation of the added noise as a share of the QRS height: 6 dB.
NOISE_SHARE = 0.18
# Windows taken from the AF database for each label.
BORROWED = 1500
# These three were chosen by cross-validation by patient. The last is added to the log odds.
HIDDEN, PENALTY, LEANING = 8, 8.0, 0.5


def measure(files: list[Path]) -> list[tuple[Integers, Floats]]:
    """The place and the inputs of each window of each file, from the product's own code."""
    command = ["cargo", "run", "--quiet", "--example", "atrial_inputs", "--", *map(str, files)]
    rows = np.loadtxt(subprocess.check_output(command, cwd=ROOT, text=True).splitlines())
    parts = (rows[rows[:, 0] == number] for number in range(len(files)))
    return [(part[:, 1].astype(np.int64), part[:, 2:]) for part in parts]


def labels_at(record: Path, samples: Integers) -> Integers:
    notes = wfdb.rdann(str(record), "atr")
    changes = [(at, note) for at, note in zip(notes.sample, notes.aux_note) if note.startswith("(")]
    labels = np.array([LEFT_OUT, *(LABELS.get(note.strip("(\0 "), OTHER) for _, note in changes)], np.int64)
    return labels[np.searchsorted([at for at, _ in changes], samples, side="right")]


def holter(data: Path, scratch: Path) -> Iterator[Examples]:
    """Thinned, so that 22 long records do not outweigh 205 short ones."""
    noises = [wfdb.rdrecord(str(data / "noise" / kind)).p_signal[:, 0] for kind in ("em", "ma")]
    for number, name in enumerate(DS1):
        record, noise = data / "mitdb" / str(name), noises[number % 2]
        first, second = wfdb.rdrecord(str(record)).p_signal.T
        marks = wfdb.rdann(str(record), "atr").sample[2:300]
        height = np.median([np.ptp(first[at - 18 : at + 18]) for at in marks])
        noisy = first + noise * NOISE_SHARE * height / noise.reshape(-1, 400).std(axis=1).mean()
        for copy, x in (("second", second), ("noisy", noisy)):
            wfdb.wrsamp(copy, 360, ["mV"], ["ECG"], x[:, None], fmt=["16"], write_dir=str(scratch))
        files = [record.with_suffix(".hea"), scratch / "second.hea", scratch / "noisy.hea"]
        for (samples, inputs), every in zip(measure(files), (6, 12, 12)):
            yield inputs[::every], labels_at(record, samples[::every])


def strips(folder: Path) -> Iterator[Examples]:
    rows = list(csv.reader((folder / "REFERENCE.csv").read_text().splitlines()))[::2]
    for (_, inputs), (_, label) in zip(measure([folder / f"{name}.hea" for name, _ in rows]), rows):
        yield inputs, np.full(len(inputs), AF if label == "A" else OTHER)


def intervals(folder: Path, scratch: Path) -> Iterator[Examples]:
    for record in sorted(path.with_suffix("") for path in folder.glob("*.qrs")):
        beats = wfdb.rdann(str(record), "qrs")
        np.savetxt(scratch / "rr.txt", np.diff(beats.sample) / beats.fs, "%.3f")
        [(numbers, inputs)] = measure([scratch / "rr.txt"])
        yield inputs, labels_at(record, beats.sample[numbers])


def joined(parts: list[Examples]) -> Examples:
    inputs, labels = np.vstack([part[0] for part in parts]), np.concatenate([part[1] for part in parts])
    return inputs[labels != LEFT_OUT], labels[labels != LEFT_OUT]


def borrowed(timings: Examples, whole: Examples) -> Iterator[Examples]:
    """The AF database has no signals, so each of its windows gets the waves of another one with the same label."""
    random = np.random.default_rng(0)
    for label in (OTHER, AF):
        timing = random.choice(timings[0][timings[1] == label], BORROWED)
        waves = random.choice(whole[0][whole[1] == label, timing.shape[1] :], BORROWED)
        yield np.hstack([timing, waves]), np.full(BORROWED, label)


def fitted(inputs: Floats, labels: Integers) -> str:
    """The network as Rust, with the scaling of its inputs folded into the weights."""
    mean, deviation = inputs.mean(axis=0), inputs.std(axis=0)
    network = MLPClassifier((HIDDEN,), alpha=PENALTY, solver="lbfgs", max_iter=2000, random_state=0)
    network.fit((inputs - mean) / deviation, labels)
    weights = network.coefs_[0].T / deviation
    units = "".join(
        f"    Unit {{ weights: [{', '.join(f'{weight:.3f}' for weight in row)}], bias: {bias:.3f}, output: {out:.3f} }},\n"
        for row, bias, out in zip(weights, network.intercepts_[0] - weights @ mean, network.coefs_[1][:, 0])
    )
    return (
        "//! Written by `scripts/fit/atrial.py`.\n#![allow(clippy::approx_constant)]\n\nuse super::odds::Unit;\n\n"
        f"pub const OFFSET: f32 = {network.intercepts_[1][0] + LEANING:.3f};\n"
        f"#[rustfmt::skip]\npub const UNITS: [Unit; {HIDDEN}] = [\n{units}];\n"
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    data = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        whole = joined([*holter(data, Path(scratch)), *strips(data / "cinc2017")])
        timings = joined([*intervals(data / "afdb", Path(scratch))])
    (ROOT / "src/analysis/rhythm/atrial/weights.rs").write_text(fitted(*joined([whole, *borrowed(timings, whole)])))


if __name__ == "__main__":
    main()
