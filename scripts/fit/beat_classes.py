"""Fits the network of src/analysis/classes and writes its weights. Needs numpy, scikit-learn and wfdb.

python scripts/fit/beat_classes.py DATA_FOLDER [--cross-validate]
"""

import argparse
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from beat_examples import DS1, Examples, F, Floats, N, S, V, collect
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

ROOT = Path(__file__).resolve().parents[2]
# The scores of several small networks are averaged, which makes one network with all their hidden units.
NETWORKS = 4
HIDDEN_UNITS = 16
DRAWS = 120_000
# The share of the draws that each class gets.
SHARES = [0.70, 0.07, 0.19, 0.015, 0.025]
# Noise on the standardised features keeps the network from knowing a patient by them.
JITTER = 0.7
FOLDS = 4


def fit(examples: list[Examples], networks: int = NETWORKS) -> tuple[Floats, Floats]:
    """A row for each hidden unit (weights in, bias, weights out), and the biases of the outputs."""
    features = np.concatenate([it.features for it in examples])
    labels = np.concatenate([it.labels for it in examples])
    groups: dict[tuple[str, str], int] = defaultdict(lambda: len(groups))
    cells = 5 * np.concatenate([np.full(len(it.labels), groups[it.patient, it.kind]) for it in examples]) + labels
    # A patient counts by the root of the number of beats, so that no few hearts speak for a class.
    chances = np.bincount(cells)[cells] ** -0.5
    chances *= np.array(SHARES)[labels] / np.bincount(labels, chances)[labels]
    mean, deviation = features.mean(0), features.std(0)
    units, biases = [], []
    for seed in range(networks):
        rng = np.random.default_rng(seed)
        drawn = rng.choice(len(labels), DRAWS, p=chances / chances.sum())
        inputs = (features[drawn] - mean) / deviation
        inputs += JITTER * rng.standard_normal(inputs.shape, np.float32)
        model = MLPClassifier(
            (HIDDEN_UNITS,), alpha=0.1, batch_size=512, learning_rate_init=0.004, max_iter=10, random_state=seed
        )
        with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
            model.fit(inputs, labels[drawn])
        inward = model.coefs_[0].T / deviation
        units.append(np.column_stack([inward, model.intercepts_[0] - inward @ mean, model.coefs_[1] / networks]))
        biases.append(model.intercepts_[1])
    return np.concatenate(units), np.mean(biases, 0)


def scores(network: tuple[Floats, Floats], examples: Examples) -> Floats:
    units, biases = network
    count = examples.features.shape[1]
    hidden = np.maximum(examples.features @ units[:, :count].T + units[:, count], 0)
    return np.asarray(hidden @ units[:, count + 1 :] + biases)


def cross_validate(examples: list[Examples]) -> None:
    """Prints how the network alone does on the first lead of DS1 patients that it was not fitted on."""
    counts = np.zeros((5, 5), int)
    for fold in range(FOLDS):
        held_out = DS1[fold::FOLDS]
        network = fit([it for it in examples if it.patient not in held_out])
        for it in examples:
            if it.patient in held_out and it.kind == "first":
                np.add.at(counts, (it.labels, scores(network, it).argmax(1)), 1)
    for name, label in {"N": N, "S": S, "V": V}.items():
        hits, given = counts[label, label], counts[:, label].sum() - counts[F, label]
        print(f"{name}: {100 * hits / counts[label].sum():.1f} % found, {100 * hits / given:.1f} % right")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cross-validate", action="store_true")
    options = parser.parse_args()
    command = ["cargo", "run", "--quiet", f"--manifest-path={ROOT / 'Cargo.toml'}", "--example=beat_features"]
    examples = collect(options.data, command)
    if options.cross_validate:
        cross_validate(examples)
    else:
        units, biases = fit(examples)
        np.concatenate([units.ravel(), biases]).astype("<f4").tofile(ROOT / "src/analysis/classes/weights.bin")


if __name__ == "__main__":
    main()
