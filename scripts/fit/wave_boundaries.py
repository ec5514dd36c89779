"""Fits the model that places the boundaries of waves."""

from pathlib import Path

import numpy as np
import product
import records
from network import Floats, Integers, Layer, Network, scores
from numpy.typing import NDArray
from wave_strips import ABSENT, FS_HZ, LEADS, P_ONSET, Strip, peaks, read_strip, vary

Single = NDArray[np.float32]
# As in src/analysis/waves.
STEPS, MARK_STEP, STEP_HZ, INPUTS, WIDTH, OUTPUTS = 144, 56, 125.0, 9, 12, 4
DILATIONS = [1, 2, 4, 8, 16, 5, 1]
# How far each mark is spread, in steps.
BLUR = np.array([0.9, 0.6, 0.6, 1.3])
STRIPS, UPDATES, BATCH, RATE, DECAY = 24_000, 16_000, 24, 0.008, 0.03
FOLDS = 3
# A boundary is found if it is given this near its mark.
MATCH_MS = 150


def groups(x: Floats, marks: Floats, beats: Floats) -> list[tuple[Floats, Floats]]:
    """The inputs of each group of like beats, and the steps at which its members' boundaries lie."""
    tables = product.ask("wave_boundaries", FS_HZ, x, beats)
    return [
        (inputs, (marks[members[:, 0].astype(int), :OUTPUTS] - members[:, 1:]) * STEP_HZ / FS_HZ + MARK_STEP)
        for members, inputs in zip(tables[::2], tables[1::2])
    ]


def target(steps: Floats) -> Floats:
    """The members' votes for each boundary at each step. The step past the last stands for none."""
    bells = np.nan_to_num(np.exp(-0.5 * ((np.arange(STEPS)[:, None, None] - steps) / BLUR) ** 2))
    votes = np.r_[bells / (BLUR * np.sqrt(2 * np.pi)), [steps == ABSENT]].sum(axis=1)
    return np.asarray(min(len(steps), 4) / 4 * votes / np.maximum(votes.sum(axis=0), 1))


def taps(x: Single, dilation: int) -> Single:
    """Each step with those `dilation` before and after it, and a 1 for the bias. `x` is channel, step, example."""
    width = len(x)
    out = np.zeros((3 * width + 1, *x.shape[1:]), np.float32)
    out[:width, dilation:], out[width : 2 * width], out[2 * width : -1, :-dilation] = (
        x[:, :-dilation],
        x,
        x[:, dilation:],
    )
    out[-1] = 1
    return out.reshape(len(out), -1)


def forward(weights: list[Single], inputs: Single) -> tuple[Single, list[tuple[Single, Single]]]:
    """The chances of each boundary at each step, and what each layer saw and gave."""
    state, trace = inputs.T, []
    for layer, (weight, dilation) in enumerate(zip(weights, [1, *DILATIONS, 1])):
        seen = taps(state, dilation)
        given = (weight @ seen).reshape(len(weight), STEPS, -1)
        trace.append((seen, given))
        state = state + np.maximum(given, 0) if 0 < layer <= len(DILATIONS) else given
        if layer == 0:
            state = np.maximum(state, 0)
    logits = np.concatenate([state, np.zeros_like(state[:, :1])], axis=1)
    odds = np.exp(np.maximum(logits - logits.max(axis=1, keepdims=True), -30))
    return odds / odds.sum(axis=1, keepdims=True), trace


def gradients(weights: list[Single], inputs: Single, targets: Single) -> list[Single]:
    """Of the cross-entropy."""
    chances, trace = forward(weights, inputs)
    back = (chances * targets.T.sum(axis=1, keepdims=True) - targets.T)[:, :STEPS] / len(inputs)
    found = []
    for layer, dilation in reversed(list(enumerate([1, *DILATIONS, 1]))):
        (seen, given), is_last = trace[layer], layer > len(DILATIONS)
        local = (back if is_last else back * (given > 0)).reshape(len(given), -1)
        found.append(local @ seen.T)
        if layer:
            before, here, after = (weights[layer][:, :-1].T @ local).reshape(3, WIDTH, STEPS, -1)
            here[:, :-dilation] += before[:, dilation:]
            here[:, dilation:] += after[:, :-dilation]
            back = here if is_last else back + here
    return found[::-1]


def fit(inputs: Single, targets: Single) -> Network:
    """AdamW, with a rate that rises quickly and then falls to zero."""
    rng = np.random.default_rng(2)
    shapes = [(WIDTH, 3 * INPUTS + 1), *[(WIDTH, 3 * WIDTH + 1)] * len(DILATIONS), (OUTPUTS, 3 * WIDTH + 1)]
    weights = [rng.normal(0, 0.08, shape).astype(np.float32) for shape in shapes]
    means, squares = ([np.zeros_like(weight) for weight in weights] for _ in range(2))
    for update in range(UPDATES):
        batch = rng.integers(len(inputs), size=BATCH)
        rate = RATE * min((update + 1) / 200, 1 - update / UPDATES)
        for weight, mean, square, slope in zip(
            weights, means, squares, gradients(weights, inputs[batch], targets[batch])
        ):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            weight -= rate * (mean / (np.sqrt(square) + 1e-8) + DECAY * weight)
    first, *middle, last = (weight.T.astype(np.float64) for weight in weights)
    residual = (Layer(it, 3, dilation, relu=True, residual=True) for it, dilation in zip(middle, DILATIONS))
    return [Layer(first, 3, relu=True), *residual, Layer(last, 3)]


def marked_strips(data: Path) -> list[Strip]:
    strips = (read_strip(record, lead) for lead in LEADS for record in records.ludb(data))
    return [strip for strip in strips if len(strip.marks) > 1]


def variations(strips: list[Strip]) -> tuple[Single, Single, NDArray[np.str_]]:
    """Inputs, targets and patients. Strips without P waves count twice, and lead ii three times."""
    rng, shown = np.random.default_rng(1), []
    for lead in LEADS:
        own = [strip for strip in strips if strip.lead == lead]
        own += [strip for strip in own if np.all(strip.marks[:, P_ONSET] == ABSENT)]
        shown += own * (3 if lead == "ii" else 1)
    inputs, targets, patients = [], [], []
    for strip in shown * (STRIPS // len(shown)):
        for seen, steps in groups(*vary(strip, rng)):
            inputs.append(seen.astype(np.float32))
            targets.append(target(steps).astype(np.float32))
            patients.append(strip.patient)
    return np.array(inputs), np.array(targets), np.array(patients)


def errors_ms(network: Network, strip: Strip) -> Floats:
    """For each beat and boundary: NaN where none is marked, and infinite where none is the likelier answer."""
    rows = []
    for inputs, steps in groups(strip.x, strip.marks, peaks(strip.x, strip.marks, np.random.default_rng(3))):
        odds = np.exp(scores(network, inputs))
        near = odds * (abs(np.arange(STEPS)[:, None] - odds.argmax(0)) <= 3)
        given = np.where(odds.sum(0) > 1, np.arange(STEPS) @ near / near.sum(0), np.inf)
        rows.append((given - np.where(steps == ABSENT, np.nan, steps)) * 1000 / STEP_HZ)
    return np.vstack(rows)


def table(strips: list[Strip], inputs: Single, targets: Single, patients: NDArray[np.str_]) -> list[list[str]]:
    folds: Integers = records.folds([*(strip.patient for strip in strips), *patients], FOLDS)
    of_strips, of_inputs = np.split(folds, [len(strips)])
    networks = [fit(inputs[of_inputs != fold], targets[of_inputs != fold]) for fold in range(FOLDS)]
    errors = [(strip.lead, errors_ms(networks[fold], strip)) for strip, fold in zip(strips, of_strips)]
    rows = [["Boundary", "Marks", "Found, %", "Bias, ms", "Standard deviation, ms"]]
    for leads in (["ii"], [lead for lead in LEADS if lead != "ii"]):
        columns = np.vstack([own for lead, own in errors if lead in leads]).T
        for name, column in zip(("P onset", "QRS onset", "QRS end", "T end"), columns):
            marks, found = int((~np.isnan(column)).sum()), column[abs(column) <= MATCH_MS]
            figures = [f"{marks:,}", records.percent(len(found), marks), f"{found.mean():.1f}", f"{found.std():.1f}"]
            rows.append([f"{name} in {', '.join(leads)}", *figures])
    return rows


def card(strips: list[Strip], scored: list[list[str]]) -> product.Card:
    return product.Card(
        purpose="Places the boundaries of the waves in the average of a group of like beats.",
        inputs=f"""{STEPS} steps of 8 ms from `analysis/waves/average.rs`: the average's slopes, the spread between its
            beats, the time from the main peak, and the irregularity of the intervals.""",
        outputs="Each step's score as P onset, QRS onset, QRS end and T end. That there is no such boundary scores 0.",
        records=[
            f"""{records.LUDB}: leads {", ".join(LEADS)} of the {len({strip.patient for strip in strips})} records whose
                number divides by four, with its cardiologists' marks. They are varied in timing, lead axis, wave size,
                atrial rhythm and noise."""
        ],
        scoring=f"""{FOLDS} folds. The network alone, on the strips as they are and with beats taken from the marks,
            before P and T are matched in each beat. Found means within {MATCH_MS} ms.""",
        table=scored,
    )


if __name__ == "__main__":
    marked = marked_strips(product.start(__doc__))
    varied = variations(marked)
    product.write("wave_boundaries", {"weights": fit(*varied[:2])}, card(marked, table(marked, *varied)))
