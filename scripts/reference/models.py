"""Models of a signal, its autocorrelations, and the comparison of two."""

from collections.abc import Iterator

import numpy as np
import pywt
from cases import Case, probe, rounded, write
from scipy import linalg, signal, stats


def case(kind: str, length: int, values: object, parameter: int = 0) -> Case:
    return {"kind": kind, "input_len": length, "parameter": parameter, "values": rounded(np.ravel(np.array(values)))}


def model_cases() -> Iterator[Case]:
    for length in (20, 21):
        yield case("hilbert", length, signal.hilbert(probe(length)).imag)
    x = probe(300) - probe(300).mean()
    r = np.correlate(x, x, "full")[len(x) - 1 :]
    for order in (1, 10, 25):
        yield case("ar", 300, np.r_[1, -linalg.solve_toeplitz(r[:order], r[1 : order + 1])], order)
        yield case("condition", 300, np.linalg.cond(linalg.toeplitz(r[:order])), order)
    for name, length, levels in (("haar", 21, 4), ("db2", 24, 3), ("db4", 57, 3), ("db6", 22, 1), ("db8", 61, 2)):
        yield case(name, length, np.concatenate(pywt.wavedec(probe(length), name, level=levels)), levels)
    yield case("sym4", 30, np.concatenate(pywt.wavedec(probe(30), "sym4", level=2)), 2)
    path = np.hypot(1 / 250, np.diff(probe(300))).sum()
    yield case("complexity", 300, [np.log(300) / np.log(path / np.abs(probe(300)).mean()), path], 250)


def likeness_cases() -> Iterator[Case]:
    x = probe(200) - 1
    for lag in (1, 37, 90):
        u, v = x[lag:], x[:-lag]
        sign, both = np.sign(u * v), np.abs(u) + np.abs(v)
        large, small = np.maximum(abs(u), abs(v)).sum(), sign @ np.minimum(abs(u), abs(v))
        direct, hybrid = u @ v / np.sqrt((u @ u) * (v @ v)), np.abs(u) @ sign / np.abs(u).sum()
        four = [direct, hybrid, both @ sign / both.sum(), 2 * large * small / (large**2 + small**2)]
        yield case("autocorrelation", 200, four, lag)
    for length in (120, 400, 200_000):
        # Rounding makes ties.
        a, b = np.split(np.floor(4 * probe(length) + 0.3), 2)
        rank = stats.spearmanr(a, b)
        yield case("compare", length, [stats.pearsonr(a, b).statistic, rank.statistic, rank.pvalue])


if __name__ == "__main__":
    write("models", [*model_cases(), *likeness_cases()])
