"""Which records may be fitted on, whose work they are, and the folds of cross-validation."""

import csv
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import wfdb
from network import Floats, Integers

MITDB = "MIT-BIH Arrhythmia Database (Moody and Mark)"
SVDB = "MIT-BIH Supraventricular Arrhythmia Database (Greenwald)"
AFDB = "MIT-BIH Atrial Fibrillation Database (Moody and Mark)"
VFDB = "MIT-BIH Malignant Ventricular Ectopy Database (Greenwald)"
CUDB = "Creighton University Ventricular Tachyarrhythmia Database (Nolle)"
NOISE = "MIT-BIH Noise Stress Test Database"
LUDB = "Lobachevsky University Database (Kalyakulina and others)"
CINC = "PhysioNet/CinC Challenge 2017 (AliveCor)"
TWELVE = "PTB-XL (Wagner and others) and Chapman-Shaoxing (Zheng and others), both CC BY 4.0"

MITDB_HZ = 360
DS1 = [101, 106, 108, 109, 112, 114, 115, 116, 118, 119, 122, 124, 201, 203, 205, 207, 208, 209, 215, 220, 223, 230]
NOISE_SAMPLES = 20 * 60 * MITDB_HZ


def ds1(data: Path) -> list[Path]:
    return [data / "mitdb" / str(name) for name in DS1]


def svdb(data: Path) -> list[Path]:
    checked = (data / "svdb/check.txt").read_text().split()
    return [path.with_suffix("") for path in sorted(data.glob("svdb/*.hea")) if path.stem not in checked]


def ludb(data: Path) -> list[Path]:
    return sorted(path.with_suffix("") for path in data.glob("ludb/*.hea") if int(path.stem) % 4 == 0)


def hand_held(data: Path) -> list[tuple[Path, str]]:
    """Every other strip of the 2017 challenge, with its label."""
    rows = list(csv.reader((data / "cinc2017/REFERENCE.csv").read_text().splitlines()))
    return [(data / "cinc2017" / name, label) for name, label in rows[::2]]


def resting(data: Path) -> list[tuple[Path, set[str], set[str], set[str]]]:
    """The fit split of the resting ECGs, each with its labels, those that are unsure, and its publisher's codes."""
    rows = [
        row for row in csv.DictReader((data / "twelve/labels.csv").read_text().splitlines()) if row["split"] == "fit"
    ]
    words = [[set(row[name].split()) for name in ("labels", "unsure", "source_labels")] for row in rows]
    return [
        (data / "twelve" / row["record"], labels, unsure, codes) for row, (labels, unsure, codes) in zip(rows, words)
    ]


def noises(data: Path) -> list[Floats]:
    """The first 20 minutes of electrode motion and of muscle noise, each with a row for each channel."""
    return [read(data / "noise" / kind)[0][:, :NOISE_SAMPLES] for kind in ("em", "ma")]


def read(record: Path) -> tuple[Floats, float]:
    """A row for each lead, and the rate."""
    found = wfdb.rdrecord(str(record))
    return found.p_signal.T, float(found.fs)


def qrs_height(x: Floats, beats: Integers, fs_hz: float) -> float:
    reach = round(0.05 * fs_hz)
    return float(np.median([np.ptp(x[at - reach : at + reach]) for at in beats[2:300]]))


def folds(patients: Iterable[str], count: int) -> Integers:
    """The fold of each. Patients take turns in the order of their names, so each database is spread evenly."""
    return np.unique(list(patients), return_inverse=True)[1].astype(np.int64) % count


def percent(part: float, whole: float, digits: int = 1) -> str:
    return f"{100 * part / whole:.{digits}f}" if whole else "–"
