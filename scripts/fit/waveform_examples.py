"""Strips from every source, as the inputs and targets of the model `waveform`."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import product
import records
import wfdb
from network import Floats
from numpy.typing import NDArray
from strips import recorded, shapes
from strips.impostors import impostor
from strips.recorded import Record
from strips.simulated import Stock, built_in, simulated
from strips.spoiling import recorded_noise, spoiled
from strips.strip import AF, FLUTTER, LENGTH_S, NO_ECG, PACED, SINUS, UNSEEN, VF, N, Random, Strip, spread

# As in src/analysis/waveform.
POINTS_HZ, STEPS_HZ, TICKS_HZ = 100, 25, 5
# A step's targets are whether it lies in a QRS complex and in a P wave, from 0 to `FULL`, and the beat's class.
QRS, P_WAVE, CLASS = range(3)
# A tick's are what the signal is, what the atria do, and whether the ventricles pause, which is 0 or `FULL`.
KIND, ATRIAL, PAUSE = range(3)
FULL, NOT_KNOWN = 100, 255
# A target is full within the first time of its mark, and 0 from the second on.
QRS_REACH_S, P_REACH_S = (0.05, 0.09), (0.025, 0.065)
# One patient in this many is held out.
FOLDS = 5
SHARES = {
    "mitdb": 0.13,
    "svdb": 0.11,
    "cudb": 0.1,
    "vfdb": 0.05,
    "resting": 0.19,
    "hand-held": 0.06,
    "other channels": 0.005,
    "simulated": 0.25,
    "built in": 0.01,
    "impostors": 0.075,
    "noise": 0.02,
}
# These have noise of their own, or beats whose places are not known.
NOISINESS = {"cudb": 0.25, "vfdb": 0.25, "hand-held": 0.4, "other channels": 0.3, "impostors": 0.25, "noise": 0.3}

Bytes = NDArray[np.uint8]
Examples = tuple[NDArray[np.float16], Bytes, Bytes]


@dataclass
class Pool:
    """Some of the patients, and all that is synthetic."""

    records: dict[str, list[Record]]
    stock: Stock
    noises: Floats

    def strip(self, source: str, rng: Random) -> Strip:
        if source == "noise":
            x = recorded_noise(self.noises, LENGTH_S * 250, 250, rng)
            return Strip(x, 250, NO_ECG, beats=np.empty(0), p_waves=np.empty(0))
        if source == "simulated":
            return simulated(self.stock, rng)
        if source in ("impostors", "built in"):
            return impostor(rng) if source == "impostors" else built_in(rng)
        own = self.records[source]
        reach = 1.5 if source == "other channels" else 1.12 if source in ("cudb", "vfdb") else 1.25
        return own[rng.integers(len(own))].drawn(rng, spread(rng, 1 / reach, reach))


def fibrillation_rr_s(data: Path) -> Floats:
    found = []
    for path in sorted(path.with_suffix("") for path in data.glob("afdb/*.qrs")):
        beats, notes = wfdb.rdann(str(path), "qrs"), wfdb.rdann(str(path), "atr")
        names = np.array(["", *notes.aux_note])[np.searchsorted(notes.sample, beats.sample[1:])]
        rr_s = np.diff(beats.sample) / beats.fs
        found.append(rr_s[np.char.startswith(names, "(AFIB") & (rr_s > 0.25) & (rr_s < 2.5)][:5000])
    return np.concatenate(found)


def repeats(record: Record) -> int:
    """Resting ECGs with anything but sinus rhythm are few, so they are drawn more often."""
    if record.source != "resting":
        return 1
    rhythms = {SINUS: 1, AF: 3, FLUTTER: 7}.get(int(record.strip.atrial), 4)
    return max(rhythms, 4 * bool(np.any(record.strip.classes != N)), 12 * bool(np.any(record.strip.classes == PACED)))


def pools(data: Path) -> tuple[Pool, Pool]:
    """The patients to fit on first, and those that are held out."""
    found, rng = recorded.read_all(data), np.random.default_rng(1)
    noises = np.vstack(records.noises(data))
    noises /= np.sqrt(noises.reshape(len(noises), -1, records.MITDB_HZ).var(2).mean(1, keepdims=True))
    rr_s, folds = fibrillation_rr_s(data), records.folds((it.source + it.patient for it in found), FOLDS)

    def pool(own: list[Record]) -> Pool:
        by_source: dict[str, list[Record]] = defaultdict(list)
        for record in own:
            by_source[record.source] += [record] * repeats(record)
        by_source["other channels"] = [it for it in found if it.source == "other channels"]
        hearts = [heart for heart in map(shapes.heart, own) if heart]
        wide = [beat for record in own for beat in shapes.ventricular_beats(record, rng)]
        return Pool(
            dict(by_source), Stock(hearts, wide, [beat for it in own for beat in shapes.paced_beats(it)], rr_s), noises
        )

    return pool([it for it, fold in zip(found, folds) if fold]), pool(
        [it for it, fold in zip(found, folds) if not fold]
    )


def example(strip: Strip, rng: Random) -> Examples:
    """Of a long strip a part is taken. A short one lies at either end or between, with nothing known around it."""
    points = product.ask("waveform", strip.fs_hz, strip.x)[1]
    spare = LENGTH_S * POINTS_HZ - len(points)
    first = int(rng.choice([0, spare, int(rng.integers(spare + 1))]) if spare >= 0 else rng.integers(spare, 0))
    inputs = np.pad(points.astype(np.float16), ((max(first, 0), max(spare, 0)), (0, 0)))[max(-first, 0) :]
    inputs = inputs[: LENGTH_S * POINTS_HZ]
    samples = (np.arange(LENGTH_S * STEPS_HZ) / STEPS_HZ - first / POINTS_HZ) * strip.fs_hz
    at = samples.astype(int).clip(0, len(strip.x) - 1)
    is_known = (samples >= 0) & (samples < len(strip.x)) & ~np.isnan(strip.x[at])
    kind, atrial = (np.broadcast_to(it, strip.x.shape)[at] * is_known for it in (strip.kind, strip.atrial))
    is_known &= kind != VF

    def target(marks: Floats | None, reach_s: tuple[float, float]) -> tuple[Floats, NDArray[np.intp]]:
        padded = np.r_[-1e9, [] if marks is None else marks, 1e9]
        nearest = np.searchsorted((padded[1:] + padded[:-1]) / 2, samples)
        shares = np.interp(abs(samples - padded[nearest]) / strip.fs_hz, reach_s, [FULL, 0])
        return np.where(is_known & (marks is not None), shares, NOT_KNOWN), nearest

    (qrs, nearest), p_wave = target(strip.beats, QRS_REACH_S), target(strip.p_waves, P_REACH_S)[0]
    classes, pause = np.zeros(len(at)), np.full(len(at), NOT_KNOWN)
    if strip.beats is not None and len(strip.beats) > 1:
        classes = np.r_[0, np.broadcast_to(strip.classes, strip.beats.shape), 0][nearest]
        qrs[(classes == UNSEEN) & is_known] = 0
        classes *= qrs == FULL
        rr_s = np.r_[np.nan, np.diff(strip.beats) / strip.fs_hz, np.nan][np.searchsorted(strip.beats, samples)]
        pause = np.select([is_known & (rr_s > 2) & (qrs == 0), is_known & (rr_s < 1.7)], [FULL, 0], NOT_KNOWN)
    pause[kind == NO_ECG] = 0
    ticks = np.c_[kind, atrial, pause][:: STEPS_HZ // TICKS_HZ]
    return inputs, np.c_[qrs, p_wave, classes].astype(np.uint8), ticks.astype(np.uint8)


def stacked(examples: list[Examples]) -> Examples:
    inputs, steps, ticks = (np.stack(part) for part in zip(*examples, strict=True))
    return inputs, steps, ticks


def drawn(pool: Pool, count: int, seed: int) -> Examples:
    rng = np.random.default_rng(seed)
    sources = rng.choice(list(SHARES), count, p=list(SHARES.values()))
    strips = ((pool.strip(source, rng), NOISINESS.get(source, 1.0)) for source in sources)
    usable = ((strip, noisiness) for strip, noisiness in strips if np.isfinite(strip.x).mean() > 0.5)
    return stacked([example(spoiled(strip, pool.noises, rng, noisiness), rng) for strip, noisiness in usable])
