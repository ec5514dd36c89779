"""Labelled beats to fit the beat classifier on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import product
import records
import wfdb
from network import Floats, Integers
from numpy.typing import NDArray

# In the order of the network's outputs. The last is a detection that is no beat.
N, S, V, F, ARTEFACT = range(5)
UNKNOWN = -1
# Aberrant beats (a) are left out: in one lead they look like V, and would teach that wide early beats are S.
CLASS_OF = {
    symbol: label
    for label, symbols in {N: "NLRBej", S: "AJSn", V: "VEr", F: "F", UNKNOWN: "a/fQ?!"}.items()
    for symbol in symbols
}
MATCH_S = 0.15
# The column with the logarithm of the distance to the usual shape, and the value from which a beat is unlike it.
DISTANCE_COLUMN = 10
STRANGE = -0.9
# The column with the logarithm of the interval against the pace, and the values under which a beat is early or on time.
EARLINESS_COLUMN = 1
EARLY, ON_TIME = -0.14, -0.06
# A resting ECG with these labels alone has no ectopic or paced beat.
WITHOUT_ECTOPY = {"normal", "rbbb", "lbbb", "long_pr", "af_or_flutter"}


@dataclass
class Lead:
    """Without `beats`, every beat found is taken as normal, or as an artefact if it is unlike the rest."""

    source: str
    patient: str
    kind: str
    x: Floats
    fs_hz: float
    beats: Integers | None = None
    labels: Integers | None = None
    # Of a strip without `beats`, that it has atrial ectopy. Its early beats of the usual shape are then taken as S.
    has_pac: bool = False


@dataclass
class Examples:
    source: str
    patient: str
    kind: str
    features: NDArray[np.float32]
    labels: Integers
    # The number of the reference beat that each is, or -1.
    numbers: Integers


def strips(lead: Lead, rng: np.random.Generator, count: int) -> Iterator[Lead]:
    """Of 8 to 60 s, half of them around an ectopic beat."""
    assert lead.beats is not None and lead.labels is not None
    ectopic = lead.beats[lead.labels > N]
    for index in range(count):
        length = int(rng.choice([8, 10, 10, 30, 60]) * lead.fs_hz)
        centre = rng.choice(ectopic if index % 2 and len(ectopic) > count else lead.beats)
        start = max(0, centre - int(rng.integers(length)))
        yield replace(lead, kind="strip", x=lead.x[start : start + length], beats=lead.beats - start)


def holter(record: Path, noises: list[Floats], rng: np.random.Generator) -> Iterator[Lead]:
    """Both leads, and mixtures of them that stand for other leads, played faster or slower.

    A record at the rate of the recorded noise is also given with that noise, and with hum.
    """
    (signals, fs_hz), notes = records.read(record), wfdb.rdann(str(record), "atr")
    marks = np.array([(at, CLASS_OF[it]) for at, it in zip(notes.sample, notes.symbol) if it in CLASS_OF])
    first = Lead(record.parent.name, record.name, "first", signals[0], fs_hz, marks[:, 0], marks[:, 1])
    leads = [first, replace(first, kind="second", x=signals[1])]
    for sign in (1, -1):
        x = np.array([1, sign * rng.uniform(0.4, 1.5)]) @ signals
        leads.append(replace(first, kind="mixed", x=x, fs_hz=fs_hz * 1.25 ** rng.uniform(-1, 1)))
    if fs_hz == records.MITDB_HZ:
        height = records.qrs_height(first.x, marks[:, 0], fs_hz)
        for noise in noises:
            added = np.resize(np.roll(noise[0], rng.integers(noise.shape[1])), len(first.x))
            leads.append(replace(first, kind="noisy", x=first.x + added * height * rng.uniform(0.2, 0.5)))
        hum = height * np.sin(2 * np.pi * 50 / fs_hz * np.arange(len(first.x)))
        leads.append(replace(first, kind="hum", x=first.x + hum))
    for lead in leads:
        yield lead
        yield from strips(lead, rng, 30 if lead is first else 10)


def normal_strips(data: Path, rng: np.random.Generator) -> Iterator[Lead]:
    """Many more hearts and leads than the long records have, from records with no ectopy or only atrial."""
    for record in records.ludb(data):
        remarks = record.with_suffix(".hea").read_text().lower()
        if "extrasystole" not in remarks and "pac" not in remarks:
            leads, fs_hz = records.read(record)
            yield from (Lead("ludb", f"ludb {record.name}", "normal", x, fs_hz) for x in leads)
    for record, label in records.hand_held(data):
        if label == "N":
            leads, fs_hz = records.read(record)
            yield Lead("hand-held", record.name, "normal", leads[0], fs_hz)
    for record, labels, unsure, _ in records.resting(data):
        if labels and labels <= WITHOUT_ECTOPY and not unsure & {"pac", "pvc", "paced"}:
            leads, fs_hz = records.read(record)
            yield from (Lead("resting", record.name, "normal", x, fs_hz) for x in rng.permutation(leads)[:2])
        elif "pac" in labels and not labels & {"pvc", "paced", "af_or_flutter"}:
            leads, fs_hz = records.read(record)
            yield from (Lead("resting", record.name, "pac", x, fs_hz, has_pac=True) for x in leads)


def measured(lead: Lead) -> Examples:
    places, features = product.ask("beat_classes", lead.fs_hz, lead.x)
    found = places[:, 0]
    if lead.beats is None or lead.labels is None:
        numbers, labels = np.full(len(found), -1), np.where(features[:, DISTANCE_COLUMN] > STRANGE, ARTEFACT, N)
        if lead.has_pac:
            earliness, is_usual = features[:, EARLINESS_COLUMN], labels == N
            labels = np.select([is_usual & (earliness < EARLY), is_usual & (earliness > ON_TIME)], [S, N], UNKNOWN)
    else:
        after = np.searchsorted(lead.beats, found).clip(1, len(lead.beats) - 1)
        nearest = after - (found - lead.beats[after - 1] < lead.beats[after] - found)
        is_beat = abs(lead.beats[nearest] - found) <= MATCH_S * lead.fs_hz
        numbers, labels = np.where(is_beat, nearest, -1), np.where(is_beat, lead.labels[nearest], ARTEFACT)
    known = labels != UNKNOWN
    kept = features[known].astype(np.float32)
    return Examples(lead.source, lead.patient, lead.kind, kept, labels[known], numbers[known])


def collect(data: Path) -> list[Examples]:
    rng, noises = np.random.default_rng(1), records.noises(data)
    long = [measured(lead) for record in records.ds1(data) + records.svdb(data) for lead in holter(record, noises, rng)]
    return long + [measured(lead) for lead in normal_strips(data, rng)]
