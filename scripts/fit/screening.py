"""Fits the model that tells ordinary beats from ventricular fibrillation, ventricular tachycardia and no ECG."""

from dataclasses import dataclass

import numpy as np
import product
import records
from network import Floats, Integers, Network, averaged, scores
from scipy.special import softmax
from screening_signals import NO_ECG, NOISY_ECG, ORDINARY, UNKNOWN, VF, VT, Signal, signals
from sklearn.neural_network import MLPClassifier

COLUMNS = {"log main bin": 11, "log irregularity": 20, "resting share": 42, "noisy share": 45, "beats a second": 53}
FOLDS = 5
# The mean of several small networks is steadier on new patients than one large one.
NETWORKS, UNITS, EPOCHS, DECAY = 4, 24, 16, 0.03
# Each network sees this many seconds, drawn so that the kinds have these shares.
DRAWN = 100_000
SHARES = {ORDINARY: 0.53, VF: 0.21, VT: 0.10, NO_ECG: 0.16}
# A second's chance of being drawn falls with this power of how many like it its patient has.
EVENING = 0.5
# Narrow tachycardias and recordings of what is no ECG are few, so they count for more; drawn beats count for less.
RARE_WEIGHT = 2.0
# Blurs the standardised inputs, so that no fine detail of one patient is relied on.
JITTER = 0.15


@dataclass
class Measured:
    source: str
    patient: str
    # The seconds that could be judged, and a row for each.
    seconds: Integers
    inputs: Floats
    # For every second.
    labels: Integers


def measure(signal: Signal) -> Measured:
    seconds, inputs = product.ask("screening", signal.fs_hz, signal.x)
    middles = ((np.arange(int(len(signal.x) / signal.fs_hz)) + 0.5) * signal.fs_hz).astype(int)
    labels = np.broadcast_to(signal.labels, signal.x.shape)[middles]
    return Measured(signal.source, signal.patient, seconds[:, 0].astype(int), inputs, labels)


def taught(example: Measured) -> Integers:
    """The databases draw their lines differently, so some labels are mended or left out for fitting alone."""
    labels = example.labels[example.seconds]
    column = {name: example.inputs[:, index] for name, index in COLUMNS.items()}
    is_restless = column["resting share"] < 0.3
    is_irregular = np.exp(column["log irregularity"]) > 0.35
    is_fast = column["beats a second"] > 2.1
    if example.source == "spliced":
        # Some ventricular beats are as narrow in one lead as normal ones.
        labels[(labels == VT) & (column["resting share"] > 0.45)] = UNKNOWN
    else:
        # A tachycardia with no beats to tell apart is fibrillation or flutter to us.
        labels[(labels == VT) & is_restless & (is_irregular | (column["noisy share"] > 0.5))] = VF
    if example.patient.startswith("cu"):
        # Its tachycardias have no label, and its fibrillation runs on through shocks and dying beats.
        labels[(labels == ORDINARY) & is_fast & (column["resting share"] < 0.45)] = UNKNOWN
        labels[(labels == VF) & (np.exp(column["log main bin"]) < 10) & is_irregular] = UNKNOWN
    return np.where(labels == NOISY_ECG, ORDINARY, labels)


def fit(examples: list[Measured]) -> Network:
    inputs = np.vstack([it.inputs for it in examples])
    labels = np.concatenate([taught(it) for it in examples])
    names = np.unique([it.patient + it.source for it in examples], return_inverse=True)[1]
    groups = (UNKNOWN + 1) * np.repeat(names, [len(it.seconds) for it in examples]) + labels
    weights = np.bincount(groups)[groups].clip(100) ** -EVENING * (labels != UNKNOWN)
    sources = np.repeat([it.source for it in examples], [len(it.seconds) for it in examples])
    weights[np.isin(sources, ["spliced", "noise", "not ECG"]) & (labels != VT)] *= RARE_WEIGHT
    weights[sources == "drawn"] /= RARE_WEIGHT
    for kind, share in SHARES.items():
        weights[labels == kind] *= share / weights[labels == kind].sum()
    mean, spread = inputs.mean(0), inputs.std(0)
    standardised, members = ((inputs - mean) / spread).astype(np.float32), []
    for seed in range(NETWORKS):
        rng = np.random.default_rng(seed)
        member = MLPClassifier((UNITS,), alpha=DECAY, batch_size=500, learning_rate_init=0.003, random_state=seed)
        for _ in range(EPOCHS):
            drawn = rng.choice(len(labels), DRAWN, p=weights / weights.sum())
            blurred = standardised[drawn] + JITTER * rng.standard_normal((DRAWN, len(mean)), np.float32)
            member.partial_fit(blurred, labels[drawn], classes=list(SHARES))
        members.append(member)
    return averaged(members, mean, spread)


def called(network: Network, example: Measured) -> Integers:
    """The kind of each second, once the product has joined the chances into runs."""
    chances = np.full((len(example.labels), 4), np.nan)
    chances[example.seconds] = softmax(scores(network, example.inputs), axis=1)
    return product.ask("screening_runs", chances)[0][:, 0].astype(np.int64)


def cross_validate(examples: list[Measured]) -> list[Integers]:
    folds = records.folds((it.patient for it in examples), FOLDS)
    networks = [fit([it for it, own in zip(examples, folds) if own != fold]) for fold in range(FOLDS)]
    return [called(networks[fold], it) for it, fold in zip(examples, folds)]


def table(examples: list[Measured], kinds: list[Integers]) -> list[list[str]]:
    counts = {it.source: np.zeros((UNKNOWN + 1, 4), int) for it in examples}
    for example, given in zip(examples, kinds, strict=True):
        np.add.at(counts[example.source], (example.labels, given), 1)
    malignant = counts["cudb"] + counts["vfdb"]
    rows = {
        "CUDB and VFDB, VF": malignant[VF],
        "CUDB and VFDB, other rhythms": malignant[ORDINARY],
        "VFDB, VT": counts["vfdb"][VT],
        "VFDB, marked as noise": counts["vfdb"][NOISY_ECG],
        "MIT-BIH DS1, neither VF nor VT": counts["mitdb"][ORDINARY],
        "The same with noise at −3 to 6 dB": counts["with noise"][ORDINARY],
        "Resting ECGs that are not normal": counts["resting"][ORDINARY],
        "Spliced fast normal beats": counts["spliced"][ORDINARY],
        "Spliced fast V beats": counts["spliced"][VT],
        "Recorded noise alone": counts["noise"][NO_ECG],
        "Pressure, pleth and breathing": counts["not ECG"][NO_ECG],
        "Synthetic signals that are no ECG": counts["impostors"][NO_ECG],
    }
    return [["Truth", "Seconds", "Called ordinary, %", "VF", "VT", "No ECG"]] + [
        [name, f"{row.sum():,}", *(records.percent(count, row.sum(), 2) for count in row)] for name, row in rows.items()
    ]


def card(examples: list[Measured]) -> product.Card:
    def patients(source: str) -> int:
        return len({it.patient for it in examples if it.source == source})

    return product.Card(
        purpose="Says what the four seconds around each second of a lead show. `analysis/screening` joins them.",
        inputs="""Numbers from `analysis/screening/measures.rs`, at 64 Hz: spectrum, repetition, spikiness, relative
            size, and the beats that the detector marked. None depends on unit or polarity.""",
        outputs="The scores of ordinary beats, ventricular fibrillation, ventricular tachycardia and no ECG.",
        records=[
            f"{records.CUDB}: all {patients('cudb')} records.",
            f"""{records.VFDB}: {patients("vfdb")} records. Both are also played slower and faster. No record of either
                is kept aside, so only the table below tells how it does on VF of new patients.""",
            f"{records.MITDB}: both leads of DS1, and tachycardias and pauses spliced from its beats.",
            f"{records.NOISE}: the first 20 minutes of `em` and `ma`, alone and added to DS1.",
            f"{records.LUDB}: four leads of the records whose number divides by four.",
            f"{records.CINC}: the strips in the odd rows of its list.",
            f"{records.TWELVE}: {patients('resting'):,} ECGs in the fit split that are not labelled normal.",
            "PhysioNet's records 041s and a103l (its first 240 s): the pressure, pleth and breathing channels.",
            "Synthetic tones, noises, pulse waves, breathing and tachycardias.",
        ],
        scoring=f"""{FOLDS} folds. By whole seconds, once they are joined into runs and before the checks of rate and
            width. The measures and the mending of labels were chosen with these errors in view, so it is hopeful.""",
        table=table(examples, cross_validate(examples)),
    )


if __name__ == "__main__":
    measured = [measure(signal) for signal in signals(product.start(__doc__))]
    product.write("screening", fit(measured), card(measured))
