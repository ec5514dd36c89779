"""All that a fit has to do with the product: it gets inputs from its code, and writes a model into src/learn/models."""

import argparse
import json
import subprocess
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from network import Floats, Network, encoded, scores
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

ROOT = Path(__file__).resolve().parents[2]


def start(description: str | None) -> Path:
    """Gives the data folder that the command line names."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder of databases that docs/models.md describes")
    data: Path = parser.parse_args().data
    if not data.is_dir():
        parser.error(f"{data} is no folder")
    # Sums in one thread come in one order, so the seed decides the weights.
    threadpool_limits(1)
    return data


@cache
def _program(task: str) -> subprocess.Popen[bytes]:
    """Cargo builds it first, and knows where: in CARGO_TARGET_DIR if that is set. It ends with its input."""
    command = ["cargo", "run", "--quiet", "--example", "model_inputs", "--", *task.split()]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def forget_programs() -> None:
    """For a forked process, which must not talk to those of its parent."""
    _program.cache_clear()


def ask(task: str, *tables: ArrayLike) -> list[Floats]:
    """inputs/main.rs lists the tasks and defines the messages."""
    requests, answers = _program(task).stdin, _program(task).stdout
    assert requests and answers

    def read(count: int) -> Floats:
        data = answers.read(8 * count)
        if len(data) < 8 * count:
            raise SystemExit(f"model_inputs stopped during '{task}'; its message is above")
        return np.frombuffer(data, "<f8")

    parts = [np.r_[np.atleast_2d(table).shape, np.ravel(table)] for table in tables]
    requests.write(np.concatenate([[len(tables)], *parts]).astype("<f8").tobytes())
    requests.flush()
    shapes = (read(2).astype(int) for _ in range(int(read(1)[0])))
    return [read(rows * columns).reshape(rows, columns) for rows, columns in shapes]


@dataclass
class Card:
    purpose: str
    inputs: str
    outputs: str
    # What is taken from each database, and how it is varied.
    records: Sequence[str]
    # What the table measures, and its rows, of which the first is the heading.
    scoring: str
    table: Sequence[Sequence[str]]


def write(
    model: str, networks: dict[str, Network], card: Card, scored: Callable[[Floats], Floats] | None = None
) -> None:
    """Writes the weights of each network, the specimen and the card. A model of several says how inputs are `scored`."""
    folder = ROOT / "src/learn/models" / model
    folder.mkdir(exist_ok=True)
    for name, network in networks.items():
        (folder / f"{name}.bin").write_bytes(encoded(network))
    (folder / "specimen.json").write_text(_specimen(model, scored or partial(scores, networks["weights"])))
    (folder / "card.md").write_text(_card(model, networks, card), "utf-8")
    print(_table(card.table))


def _specimen(model: str, scored: Callable[[Floats], Floats]) -> str:
    def listed(table: Floats) -> str:
        return "[\n" + ",\n".join(json.dumps(row, separators=(",", ":")) for row in table.tolist()) + "]"

    sequences = [inputs.round(5) for inputs in ask(f"specimen {model}")[1::2]]
    entries = [f'{{"inputs":{listed(it)},\n"scores":{listed(scored(it).round(4))}}}' for it in sequences]
    return "[" + ",\n".join(entries) + "]\n"


def _size(network: Network) -> str:
    shapes = [layer.shape() for layer in network]
    widths = " → ".join(str(width) for width in [shapes[0]["inputs"], *(shape["outputs"] for shape in shapes)])
    kind = "Dense" if all(layer.taps == 1 for layer in network) else "Convolutional"
    return f"{kind}, {widths}: {sum(it.weights.size for it in network):,} weights in {len(encoded(network)):,} bytes."


def _card(model: str, networks: dict[str, Network], card: Card) -> str:
    size = " ".join(f"`{name}`: " * (len(networks) > 1) + _size(network) for name, network in networks.items())

    def wrapped(text: str, indent: str = "") -> str:
        return textwrap.fill(" ".join(text.split()), 120, subsequent_indent=indent, break_on_hyphens=False)

    facts = {"Inputs": card.inputs, "Outputs": card.outputs, "Size": size}
    parts = [
        f"# Model `{model}`",
        wrapped(card.purpose),
        f"`scripts/fit/{model}.py` writes this card with the weights: see [Fitted models](../../../../docs/models.md).",
        *(wrapped(f"**{name}.** {text}") for name, text in facts.items()),
        "## Fitted on",
        "\n".join(wrapped(f"- {line}", "  ") for line in card.records),
        "## Cross-validated by patient",
        wrapped(card.scoring),
        _table(card.table),
    ]
    return "\n\n".join(parts) + "\n"


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)
