"""Synthetic strips: the waves of real or drawn beats, laid out by a schedule."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import product
from network import Floats, Integers

from . import schedules, shapes
from .schedules import SPAN_S, Schedule
from .shapes import FS_HZ, Complex, Heart
from .strip import (
    AF,
    ANIMAL,
    FLUTTER,
    LENGTH_S,
    ORDINARY,
    SINUS,
    SVT,
    UNKNOWN,
    VF,
    VT,
    Random,
    Strip,
    bell,
    spread,
    wobble,
)

# The strip starts this far into its schedule.
LEAD_IN_S = 3


@dataclass
class Stock:
    hearts: list[Heart]
    ventricular: list[Complex]
    paced: list[Complex]
    fibrillation_rr_s: Floats


@dataclass
class Patient:
    # One for each focus.
    p_waves: list[Floats]
    usual: Complex
    wide: Complex


def patient(stock: Stock, rng: Random, is_paced: bool = False) -> Patient:
    def seen() -> tuple[Floats, Complex]:
        return stock.hearts[rng.integers(len(stock.hearts))].seen(rng)

    p_wave, usual = shapes.drawn(rng) if rng.random() < 0.2 else seen()
    t_wave = np.interp(range(len(usual.x)), [usual.width, usual.width + 15], [1, np.exp(rng.normal(0, 0.45))])
    usual = replace(usual, x=usual.x * t_wave)
    if rng.random() < 0.04:
        usual.x += shapes.levelled(bell(np.arange(len(usual.x)) / len(usual.x), 0.7, 0.1)) * rng.uniform(0.4, 1.1)
    others = [rng.choice([1, -1]) * spread(rng, 0.2, 1.5) * (np.ptp(p_wave) + 0.02) * shapes.drawn_p(rng) for _ in "12"]
    if is_paced and stock.paced and rng.random() < 0.2:
        wide = stock.paced[rng.integers(len(stock.paced))]
    elif rng.random() < 0.55 - 0.25 * is_paced:
        wide = stock.ventricular[rng.integers(len(stock.ventricular))]
    else:
        wide = (shapes.drawn(rng) if rng.random() < 0.3 else seen())[1].widened(
            rng.uniform(0.15, 0.24) + 0.05 * is_paced
        )
    height = rng.choice([1, -1]) * np.exp(rng.normal(0.4, 0.65))
    return Patient([p_wave * np.exp(rng.normal(0.1, 0.3)), *others], usual, wide.scaled(height))


def atrial_waves(count: int, hz: float, unrest: float, rng: Random) -> Floats:
    """Those of flutter if there is no unrest."""
    phase = 2 * np.pi * hz * np.cumsum(1 + unrest * wobble(count, spread(rng, 1, 6) / FS_HZ, rng)) / FS_HZ
    fading = rng.uniform(0.15, 0.65)
    wave = sum(fading**power * np.sin((power + 1) * phase + rng.uniform(0, 7)) for power in range(4))
    return np.asarray(wave * (1 + 2.2 * unrest * wobble(count, 2 / FS_HZ, rng)))


def rendered(made: Schedule, who: Patient, rng: Random) -> Strip:
    x = np.zeros(round((SPAN_S + 8) * FS_HZ))
    times = np.arange(len(x)) / FS_HZ

    def add(at_s: float, wave: Floats) -> None:
        first = int(at_s * FS_HZ)
        if 0 <= first < len(x) - len(wave):
            share = at_s * FS_HZ - first
            x[first : first + len(wave)] += (1 - share) * wave
            x[first + 1 : first + 1 + len(wave)] += share * wave

    for at_s, focus in made.p_waves:
        add(at_s, who.p_waves[focus])
    beats, marks, adapted_s = sorted(made.beats), [], None
    breathing, hz = rng.uniform(0, 0.15), rng.uniform(0.15, 0.4)
    # A recorder may blunt a pacemaker's spike, and draw it out into a tail.
    spike = np.r_[1, rng.uniform(-0.35, 0.45) * np.exp(-np.arange(30) / spread(rng, 0.5, 10))]
    spike = np.convolve(spike, np.hanning(rng.choice([3, 3, 4, 5, 6]))[1:-1])
    spike *= rng.choice([1, -1]) * spread(rng, 0.15, 2.5) * who.wide.height()
    power = rng.uniform(0.35, 0.5) if rng.random() < 0.8 else rng.uniform(0.5, 1)
    for (at_s, _, is_wide), rr_s in zip(beats, np.diff([it[0] for it in beats], append=99)):
        adapted_s = min(rr_s, 1.3) if adapted_s is None else 0.6 * adapted_s + 0.4 * min(rr_s, 1.3)
        shape = who.wide if is_wide else who.usual
        add(
            at_s,
            shape.at_interval(adapted_s, power) * (1 + breathing * np.sin(2 * np.pi * hz * at_s) + rng.normal(0, 0.02)),
        )
        if made.has_spikes:
            add(at_s, spike)
        marks.append(at_s * FS_HZ + 0.46 * shape.width)
    if made.fibrillates:
        x += spread(rng, 0.003, 0.07) * atrial_waves(len(x), rng.uniform(4.5, 8.5), rng.uniform(0.12, 0.3), rng)
    if made.flutter_s:
        x += spread(rng, 0.025, 0.22) * atrial_waves(len(x), 1 / made.flutter_s, 0.07 * rng.random() ** 2, rng)

    def by_sample(changes: list[tuple[float, int]]) -> Integers:
        return np.array([it[1] for it in changes])[np.searchsorted([it[0] for it in changes[1:]], times)]

    p_waves = np.array(sorted(at_s * FS_HZ + len(who.p_waves[focus]) / 2 for at_s, focus in made.p_waves))
    classes = np.array([it[1] for it in beats])
    x += spread(rng, 0.0005, 0.012) * wobble(len(x), spread(rng, 0.08, 1), rng) * (rng.random() > 0.05)
    return Strip(x, FS_HZ, by_sample(made.kind), by_sample(made.atrial), np.array(marks), p_waves, classes)


def joined(first: Strip, second: Strip, rng: Random, is_smooth: bool) -> Strip:
    """One rhythm that turns into another just after a beat, or two recordings that are put end to end."""
    assert not (first.beats is None or second.beats is None or first.p_waves is None or second.p_waves is None)
    seam, shift = int(rng.uniform(LEAD_IN_S + 1, LEAD_IN_S + 11) * FS_HZ), 0
    if is_smooth:
        own, other = (int(it[abs(it - seam).argmin()]) for it in (first.beats, second.beats))
        seam, shift = own + FS_HZ // 8, own - other

    def samples(early: Integers | Floats | int, late: Integers | Floats | int) -> Any:
        return np.r_[np.asarray(early)[:seam], np.roll(late, shift)[seam:]]

    x = samples(first.x, second.x * np.exp(rng.normal(0, 0.12) * (not is_smooth)))
    x[seam:] += x[seam - 1] - x[seam] if is_smooth else rng.normal(0, rng.choice([0.01, 0.3]))
    early, late = first.beats < seam, second.beats + shift >= seam
    beats, classes = (
        np.r_[first.beats[early], second.beats[late] + shift],
        np.r_[np.asarray(first.classes)[early], np.asarray(second.classes)[late]],
    )
    p_waves = np.r_[first.p_waves[first.p_waves < seam], second.p_waves[second.p_waves + shift >= seam] + shift]
    return Strip(
        x, FS_HZ, samples(first.kind, second.kind), samples(first.atrial, second.atrial), beats, p_waves, classes
    )


def animal(who: Patient, rng: Random) -> Strip:
    """A heart that is too fast and narrow to be human: a rabbit's, a rat's or a mouse's."""
    bpm = spread(rng, 215, 750)
    pace = max(2.5, bpm / spread(rng, 60, 170)) if bpm < 350 or rng.random() < 0.7 else bpm / rng.uniform(170, 240)
    parts = [rendered(schedules.sinus(rng, bpm / pace), who, rng).x[2 * FS_HZ : 21 * FS_HZ] for _ in range(2)]
    return Strip(np.resize(np.concatenate(parts), round(LENGTH_S * pace * FS_HZ)), pace * FS_HZ, ANIMAL)


def simulated(stock: Stock, rng: Random) -> Strip:
    def fibrillation(rng: Random) -> Schedule:
        start = rng.integers(len(stock.fibrillation_rr_s) - 80)
        return schedules.fibrillation(rng, stock.fibrillation_rr_s[start : start + 80].tolist())

    makers = {
        schedules.sinus: 0.13,
        schedules.standstill: 0.04,
        schedules.ectopic: 0.13,
        schedules.atrial_runs: 0.08,
        schedules.attack: 0.11,
        fibrillation: 0.12,
        schedules.flutter: 0.1,
        schedules.second_degree: 0.07,
        schedules.third_degree: 0.06,
        schedules.junctional: 0.02,
        schedules.very_wide: 0.04,
        schedules.paced: 0.1,
    }
    maker, choice, pace = list(makers)[rng.choice(len(makers), p=list(makers.values()))], rng.random(), 1.0
    who = patient(stock, rng, maker == schedules.paced)
    if maker == schedules.very_wide:
        who.wide = who.wide.widened(rng.uniform(0.22, 0.36), rng.uniform(0.5, 1.8))
        return rendered(maker(rng), who, rng).part(LEAD_IN_S * FS_HZ, LENGTH_S * FS_HZ)
    if choice < 0.04:
        return animal(who, rng)
    if choice < 0.08:
        rest, exercise = (rendered(schedules.sinus(rng, rng.uniform(*it)), who, rng) for it in ((50, 95), (105, 190)))
        strip = joined(rest, exercise, rng, False) if rng.random() < 0.5 else joined(exercise, rest, rng, False)
    elif choice < 0.14:
        # Infants and dogs have narrower waves.
        pace = rng.uniform(1.15, 1.7)
        strip = rendered(schedules.sinus(rng, spread(rng, 60, 210) / pace), who, rng)
    elif maker in (fibrillation, schedules.flutter) and choice < 0.3:
        attack, calm = rendered(maker(rng), who, rng), rendered(schedules.sinus(rng, rng.uniform(50, 95)), who, rng)
        strip = joined(attack, calm, rng, True) if rng.random() < 0.5 else joined(calm, attack, rng, True)
    elif choice < 0.15:
        strip = rendered(schedules.sinus(rng, rng.uniform(190, 260)), who, rng)
    else:
        strip = rendered(maker(rng), who, rng)
        if maker in (schedules.sinus, schedules.standstill):
            # In a long pause the scale comes from the beats beyond it.
            return strip.part(2 * FS_HZ, round((SPAN_S - 2.5) * FS_HZ))
    return replace(strip.part(round(LEAD_IN_S / pace**3 * FS_HZ), round(LENGTH_S * pace * FS_HZ)), fs_hz=pace * FS_HZ)


def built_in(rng: Random) -> Strip:
    """From the product's own `synth`, at another heart rate and with another seed."""
    atrial = {"sinus": SINUS, "tachycardia": SINUS, "bradycardia": SINUS, "pvc": SINUS, "bigeminy": SINUS, "af": AF}
    name = rng.choice([*atrial, "flutter", "flutter", "svt", "vt", "vf"])
    pace = spread(rng, 0.8, 2.2 if name in ("flutter", "af") else 1.9 if name == "tachycardia" else 1.3)
    x, beats = product.ask(f"synthetic {name}", [pace, FS_HZ, int(rng.integers(100, 1 << 30))])
    # The attacks start after 3 or 4 s.
    kind = {"vt": VT, "vf": VF}.get(name, ORDINARY)
    rhythm = {**atrial, "flutter": FLUTTER, "svt": SVT}.get(name, UNKNOWN)
    classes = 1 << beats[:, 1].astype(np.int64) if name != "svt" else UNKNOWN
    return Strip(x[:, 0], FS_HZ, kind, rhythm, beats[:, 0], None, classes).part(6 * FS_HZ, LENGTH_S * FS_HZ)
