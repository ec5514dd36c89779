"""Fits the model that reads a lead's waveform: its waves, its kind and its rhythm."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import product
import records
import torch
import waveform_examples
import waveform_scores
from network import Floats, Network, scores
from waveform_examples import FOLDS, STEPS_HZ, TICKS_HZ, Examples, Pool
from waveform_network import Model

# The first fit leaves a fifth of the patients out, to be scored on. The second goes on from it more gently, with all.
FIRST_PARTS, FIRST_UPDATES = 40, 21_000
SECOND_PARTS, SECOND_UPDATES, SECOND_BOLDNESS = 10, 11_000, 0.5
STRIPS_IN_A_PART = 5000

# Set before the workers are forked, so that they need no copy.
pools: tuple[Pool, Pool]


def part(number: int) -> Examples:
    return waveform_examples.drawn(pools[number >= FIRST_PARTS], STRIPS_IN_A_PART, number)


def joined(parts: list[Examples]) -> Examples:
    inputs, steps, ticks = (np.concatenate(it) for it in zip(*parts, strict=True))
    return inputs, steps, ticks


def scored(networks: dict[str, Network], inputs: Floats) -> Floats:
    """The scores of each tick, and those of the step that it lies on."""
    shared = scores(networks["trunk"], inputs)
    return np.hstack([scores(networks["rhythms"], shared), scores(networks["beats"], shared)[:: STEPS_HZ // TICKS_HZ]])


def card(table: list[list[str]]) -> product.Card:
    def patients(source: str) -> str:
        return f"{len({it.patient for pool in pools for it in pool.records[source]}):,}"

    return product.Card(
        purpose="""Reads the waveform of one lead. `analysis/waveform` runs it where the detector's first pass is
            unsure, and `analysis/beats`, `classes` and `rhythm` use what it read.""",
        inputs="""Points at 100 Hz from `analysis/waveform/trace.rs`: the level, the slope, and the size of what is
            faster, in heights of the lead's own beats. None depends on unit or polarity.""",
        outputs="""`beats` and `rhythms` both read `trunk`. At 25 Hz, `beats` gives the log odds of a QRS complex and of
            a P wave, and the scores of N, S, V and paced. At 5 Hz, `rhythms` gives the scores of ordinary beats, VF, VT,
            no ECG and no human heart; those of sinus rhythm, AF, flutter, an atrial run, and second- and third-degree AV
            block; and the log odds of a true pause.""",
        records=[
            f"{records.MITDB}: the {patients('mitdb')} records of DS1, with its cardiologists' labels.",
            f"{records.SVDB}: the {patients('svdb')} records that are not in `check.txt`.",
            f"{records.CUDB}: all {patients('cudb')} records.",
            f"{records.VFDB}: {patients('vfdb')} records. No record of these two databases is kept aside.",
            f"""{records.TWELVE}: the fit split. {records.LUDB}: the records whose number divides by four. The rhythms of
                these {patients("resting")} resting ECGs are their publishers'. Their beats, classes and P waves are
                model-labelled, by the detector's first pass over all leads.""",
            f"{records.CINC}: the {patients('hand-held')} strips in the odd rows of its list.",
            f"{records.NOISE}: the first 20 minutes of `em` and `ma`, alone and added to all else.",
            "PhysioNet's records 041s, v102s and a103l (its first 240 s): the pressure, pleth and breathing channels.",
            f"""Synthetic rhythms, laid out from the beats of those patients and from drawn ones, with the intervals of
                AF from the {records.AFDB}; the project's `synth`; and synthetic signals that are no ECG. AV block and
                animals are known from these alone, and pacing nearly so.""",
            "All in strips of 12 s, from any lead or mixture of two, varied in rate, gain, noise, filtering and clipping.",
        ],
        scoring=f"""One fold of {FOLDS}, before the fit went on with all patients: 5 of DS1, 7 of SVDB, 9 of CUDB and
            VFDB. The network alone, on one lead at a time, at even odds. Half of the strips of long records lie at an
            ectopic beat or an attack, so these figures are far below those of whole records. The sources and their
            shares were chosen with this fold in view.""",
        table=table,
    )


if __name__ == "__main__":
    pools = waveform_examples.pools(product.start(__doc__))
    with ProcessPoolExecutor(2, get_context("fork"), product.forget_programs) as workers:
        parts = list(workers.map(part, range(FIRST_PARTS + SECOND_PARTS)))
    torch.set_num_threads(1)
    model = Model()
    model.fit(joined(parts[:FIRST_PARTS]), FIRST_UPDATES)
    held_out = waveform_scores.table(model.judged, waveform_scores.held_out(pools[1]))
    model.fit(joined(parts), SECOND_UPDATES, SECOND_BOLDNESS)
    networks = model.networks()
    product.write("waveform", networks, card(held_out), lambda inputs: scored(networks, inputs))
