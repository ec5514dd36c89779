"""The three networks of the model `waveform` in PyTorch, and their fitting."""

from dataclasses import replace

import numpy as np
import torch
from network import Floats, Layer, Network
from torch import Tensor
from torch.nn import functional
from waveform_examples import ATRIAL, CLASS, FULL, KIND, NOT_KNOWN, P_WAVE, PAUSE, QRS, Examples

WIDTH = 48
# Where each answer lies among the scores of a step, and among those of a tick.
CLASSES = slice(2, 6)
KINDS, ATRIAL_RHYTHMS, PAUSES = slice(0, 5), slice(5, 11), 11
BATCH = 32
# Muon turns the hidden layers' weights, and AdamW the rest.
MUON_RATE, ADAM_RATE, DECAY = 0.007, 0.003, 0.03


def layer(inputs: int, outputs: int, taps: int = 1, stride: int = 1, dilation: int = 1, relu: bool = True) -> Layer:
    residual = relu and inputs == outputs and stride == 1
    return Layer(np.zeros((taps * inputs + 1, outputs)), taps, dilation, stride, relu, residual)


def residuals(*dilations: int) -> Network:
    return [layer(WIDTH, WIDTH, 3, dilation=dilation) for dilation in dilations]


# The trunk sees 2.3 s each way. The other two read it, and that for rhythms sees 3.1 s further.
PLAN = {
    "trunk": [layer(3, 24, 7, 2), layer(24, WIDTH, 5, 2), *residuals(1, 2, 4, 8, 16, 21, 3)],
    "beats": [layer(WIDTH, 6, relu=False)],
    "rhythms": [layer(WIDTH, WIDTH, 5, 5), *residuals(1, 2, 4, 8), layer(WIDTH, 12, relu=False)],
}


def is_there(scores: Tensor, targets: Tensor) -> Tensor:
    losses = functional.binary_cross_entropy_with_logits(scores, targets / FULL, reduction="none")
    return (losses * (targets != NOT_KNOWN)).mean()


def is_one_of(scores: Tensor, labels: Tensor) -> Tensor:
    """The cross-entropy of all the outputs together whose bits are set in the label."""
    is_known = labels > 0
    allowed = labels[is_known][:, None] >> torch.arange(scores.shape[-1]) & 1
    chances = (scores[is_known].softmax(-1) * allowed).sum(-1)
    return -(chances + 1e-4).log().sum() / labels.numel()


class Model:
    def __init__(self) -> None:
        torch.manual_seed(1)

        def start(it: Layer) -> tuple[Tensor, Tensor]:
            rows, outputs = it.weights.shape
            size = (0.5 if it.residual else 1.2 if it.relu else 0.1) / rows**0.5
            return (size * torch.randn(outputs, rows - 1)).requires_grad_(), torch.zeros(outputs, requires_grad=True)

        self.weights = {name: [start(it) for it in layers] for name, layers in PLAN.items()}

    def through(self, name: str, x: Tensor) -> Tensor:
        """`x` is example, channel, 1, step, with the channels last in memory: that is the fastest on a processor."""
        for it, (weight, bias) in zip(PLAN[name], self.weights[name], strict=True):
            kernel = weight.bfloat16().view(len(weight), 1, it.taps, -1).permute(0, 3, 1, 2)
            reach = it.taps // 2 * it.dilation
            given = functional.conv2d(x, kernel, bias.bfloat16(), (1, it.stride), (0, reach), (1, it.dilation))
            given = given.relu_() if it.relu else given
            x = x + given if it.residual else given
        return x

    def scores(self, inputs: Tensor) -> tuple[Tensor, Tensor]:
        """Of each step and of each tick. All three are example, time, channel."""
        trunk = self.through("trunk", inputs.bfloat16().transpose(1, 2)[:, :, None])
        steps, ticks = (self.through(name, trunk)[:, :, 0].transpose(1, 2).float() for name in ("beats", "rhythms"))
        return steps, ticks

    def judged(self, examples: Examples) -> tuple[Floats, Floats]:
        with torch.no_grad():
            parts = [self.scores(part) for part in torch.from_numpy(examples[0]).split(4 * BATCH)]
        steps, ticks = (torch.cat(part).numpy() for part in zip(*parts, strict=True))
        return steps, ticks

    def loss(self, inputs: Tensor, of_steps: Tensor, of_ticks: Tensor) -> Tensor:
        steps, ticks = self.scores(inputs)
        waves = 6 * is_there(steps[..., QRS], of_steps[..., QRS]) + 2 * is_there(
            steps[..., P_WAVE], of_steps[..., P_WAVE]
        )
        classes = 5 * is_one_of(steps[..., CLASSES], of_steps[..., CLASS])
        kinds = is_one_of(ticks[..., KINDS], of_ticks[..., KIND])
        atrial = is_one_of(ticks[..., ATRIAL_RHYTHMS], of_ticks[..., ATRIAL])
        return waves + classes + 1.5 * kinds + 0.8 * atrial + 2 * is_there(ticks[..., PAUSES], of_ticks[..., PAUSE])

    def fit(self, examples: Examples, updates: int, boldness: float = 1.0) -> None:
        """The rates rise quickly to `boldness` times their full size, and then fall to zero."""
        pairs = [(it, *own) for name in PLAN for it, own in zip(PLAN[name], self.weights[name], strict=True)]
        hidden = [weight for it, weight, _ in pairs if it.relu]
        others = [weight for it, weight, _ in pairs if not it.relu] + [bias for *_, bias in pairs]
        optimisers = {
            torch.optim.Muon(hidden, MUON_RATE, DECAY, adjust_lr_fn="match_rms_adamw"): MUON_RATE,
            torch.optim.AdamW(others, ADAM_RATE, (0.9, 0.98), weight_decay=0): ADAM_RATE,
        }
        tensors = [torch.from_numpy(part) for part in examples]
        for update in range(updates):
            drawn = torch.randint(len(tensors[0]), (BATCH,))
            inputs, of_steps, of_ticks = (part[drawn] for part in tensors)
            # Either way up, and a little larger or smaller than the product's scale makes it.
            gains = torch.exp(0.12 * torch.randn(BATCH, 1, 1)).repeat(1, 1, 3)
            gains[: BATCH // 2, :, :2] *= -1
            self.loss(inputs * gains, of_steps, of_ticks).backward()
            torch.nn.utils.clip_grad_norm_(hidden + others, 3.0)
            for optimiser, rate in optimisers.items():
                optimiser.param_groups[0]["lr"] = boldness * rate * min((update + 1) / 150, 1 - update / updates)
                optimiser.step()
                optimiser.zero_grad()

    def networks(self) -> dict[str, Network]:
        def rows(weight: Tensor, bias: Tensor) -> Floats:
            return np.asarray(torch.cat([weight.T, bias[None]]).detach().numpy(), np.float64)

        pairs = {name: zip(PLAN[name], self.weights[name], strict=True) for name in PLAN}
        return {name: [replace(it, weights=rows(*own)).in_bytes() for it, own in pairs[name]] for name in PLAN}
