"""The layers of src/learn in NumPy, their weight format, and dense networks from scikit-learn's."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from sklearn.neural_network import MLPClassifier

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass
class Layer:
    # A row of outputs for each tap and input, and then one of biases.
    weights: Floats
    taps: int = 1
    dilation: int = 1
    stride: int = 1
    relu: bool = False
    residual: bool = False
    # Whether each weight is stored in one byte.
    small: bool = False

    def shape(self) -> dict[str, int]:
        sizes = {"inputs": (len(self.weights) - 1) // self.taps, "outputs": self.weights.shape[1]}
        return sizes | {name: value for name, value in vars(self).items() if name != "weights"}

    def units(self) -> Floats:
        """For each output, what a stored byte counts in."""
        return np.asarray(abs(self.weights[:-1]).max(0) / 127)

    def in_bytes(self) -> "Layer":
        rounded = (self.weights[:-1] / self.units()).round() * self.units()
        return replace(self, weights=np.vstack([rounded, self.weights[-1]]), small=True)

    def encoded(self) -> bytes:
        if not self.small:
            return self.weights.astype("<f4").tobytes()
        counts = (self.weights[:-1] / self.units()).round().astype("i1")
        return counts.tobytes() + np.array([self.units(), self.weights[-1]], "<f4").tobytes()


Network = list[Layer]


def scores(network: Network, x: Floats) -> Floats:
    """Both have a row for each step."""
    for layer in network:
        reach = layer.taps // 2 * layer.dilation
        padded = np.pad((256 * x.clip(-127, 127)).round() / 256 if layer.small else x, ((reach, reach), (0, 0)))
        seen = np.hstack([padded[tap * layer.dilation :][: len(x) : layer.stride] for tap in range(layer.taps)])
        given = seen @ layer.weights[:-1] + layer.weights[-1]
        given = np.maximum(given, 0) if layer.relu else given
        x = x + given if layer.residual else given
    return x


def encoded(network: Network) -> bytes:
    header = json.dumps({"version": 1, "layers": [layer.shape() for layer in network]}, separators=(",", ":"))
    return header.encode() + b"\n" + b"".join(layer.encoded() for layer in network)


def averaged(members: Sequence[MLPClassifier], mean: Floats, deviation: Floats) -> Network:
    """One network with the hidden units of all, which gives the mean of their scores.

    They were fitted on standardised inputs; it takes the inputs as they are.
    """
    inward = np.hstack([it.coefs_[0] for it in members]) / deviation[:, None]
    biases = np.concatenate([it.intercepts_[0] for it in members]) - mean @ inward
    outward = np.vstack([*(it.coefs_[1] for it in members), sum(it.intercepts_[1] for it in members)])
    return [Layer(np.vstack([inward, biases]), relu=True), Layer(outward.astype(np.float64) / len(members))]
