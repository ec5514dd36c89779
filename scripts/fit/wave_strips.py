"""LUDB's marked strips, and variations of them with other timings, lead axes, atrial rhythms and noise."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import wfdb
from network import Floats
from scipy.signal import butter, lfilter

FS_HZ = 500.0
LEADS = ["ii", "i", "v1", "v2", "v5"]
P_ONSET, QRS_ONSET, QRS_END, T_END, P_END = range(5)
# Where a beat is known to have no P wave. NaN is a boundary that nobody marked.
ABSENT = -np.inf


@dataclass
class Strip:
    patient: str
    lead: str
    x: Floats
    # A row of samples for each beat, in the order of the names above.
    marks: Floats
    # All twelve leads of the record.
    leads: Floats


def read_strip(record: Path, lead: str) -> Strip:
    signals, notes = wfdb.rdrecord(str(record)), wfdb.rdann(str(record), lead)
    symbols = ["", *notes.symbol, ""]
    rows: list[list[float]] = []
    p_wave = (ABSENT, ABSENT)
    for i, symbol in enumerate(notes.symbol):
        onset = notes.sample[i - 1] if symbols[i] == "(" else np.nan
        end = notes.sample[i + 1] if symbols[i + 2] == ")" else np.nan
        if symbol == "p":
            p_wave = (onset, end)
        elif symbol == "N":
            if np.isfinite(onset + end):
                rows.append([p_wave[0], onset, end, np.nan, p_wave[1]])
            p_wave = (ABSENT, ABSENT)
        elif symbol == "t" and rows and np.isnan(rows[-1][T_END]):
            rows[-1][T_END] = end
    marks = np.array(rows, dtype=float).reshape(-1, 5)
    # Marking starts at a QRS complex, so the first P wave is left out even where there is one.
    if np.isfinite(marks[:, P_ONSET]).any() and marks[0, P_ONSET] == ABSENT:
        marks[0, P_ONSET] = np.nan
    leads = (signals.p_signal - np.median(signals.p_signal, axis=0)).T
    leads /= np.ptp(leads, axis=1, keepdims=True)
    return Strip(record.name, lead, leads[signals.sig_name.index(lead)], marks, leads)


def peaks(x: Floats, marks: Floats, rng: np.random.Generator) -> Floats:
    """The main peak of each complex. Where R and S are about as tall, it may be either."""
    favour = np.exp(rng.normal(0, 0.4))
    found = []
    for onset, end in marks[:, [QRS_ONSET, QRS_END]].astype(int):
        qrs = x[onset : end + 1] - x[onset]
        found.append(onset + np.argmax(np.maximum(qrs * favour, -qrs)))
    return np.array(found, dtype=float)


def rescale_waves(x: Floats, spans: Floats, gain: float) -> None:
    for start, end in spans[np.isfinite(spans).all(axis=1)].astype(int):
        if end > start:
            line = np.linspace(x[start], x[end], end - start)
            x[start:end] = line + gain * (x[start:end] - line)


def retime(x: Floats, marks: Floats, is_irregular: bool, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Stretches each part of the cycle by a factor of its own, and keeps the marked beats alone."""
    pace = rng.normal(-0.05, 0.17)
    after = np.exp(rng.normal([0.3 * pace, 0, pace, 4 * pace, pace], [0.1, 0.17, 0.13, 0.4, 0.35]))
    if rng.random() < 0.1:
        after[P_END] *= 2.5
    unrest = rng.uniform(0.3, 0.8) if is_irregular else rng.choice([0.03, 0.1, 0.4], p=[0.5, 0.38, 0.12])
    is_marked = np.isfinite(marks)
    order = np.argsort(marks[is_marked])
    knots, kinds = marks[is_marked][order], np.nonzero(is_marked)[1][order]
    factors = after[kinds] * np.exp((kinds == T_END) * rng.normal(0, unrest, len(kinds)))
    old = np.r_[max(knots[0] - 60, 0), knots, min(knots[-1] + 60, len(x) - 1)]
    new = np.r_[0, np.cumsum(np.diff(old) * np.r_[1, factors])]
    moved = marks.copy()
    moved[is_marked] = np.interp(marks[is_marked], old, new)
    return np.interp(np.interp(np.arange(new[-1] + 2), new, old), np.arange(len(x)), x), moved


def wobble(count: int, rate_hz: float, rng: np.random.Generator) -> Floats:
    """Smooth noise with its power under about half of `rate_hz`."""
    place = np.arange(count) * rate_hz / FS_HZ
    index = place.astype(int)
    knots, share = rng.normal(size=index[-1] + 3), place - index
    return np.asarray(
        knots[index] * (1 - share) ** 2 / 2
        + knots[index + 1] * (0.5 + share - share**2)
        + knots[index + 2] * share**2 / 2
    )


def vary(strip: Strip, rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
    """The samples, marks and beats of one variation."""
    x = strip.x + rng.normal(0, rng.choice([0.05, 0.3]), 2) @ strip.leads[rng.integers(12, size=2)]
    marks = strip.marks.copy()
    has_p = np.isfinite(marks[:, P_ONSET]).any()
    loses_p = has_p and rng.random() < 0.12
    fibrillates = loses_p and rng.random() < 0.75
    p_gain = 0 if loses_p else np.exp(rng.normal(0, 0.35)) * rng.choice([1, -1], p=[0.93, 0.07])
    rescale_waves(x, marks[:, [P_ONSET, P_END]], p_gain)
    rescale_waves(x, marks[:, [QRS_END, T_END]], np.exp(rng.normal(0, 0.35)))
    x, marks = retime(x, marks, fibrillates or (not has_p and rng.random() < 0.5), rng)
    if loses_p:
        marks[:, P_ONSET] = ABSENT
    beats, count = peaks(x, marks, rng), len(x)
    height = np.ptp(x[max(int(beats[0]) - 40, 0) : int(beats[0]) + 40])
    cycles = 2 * np.pi * np.arange(count) / FS_HZ
    if fibrillates:
        x += height * rng.uniform(0, 0.08) * np.sin(rng.uniform(4, 8) * cycles + 2 * wobble(count, 3, rng))
    for rate_hz, size, chance in [(1.5, 0.3, 0.4), (10, 0.08, 0.25), (60, 0.04, 0.25), (300, 0.06, 0.4)]:
        if rng.random() < chance:
            x += height * size * rng.random() * wobble(count, rate_hz, rng)
    # A hand-held strip has bursts of movement, and a high-pass filter that bends its slow waves.
    if rng.random() < 0.25:
        bursts = np.maximum(wobble(count, 2, rng), 0)
        x += height * rng.uniform(0, 0.3) * bursts * wobble(count, rng.uniform(6, 30), rng)
    if rng.random() < 0.15:
        x = lfilter(*butter(1, rng.uniform(0.3, 1.2), "highpass", fs=FS_HZ), x - x[0])
    if rng.random() < 0.1:
        x += height * rng.uniform(0, 0.15) * np.sin(rng.choice([50, 60]) * cycles)
    if rng.random() < 0.25:
        taps = np.hanning(rng.choice([7, 9, 13]))
        x = np.convolve(x, taps / taps.sum(), "same")
    if rng.random() < 0.12:
        one = rng.integers(len(beats))
        start = max(int(beats[one - 1]) + 35, 0) if one else 0
        end = int(beats[one + 1]) - 35 if one + 1 < len(beats) else count
        x[:start] = x[end:] = np.nan
        return x, marks[one : one + 1], beats[one : one + 1]
    return x, marks, beats
