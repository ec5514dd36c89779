"""Fits the model that classes beats."""

import warnings
from collections import defaultdict

import numpy as np
import product
import records
from beat_examples import ARTEFACT, Examples, F, N, S, V, collect
from network import Floats, Integers, Network, averaged, scores
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

# The mean of several small networks is steadier on new patients than one large one.
NETWORKS, UNITS, EPOCHS = 4, 32, 15
DRAWS = 120_000
# The share of the draws that each class gets.
SHARES = [0.70, 0.07, 0.19, 0.015, 0.025]
# Noise on the standardised features keeps the network from knowing a patient by them.
JITTER = 0.4
FOLDS = 4

HeldOut = list[tuple[Examples, Floats]]


def fit(examples: list[Examples]) -> Network:
    features = np.concatenate([it.features for it in examples])
    labels = np.concatenate([it.labels for it in examples])
    groups: dict[tuple[str, str], int] = defaultdict(lambda: len(groups))
    cells = 5 * np.concatenate([np.full(len(it.labels), groups[it.patient, it.kind]) for it in examples]) + labels
    # A patient counts by the root of the number of beats, so that no few hearts speak for a class.
    chances = np.bincount(cells)[cells] ** -0.5
    chances *= np.array(SHARES)[labels] / np.bincount(labels, chances)[labels]
    mean, deviation = features.mean(0, np.float64), features.std(0, np.float64)
    members = []
    for seed in range(NETWORKS):
        rng = np.random.default_rng(seed)
        drawn = rng.choice(len(labels), DRAWS, p=chances / chances.sum())
        inputs = ((features[drawn] - mean) / deviation).astype(np.float32)
        inputs += JITTER * rng.standard_normal(inputs.shape, np.float32)
        member = MLPClassifier(
            (UNITS,), alpha=0.1, batch_size=512, learning_rate_init=0.004, max_iter=EPOCHS, random_state=seed
        )
        with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
            members.append(member.fit(inputs, labels[drawn]))
    return averaged(members, mean, deviation)


def cross_validate(examples: list[Examples]) -> HeldOut:
    folds = records.folds((it.patient for it in examples), FOLDS)
    networks = [fit([it for it, own in zip(examples, folds) if own != fold]) for fold in range(FOLDS)]
    return [(it, scores(networks[fold], it.features.astype(np.float64))) for it, fold in zip(examples, folds)]


def together(leads: HeldOut) -> tuple[Integers, Floats]:
    """The label of each reference beat that any of a record's leads has, and the sum of its scores in them."""
    numbers = np.concatenate([it.numbers for it, _ in leads])
    labels, sums = np.full(numbers.max() + 2, ARTEFACT), np.zeros((numbers.max() + 2, 5))
    labels[numbers] = np.concatenate([it.labels for it, _ in leads])
    np.add.at(sums, numbers, np.concatenate([given for _, given in leads]))
    return labels[labels != ARTEFACT], sums[labels != ARTEFACT]


def table(held_out: HeldOut) -> list[list[str]]:
    def row(name: str, parts: list[tuple[Integers, Floats]]) -> list[str]:
        counts = np.zeros((5, 5), int)
        for labels, given in parts:
            np.add.at(counts, (labels, given.argmax(1)), 1)
        # As in EC57, a fusion beat counts for neither side.
        hits, there, called = counts.diagonal(), counts.sum(1), counts.sum(0) - counts[F]
        cells = (
            f"{records.percent(hits[it], there[it])} / {records.percent(hits[it], called[it])}" for it in (N, S, V)
        )
        return [name, *cells]

    rows = [["Found / right, %", "N", "S", "V"]]
    for source, name in (("mitdb", "MIT-BIH DS1"), ("svdb", "SVDB")):
        own = [(it, given) for it, given in held_out if it.source == source]
        for kind, what in (("first", "first lead"), ("second", "second lead"), ("strip", "strips of 8 to 60 s")):
            rows.append(row(f"{name}, {what}", [(it.labels, given) for it, given in own if it.kind == kind]))
        leads = [pair for pair in own if pair[0].kind in ("first", "second")]
        rows.append(row(f"{name}, both leads", [together(leads[at : at + 2]) for at in range(0, len(leads), 2)]))
    return rows


def card(examples: list[Examples]) -> product.Card:
    def patients(source: str) -> int:
        return len({it.patient for it in examples if it.source == source})

    return product.Card(
        purpose="Gives the chance of each class for one beat in one lead. Rules in `analysis/classes` do the rest.",
        inputs="""Numbers from `analysis/classes/features.rs`: the beat's timing, how it and its family differ in shape
            from the normal beats, and how noisy its surroundings are. None depends on unit or polarity.""",
        outputs="The scores of N, S, V, F and of no beat at all. They are log chances but for a constant.",
        records=[
            f"{records.MITDB}: the {patients('mitdb')} records of DS1, with its cardiologists' labels.",
            f"""{records.SVDB}: the {patients("svdb")} records that are not in `check.txt`. Of both databases, each
                lead, mixtures of the two played faster and slower, and strips of 8 to 60 s.""",
            f"{records.NOISE}: the first 20 minutes of `em` and `ma`, added to DS1, as is mains hum.",
            f"{records.LUDB}: all leads of the {patients('ludb')} records without ectopy whose number divides by four.",
            f"{records.CINC}: the {patients('hand-held')} normal strips in the odd rows of its list.",
            f"""{records.TWELVE}: {patients("resting")} ECGs of the fit split: two leads of each without ectopy, and
                all leads of each with atrial ectopy alone. The beats of these last three sets are model-labelled: N, or
                an artefact if unlike the rest, or S if early in an ECG that its cardiologists gave atrial ectopy.""",
        ],
        scoring=f"""{FOLDS} folds. The likeliest class by the network alone, of the beats that the detector finds in
            that lead. For both leads the scores are averaged, and false detections are left out.""",
        table=table(cross_validate(examples)),
    )


if __name__ == "__main__":
    collected = collect(product.start(__doc__))
    product.write("beat_classes", {"weights": fit(collected)}, card(collected))
