"""How the model `waveform` does on the patients that were held out."""

from collections.abc import Callable, Iterator

import numpy as np
import records
from network import Floats
from numpy.typing import NDArray
from scipy.signal import find_peaks
from scipy.special import softmax
from strips.spoiling import height_of, recorded_noise
from strips.strip import AF, ANIMAL, BLOCK_2, BLOCK_3, FLUTTER, NO_ECG, PACED, SVT, VF, VT, N, S, V
from waveform_examples import ATRIAL, CLASS, FULL, KIND, NOT_KNOWN, P_WAVE, QRS, Bytes, Examples, Pool, example, stacked
from waveform_network import ATRIAL_RHYTHMS, CLASSES, KINDS

STRIPS = 1200
# Each column is of one source, or of several, with so much recorded noise in QRS heights.
COLUMNS = {
    "MIT-BIH DS1": (["mitdb"], 0.0),
    "SVDB": (["svdb"], 0.0),
    "Both at 0 dB": (["mitdb", "svdb"], 0.35),
    "CUDB, VFDB": (["cudb", "cudb", "vfdb"], 0.0),
    "Resting": (["resting"], 0.0),
    "Hand-held": (["hand-held"], 0.0),
    "Synthetic": (["simulated", "simulated", "simulated", "impostors"], 0.0),
}
# A label with fewer steps or ticks than this gets no figure.
FEWEST = 100


def held_out(pool: Pool) -> dict[str, Examples]:
    rng = np.random.default_rng(4)

    def one(source: str, noise: float) -> Examples:
        strip = pool.strip(source, rng)
        if noise:
            strip.x = strip.x + noise * height_of(strip) * recorded_noise(pool.noises, len(strip.x), strip.fs_hz, rng)
        return example(strip, rng)

    return {
        name: stacked([one(source, noise) for source in rng.choice(sources, STRIPS * (1 + (name == "Synthetic")))])
        for name, (sources, noise) in COLUMNS.items()
    }


def cell(hits: int, there: int, called: int) -> str:
    return f"{records.percent(hits, there)} / {records.percent(hits, called)}" if there >= FEWEST else ""


def waves(scores: Floats, targets: Bytes) -> str:
    """A peak of the scores over even odds is a hit if it lies within the reach of a mark."""
    hits = there = called = 0
    for own, target in zip(scores, targets, strict=True):
        marks = find_peaks(np.where(target == NOT_KNOWN, 0, target), FULL / 2)[0]
        peaks = find_peaks(own, 0, distance=5)[0]
        peaks = peaks[target[peaks] != NOT_KNOWN]
        hits += min(len(marks), int((target[peaks] > 0).sum()))
        there, called = there + len(marks), called + len(peaks)
    return cell(hits, there, called)


def labelled(scores: Floats, labels: Bytes, label: int) -> str:
    is_called: NDArray[np.bool_] = 1 << softmax(scores, -1).argmax(-1) == label
    is_there, is_not = labels == label, (labels > 0) & (labels & label == 0)
    hits = int((is_called & is_there).sum())
    return cell(hits, int(is_there.sum()), hits + int((is_called & is_not).sum()))


def column(steps: Floats, ticks: Floats, examples: Examples) -> Iterator[tuple[str, str]]:
    _, of_steps, of_ticks = examples
    for name, wave in (("QRS complexes", QRS), ("P waves", P_WAVE)):
        yield name, waves(steps[..., wave], of_steps[..., wave])
    for name, label in (("N", N), ("S", S), ("V", V), ("Paced", PACED)):
        yield f"{name} beats", labelled(steps[..., CLASSES], of_steps[..., CLASS], label)
    for name, label in (("VF", VF), ("VT", VT), ("No ECG", NO_ECG), ("No human", ANIMAL)):
        yield name, labelled(ticks[..., KINDS], of_ticks[..., KIND], label)
    for name, label in (
        ("AF", AF),
        ("Flutter", FLUTTER),
        ("Atrial runs", SVT),
        ("AV block 2", BLOCK_2),
        ("AV block 3", BLOCK_3),
    ):
        yield name, labelled(ticks[..., ATRIAL_RHYTHMS], of_ticks[..., ATRIAL], label)


def table(judged: Callable[[Examples], tuple[Floats, Floats]], sets: dict[str, Examples]) -> list[list[str]]:
    columns = [dict(column(*judged(examples), examples)) for examples in sets.values()]
    return [["Found / right, %", *sets], *([name, *(it[name] for it in columns)] for name in columns[0])]
