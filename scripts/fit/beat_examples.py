"""Labelled beats to fit the classifier on. MIT-BIH DS2 and the odd-numbered records of the other sets stay out."""

import csv
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import wfdb
from numpy.typing import NDArray

DS1 = [str(name) for name in (101, 106, 108, 109, 112, 114, 115, 116, 118, 119, 122, 124)]
DS1 += [str(name) for name in (201, 203, 205, 207, 208, 209, 215, 220, 223, 230)]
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
DISTANCE_COLUMN = 11
STRANGE = -0.9
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass
class Lead:
    """Without `beats`, every beat found is taken as normal, or as an artefact if it is unlike the rest."""

    patient: str
    kind: str
    x: Floats
    fs_hz: float
    beats: Integers | None = None
    labels: Integers | None = None


@dataclass
class Examples:
    patient: str
    kind: str
    features: NDArray[np.float32]
    labels: Integers


def strips(lead: Lead, rng: np.random.Generator, count: int) -> Iterator[Lead]:
    """Of 8 to 60 s, half of them around an ectopic beat."""
    assert lead.beats is not None and lead.labels is not None
    ectopic = lead.beats[lead.labels > N]
    for index in range(count):
        length = int(rng.choice([8, 10, 10, 30, 60]) * lead.fs_hz)
        centre = rng.choice(ectopic if index % 2 and len(ectopic) > count else lead.beats)
        start = max(0, centre - int(rng.integers(length)))
        yield replace(lead, kind="strip", x=lead.x[start : start + length], beats=lead.beats - start)


def mitdb(data: Path, rng: np.random.Generator) -> Iterator[Lead]:
    """Both leads, and mixtures of them that stand for other leads, played faster or slower and with recorded noise."""
    noises = [wfdb.rdrecord(str(data / "noise" / name)).p_signal[:, 0] for name in ("em", "ma")]
    for name in DS1:
        path = str(data / "mitdb" / name)
        signals, notes = wfdb.rdrecord(path).p_signal, wfdb.rdann(path, "atr")
        marks = np.array([(at, CLASS_OF[it]) for at, it in zip(notes.sample, notes.symbol) if it in CLASS_OF])
        first = Lead(name, "first", signals[:, 0], 360, marks[:, 0], marks[:, 1])
        leads = [first, replace(first, kind="second", x=signals[:, 1])]
        for sign in (1, -1):
            x = signals @ np.array([1, sign * rng.uniform(0.4, 1.5)])
            leads.append(replace(first, kind="mixed", x=x, fs_hz=360 * 1.25 ** rng.uniform(-1, 1)))
        height = np.median([np.ptp(first.x[at - 18 : at + 18]) for at in marks[1:300, 0]])
        for noise in noises:
            added = np.roll(noise, rng.integers(len(noise))) * height * rng.uniform(0.2, 0.5)
            leads.append(replace(first, kind="noisy", x=first.x + added))
        hum = height * np.sin(2 * np.pi * 50 / 360 * np.arange(len(first.x)))
        leads.append(replace(first, kind="hum", x=first.x + hum))
        for lead in leads:
            yield lead
            yield from strips(lead, rng, 30 if lead is first else 10)


def normal_strips(data: Path) -> Iterator[Lead]:
    """Many more hearts and leads than DS1 has, bundle branch block among them, from records without ectopic beats."""
    for header in sorted((data / "ludb").glob("*.hea")):
        remarks = header.read_text().lower()
        if int(header.stem) // 2 % 2 == 0 and "extrasystole" not in remarks and "pac" not in remarks:
            record = wfdb.rdrecord(str(header.with_suffix("")))
            yield from (Lead(f"ludb {header.stem}", "normal", x, record.fs) for x in record.p_signal.T)
    for name, label in csv.reader((data / "cinc2017" / "REFERENCE.csv").read_text().splitlines()):
        if label == "N" and int(name[-1]) % 2 == 0:
            record = wfdb.rdrecord(str(data / "cinc2017" / name))
            yield Lead(name, "normal", record.p_signal[:, 0], record.fs)


def labels_at(lead: Lead, table: Floats) -> Integers:
    found = table[:, 0]
    if lead.beats is None or lead.labels is None:
        return np.where(table[:, DISTANCE_COLUMN] > STRANGE, ARTEFACT, N)
    after = np.searchsorted(lead.beats, found).clip(1, len(lead.beats) - 1)
    nearest = after - (found - lead.beats[after - 1] < lead.beats[after] - found)
    return np.where(abs(lead.beats[nearest] - found) <= MATCH_S * lead.fs_hz, lead.labels[nearest], ARTEFACT)


def collect(data: Path, command: list[str]) -> list[Examples]:
    """`command` starts examples/beat_features.rs."""
    examples = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        for source in (mitdb(data, np.random.default_rng(1)), normal_strips(data)):
            for lead in source:
                server.stdin.write(np.concatenate([[lead.fs_hz, len(lead.x)], lead.x]).astype("<f8").tobytes())
                server.stdin.flush()
                rows, columns = np.frombuffer(server.stdout.read(16), "<f8").astype(int)
                table = np.frombuffer(server.stdout.read(8 * rows * columns), "<f8").reshape(rows, columns)
                labels = labels_at(lead, table)
                known = labels != UNKNOWN
                examples.append(Examples(lead.patient, lead.kind, table[known, 1:].astype(np.float32), labels[known]))
    return examples
