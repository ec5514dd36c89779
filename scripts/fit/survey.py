"""Fits src/analysis/screening/weights.txt, and prints its scores on patients that it was not fitted on.

    cargo build --example survey && python scripts/fit/survey.py ../shared/data

Needs numpy, scipy, scikit-learn and wfdb. The measures and the runs come from the product's own code.
"""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import softmax
from sklearn.neural_network import MLPClassifier
from survey_signals import NO_ECG, NOISY_ECG, ORDINARY, UNKNOWN, VF, VT, Floats, Labels, Signal, signals

ROOT = Path(__file__).resolve().parents[2]
INPUTS = 56
COLUMNS = {"log main bin": 11, "log irregularity": 20, "resting share": 42, "noisy share": 45, "beats a second": 53}
FOLDS = 5
# The mean of several small networks is steadier on new patients than one large one.
NETWORKS, UNITS, EPOCHS, DECAY = 3, 24, 12, 0.03
# Each network sees this many seconds, drawn so that the kinds have these shares.
DRAWN = 100_000
SHARES = {ORDINARY: 0.59, VF: 0.19, VT: 0.08, NO_ECG: 0.14}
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
    seconds: Labels
    inputs: Floats
    # For every second.
    labels: Labels


def product(task: str, numbers: Floats) -> Floats:
    command = [str(ROOT / "target/debug/examples/survey"), task]
    return np.frombuffer(subprocess.run(command, input=numbers.tobytes(), capture_output=True, check=True).stdout)


def measure(signal: Signal) -> Measured:
    rows = product("measures", np.append(signal.fs_hz, signal.x)).reshape(-1, 1 + INPUTS)
    middles = ((np.arange(int(len(signal.x) / signal.fs_hz)) + 0.5) * signal.fs_hz).astype(int)
    labels = np.broadcast_to(signal.labels, signal.x.shape)[middles]
    return Measured(signal.source, signal.patient, rows[:, 0].astype(int), rows[:, 1:], labels)


def taught(example: Measured) -> Labels:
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


def fit(examples: list[Measured]) -> Floats:
    """A row for each hidden unit, as in weights.txt. The last unit is constant and carries the outputs' biases."""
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
    rows, biases = [], np.zeros(4)
    for seed in range(NETWORKS):
        rng = np.random.default_rng(seed)
        network = MLPClassifier((UNITS,), alpha=DECAY, batch_size=500, learning_rate_init=0.003, random_state=seed)
        for _ in range(EPOCHS):
            drawn = rng.choice(len(labels), DRAWN, p=weights / weights.sum())
            blurred = (inputs[drawn] - mean) / spread + rng.normal(0, JITTER, (DRAWN, INPUTS))
            network.partial_fit(blurred.astype(np.float32), labels[drawn], classes=list(SHARES))
        hidden = network.coefs_[0].T / spread
        rows.append(np.column_stack([network.coefs_[1] / NETWORKS, network.intercepts_[0] - hidden @ mean, hidden]))
        biases += network.intercepts_[1] / NETWORKS
    return np.vstack([*rows, np.concatenate([biases, [1], np.zeros(INPUTS)])])


def chances(units: Floats, example: Measured) -> Floats:
    found = np.full((len(example.labels), 4), np.nan)
    activity = np.maximum(example.inputs @ units[:, 5:].T + units[:, 4], 0)
    found[example.seconds] = softmax(activity @ units[:, :4], axis=1)
    return found


def cross_validate(examples: list[Measured]) -> list[Floats]:
    folds = np.unique([it.patient for it in examples], return_inverse=True)[1] % FOLDS
    models = [fit([it for it, own in zip(examples, folds, strict=True) if own != fold]) for fold in range(FOLDS)]
    return [chances(models[fold], it) for it, fold in zip(examples, folds, strict=True)]


def report(examples: list[Measured], held_out: list[Floats]) -> None:
    tables: dict[str, Floats] = {}
    for example, found in zip(examples, held_out, strict=True):
        table = tables.setdefault(example.source, np.zeros((UNKNOWN + 1, 4)))
        np.add.at(table, (example.labels, product("runs", found).astype(int)), 1)
    print("Seconds of each kind, and the percent called ordinary, VF, VT and no ECG:")
    tables["cudb + vfdb"] = tables["cudb"] + tables["vfdb"]
    for source, table in tables.items():
        for kind, row in zip(("ordinary", "VF", "VT", "no ECG", "noisy ECG"), table[:UNKNOWN], strict=True):
            if row.any():
                print(f"{source:12}{kind:10}{row.sum():7.0f}", *(f"{share:7.2f}" for share in 100 * row / row.sum()))


if __name__ == "__main__":
    measured = [measure(signal) for signal in signals(Path(sys.argv[1]))]
    lines = [" ".join(f"{weight:.4g}" for weight in unit) + "\n" for unit in fit(measured)]
    (ROOT / "src/analysis/screening/weights.txt").write_text("".join(lines))
    report(measured, cross_validate(measured))
