"""Fits the network that places wave boundaries, and writes src/analysis/waves/weights.bin.

    python scripts/fit/waves.py LUDB_FOLDER

It sees only the records whose number divides by four, and its inputs come from examples/wave_inputs.rs.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from wave_strips import ABSENT, FS_HZ, LEADS, P_ONSET, Array, read_strip, vary

Single = NDArray[np.float32]
ROOT = Path(__file__).parents[2]
COMMAND = ["cargo", "run", "--quiet", "--example", "wave_inputs"]
# As in src/analysis/waves.
STEPS, MARK_STEP, STEP_HZ, INPUTS, WIDTH, OUTPUTS = 144, 56, 125.0, 9, 12, 4
DILATIONS = [1, 2, 4, 8, 16, 5, 1]
# How far each mark is spread, in steps.
BLUR = np.array([0.9, 0.6, 0.6, 1.3])
STRIPS, UPDATES, BATCH, RATE, DECAY = 24_000, 16_000, 24, 0.008, 0.03


def examples(strips: list[tuple[Array, Array, Array]]) -> tuple[Single, Single]:
    """The inputs of each group, and where its members' boundaries lie. The step past the last stands for none."""
    sent = b"".join(np.r_[FS_HZ, len(x), x, len(beats), beats].astype("<f4").tobytes() for x, _, beats in strips)
    reply = np.frombuffer(
        subprocess.run(COMMAND, input=sent, stdout=subprocess.PIPE, cwd=ROOT, check=True).stdout, "<f4"
    )
    inputs, targets, at = [], [], 0
    for _, marks, _ in strips:
        groups, at = int(reply[at]), at + 1
        for _ in range(groups):
            members = reply[at + 1 : at + 1 + int(reply[at])].reshape(-1, 2)
            at += members.size + 2 + STEPS * INPUTS
            inputs.append(reply[at - STEPS * INPUTS : at].reshape(STEPS, INPUTS))
            steps = (marks[members[:, 0].astype(int), :OUTPUTS] - members[:, 1:]) * STEP_HZ / FS_HZ + MARK_STEP
            bells = np.nan_to_num(np.exp(-0.5 * ((np.arange(STEPS)[:, None, None] - steps) / BLUR) ** 2))
            votes = np.r_[bells / (BLUR * np.sqrt(2 * np.pi)), [steps == ABSENT]].sum(axis=1)
            weight = min(len(members), 4) / 4
            targets.append(weight * votes / np.maximum(votes.sum(axis=0), 1))
    return np.array(inputs, np.float32), np.array(targets, np.float32)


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


def fit(inputs: Single, targets: Single, rng: np.random.Generator) -> list[Single]:
    """AdamW, with a rate that rises quickly and then falls to zero."""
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
    return weights


def training_set(folder: Path, rng: np.random.Generator) -> tuple[Single, Single]:
    records = sorted(path.with_suffix("") for path in folder.glob("*.hea") if int(path.stem) % 4 == 0)
    strips = []
    for lead in LEADS:
        marked = [strip for record in records if len((strip := read_strip(record, lead)).marks) > 1]
        marked += [strip for strip in marked if np.all(strip.marks[:, P_ONSET] == ABSENT)]
        strips += marked * (3 if lead == "ii" else 1)
    parts = [examples([vary(strip, rng) for strip in strips]) for _ in range(STRIPS // len(strips))]
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def save(weights: list[Single]) -> None:
    (ROOT / "src/analysis/waves/weights.bin").write_bytes(b"".join(weight.T.astype("<f4").tobytes() for weight in weights))


if __name__ == "__main__":
    save(fit(*training_set(Path(sys.argv[1]), np.random.default_rng(1)), np.random.default_rng(2)))
