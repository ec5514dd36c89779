"""Fits the model that tells atrial fibrillation. Its inputs depend on the beats' classes, so fit those first."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import product
import records
import wfdb
from network import Floats, Integers, Network, averaged, scores
from sklearn.neural_network import MLPClassifier

OTHER, AF, LEFT_OUT = 0, 1, 2
LABELS = {"AFIB": AF, "AFL": LEFT_OUT, "VFL": LEFT_OUT}
# The deviation of the added noise as a share of the QRS height: 6 dB.
NOISE_SHARE = 0.18
# Windows taken from the AF database for each label.
BORROWED = 1500
# Chosen by cross-validation by patient. The last is added to the log odds.
NETWORKS, UNITS, PENALTY, LEANING = 4, 8, 8.0, 0.5
FOLDS = 4


@dataclass
class Windows:
    source: str
    patient: str
    inputs: Floats
    labels: Integers
    # Only one in this many is fitted on, so that a few long records do not outweigh many short ones.
    thinning: int = 1


def labelled(source: str, record: Path, samples: Floats, inputs: Floats, thinning: int = 1) -> Windows:
    notes = wfdb.rdann(str(record), "atr")
    changes = [(at, note) for at, note in zip(notes.sample, notes.aux_note) if note.startswith("(")]
    rhythms = np.array([LEFT_OUT, *(LABELS.get(note.strip("(\0 "), OTHER) for _, note in changes)], np.int64)
    labels = rhythms[np.searchsorted([at for at, _ in changes], samples[:, 0], side="right")]
    return Windows(source, record.name, inputs[labels != LEFT_OUT], labels[labels != LEFT_OUT], thinning)


def holter(data: Path) -> Iterator[Windows]:
    noises = records.noises(data)
    for number, record in enumerate(records.ds1(data)):
        (first, second), fs_hz = records.read(record)
        height = records.qrs_height(first, wfdb.rdann(str(record), "atr").sample, fs_hz)
        noise = noises[number % 2][0]
        noisy = first + np.resize(noise, len(first)) * NOISE_SHARE * height / noise.reshape(-1, 400).std(axis=1).mean()
        for what, x, thinning in (("first lead", first, 6), ("second lead", second, 12), ("noise at 6 dB", noisy, 12)):
            samples, inputs = product.ask("atrial_fibrillation", fs_hz, x)
            yield labelled(f"MIT-BIH DS1, {what}", record, samples, inputs, thinning)


def strips(data: Path) -> Iterator[Windows]:
    def strip(source: str, record: Path, x: Floats, fs_hz: float, is_af: bool) -> Windows:
        inputs = product.ask("atrial_fibrillation", fs_hz, x)[1]
        return Windows(source, record.name, inputs, np.full(len(inputs), AF if is_af else OTHER))

    for record, label in records.hand_held(data):
        leads, fs_hz = records.read(record)
        yield strip("Hand-held strips", record, leads[0], fs_hz, label == "A")
    for number, (record, labels, unsure) in enumerate(records.resting(data)):
        if "af_or_flutter" not in unsure:
            leads, fs_hz = records.read(record)
            is_af = "af_or_flutter" in labels
            yield strip("Resting ECGs", record, leads[number % len(leads)], fs_hz, is_af)
            # Early atrial beats are what is most like fibrillation, and such ECGs are few.
            if "pac" in labels and not is_af:
                yield from (strip("Resting ECGs with atrial ectopy", record, x, fs_hz, False) for x in leads[::2])


def intervals(data: Path) -> Iterator[Windows]:
    for record in sorted(path.with_suffix("") for path in data.glob("afdb/*.qrs")):
        beats = wfdb.rdann(str(record), "qrs")
        numbers, inputs = product.ask("interval_timing", np.diff(beats.sample) / beats.fs)
        yield labelled("intervals", record, beats.sample[numbers.astype(int)], inputs)


def joined(parts: list[Windows]) -> tuple[Floats, Integers]:
    inputs = np.vstack([it.inputs[:: it.thinning] for it in parts])
    return inputs, np.concatenate([it.labels[:: it.thinning] for it in parts])


def fit(whole: list[Windows], timings: list[Windows]) -> Network:
    """The AF database has no signals, so each of its windows borrows the waves of another with the same label."""
    (inputs, labels), (timing, timing_labels) = joined(whole), joined(timings)
    mean, deviation = inputs.mean(0), inputs.std(0)
    members = []
    for seed in range(NETWORKS):
        rng, rows = np.random.default_rng(seed), [inputs]
        for label in (OTHER, AF):
            waves = rng.choice(inputs[labels == label, timing.shape[1] :], BORROWED)
            rows.append(np.hstack([rng.choice(timing[timing_labels == label], BORROWED), waves]))
        member = MLPClassifier((UNITS,), alpha=PENALTY, solver="lbfgs", max_iter=2000, random_state=seed)
        members.append(
            member.fit((np.vstack(rows) - mean) / deviation, np.r_[labels, np.repeat([OTHER, AF], BORROWED)])
        )
    network = averaged(members, mean, deviation)
    network[-1].weights[-1] += LEANING
    return network


def table(whole: list[Windows], timings: list[Windows]) -> list[list[str]]:
    folds = records.folds((it.patient for it in whole), FOLDS)
    networks = [fit([it for it, own in zip(whole, folds) if own != fold], timings) for fold in range(FOLDS)]
    counts = {it.source: np.zeros((2, 2), int) for it in whole}
    for it, fold in zip(whole, folds):
        np.add.at(counts[it.source], (it.labels, (scores(networks[fold], it.inputs)[:, 0] > 0).astype(int)), 1)
    return [["Windows", "In AF", "Of those called AF, %", "Others", "Of those called AF, %"]] + [
        [source, *(cell for row in own[::-1] for cell in (f"{row.sum():,}", records.percent(row[AF], row.sum())))]
        for source, own in counts.items()
    ]


def card(whole: list[Windows], timings: list[Windows]) -> product.Card:
    def patients(source: str) -> int:
        return sum(it.source == source for it in whole)

    return product.Card(
        purpose="Gives the odds of atrial fibrillation in a window of 17 beats. `analysis/rhythm/atrial` joins them.",
        inputs="""Numbers from `analysis/rhythm/atrial/odds.rs`: seven for the irregularity of the intervals, six for
            whether the same wave comes before each beat, and two for how alike the complexes are.""",
        outputs="The natural logarithm of the odds.",
        records=[
            f"{records.MITDB}: both leads of DS1, with its cardiologists' rhythm labels. Flutter is left out.",
            f"{records.NOISE}: the first 20 minutes of `em` and `ma`, added to DS1's first lead at 6 dB.",
            f"{records.CINC}: the {patients('Hand-held strips')} strips in the odd rows of its list.",
            f"""{records.TWELVE}: one lead each of {patients("Resting ECGs"):,} ECGs in the fit split, and four
                more of those with atrial ectopy. Their label does not tell flutter from fibrillation.""",
            f"{records.AFDB}: the intervals of {len(timings)} records, with waves borrowed from the other windows.",
        ],
        scoring=f"{FOLDS} folds. The network alone, at even odds, before the rules and the joining of windows.",
        table=table(whole, timings),
    )


if __name__ == "__main__":
    folder = product.start(__doc__)
    with_signals, without_signals = [*holter(folder), *strips(folder)], list(intervals(folder))
    product.write("atrial_fibrillation", fit(with_signals, without_signals), card(with_signals, without_signals))
