"""When the atria and the ventricles beat, in each rhythm that is simulated."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .strip import AF, BLOCK_2, BLOCK_3, FLUTTER, ORDINARY, PACED, SINUS, SVT, UNKNOWN, VT, N, Random, S, V, spread

# A schedule starts before the strip and ends after it.
SPAN_S = 22.0


@dataclass
class Schedule:
    # Each P wave's onset, and its focus: 0 is the sinus node.
    p_waves: list[tuple[float, int]] = field(default_factory=list)
    # Each complex's onset, its class, and whether it has the wide shape.
    beats: list[tuple[float, int, bool]] = field(default_factory=list)
    # From when each label holds.
    atrial: list[tuple[float, int]] = field(default_factory=lambda: [(0.0, SINUS)])
    kind: list[tuple[float, int]] = field(default_factory=lambda: [(0.0, ORDINARY)])
    fibrillates: bool = False
    flutter_s: float | None = None
    has_spikes: bool = False

    def conduct(self, time_s: float, pr_s: float, label: int = N, focus: int = 0) -> None:
        self.p_waves.append((time_s, focus))
        self.beats.append((time_s + pr_s, label, False))


def sinus_node(rng: Random, bpm: float, most_swing: float = 0.2) -> Callable[[float], float]:
    """Gives the interval that starts at a time. Breathing swings it, the more the slower the heart is."""
    swing = spread(rng, 0.004, most_swing) * min(1.3, 85 / bpm) ** 2 * (rng.random() > 0.05)
    hz, phase, drift = rng.uniform(0.08, 0.45), rng.uniform(0, 7), rng.normal(0, 0.004)
    abruptness = spread(rng, 0.5, 3)

    def rr_s(t: float) -> float:
        breath = np.tanh(abruptness * np.sin(2 * np.pi * hz * t + phase)) / np.tanh(abruptness)
        return float(60 / bpm * np.exp(swing * (breath + rng.normal(0, 0.25)) + drift * t))

    return rr_s


def usual_pr_s(rng: Random, bpm: float) -> float:
    pr_s = rng.uniform(0.2, 0.38) if bpm < 100 and rng.random() < 0.12 else rng.uniform(0.12, 0.2)
    return float(pr_s * min(1, 90 / bpm) ** 0.4)


def sinus(rng: Random, bpm: float | None = None) -> Schedule:
    """At any rate, and now and then with pauses."""
    bpm = bpm or spread(rng, 25, 225)
    made, rr_s, pr_s, t = Schedule(), sinus_node(rng, bpm, 0.45), usual_pr_s(rng, bpm), rng.random()
    pausing = 0.15 * (bpm < 110 and rng.random() < 0.4)
    while t < SPAN_S:
        made.conduct(t, pr_s)
        t += rr_s(t) + spread(rng, 0.7, 11) * (rng.random() < pausing)
    return made


def ectopic(rng: Random) -> Schedule:
    """Early beats from the atria or the ventricles: at random or in a pattern, alone or in runs."""
    bpm = spread(rng, 45, 115)
    made, rr_s, pr_s, t = Schedule(), sinus_node(rng, bpm, 0.08), usual_pr_s(rng, bpm), rng.random()
    atrial_share, every, chance = rng.choice([0, 1, 1, 0.5]), rng.choice([0, 0, 0, 1, 2, 3]), spread(rng, 0.05, 0.5)
    coupling, unrest, repeating = rng.uniform(0.5, 0.82), rng.choice([0.02, 0.1]), rng.choice([0, 0, 0.3, 0.7])
    count = 0
    while t < SPAN_S:
        made.conduct(t, pr_s)
        cycle_s, count = rr_s(t), count + 1
        if not (count % every == 0 if every else rng.random() < chance):
            t += cycle_s
            continue
        gaps = [max(0.36, cycle_s * min(0.86, coupling * rng.normal(1, unrest)))]
        while rng.random() < repeating:
            gaps.append(max(0.3, min(gaps[0], 0.56) * rng.normal(0.92, unrest)))
        times = t + np.cumsum(gaps)
        if rng.random() < atrial_share:
            for at in times:
                made.conduct(at, pr_s * rng.uniform(0.8, 1.1), S, 1 + int(rng.random() < 2 * unrest))
            made.atrial += [(times[0], SVT), (times[-1] + 0.4, SINUS)] * (len(times) > 2)
            t = times[-1] + cycle_s * rng.uniform(1, 1.3)
        else:
            made.beats += [(at + pr_s, V, True) for at in times]
            made.kind += [(times[0], ORDINARY | VT), (times[-1] + 0.4, ORDINARY)] * (len(times) > 2)
            while (t := t + rr_s(t)) < times[-1] + 0.4:
                made.p_waves.append((t, 0))
    return made


def atrial_runs(rng: Random) -> Schedule:
    """A slow sinus node, which a focus in the atria keeps overtaking for a few beats."""
    bpm = rng.uniform(28, 65)
    made, rr_s, pr_s, t = Schedule(), sinus_node(rng, bpm, 0.15), usual_pr_s(rng, 70), rng.random()
    fast_s, usual_count = max(0.4, 60 / bpm * rng.uniform(0.33, 0.65)), spread(rng, 1.5, 8)
    ectopic_pr_s = min(pr_s, 0.22) * rng.uniform(0.75, 1.15)
    while t < SPAN_S:
        made.conduct(t, pr_s)
        if rng.random() < 0.8:
            times = t + np.cumsum(fast_s * rng.normal(1, 0.04, rng.geometric(1 / usual_count)))
            for t in times:
                made.conduct(t, ectopic_pr_s, S, 1)
            made.atrial += [(times[0], SVT if len(times) > 1 else SVT | SINUS), (t + 0.5, SINUS)]
        t += rr_s(t) * rng.uniform(1, 1.25)
    return made


def attack(rng: Random) -> Schedule:
    """A tachycardia that starts or stops at once, or lasts throughout."""
    is_ventricular, bpm = rng.random() < 0.4, spread(rng, 50, 100)
    made, rr_s, pr_s, t = Schedule(), sinus_node(rng, bpm, 0.06), usual_pr_s(rng, bpm), rng.random()
    fast_s = 60 / rng.uniform(125 if is_ventricular else max(115, 1.4 * bpm), 265)
    start_s = rng.uniform(-4, 13)
    end_s, jitter = max(start_s, 3) + spread(rng, 3, 40), spread(rng, 0.003, 0.035)
    # The P wave of a re-entry hides in the QRS or follows it. One from the atria looks like a fast sinus rhythm's.
    p_s = rng.choice([np.nan, np.nan, rng.uniform(0.06, 0.13), -rng.uniform(0.1, 0.16)])
    while t < start_s:
        made.conduct(t, pr_s)
        t += rr_s(t)
    t = made.beats[-1][0] + rng.uniform(1, 1.3) * fast_s if made.beats else 0.1
    made.kind += [(t, VT)] * is_ventricular
    made.atrial += [
        (t - 0.1, UNKNOWN if is_ventricular else SVT | SINUS * bool(p_s < 0 and start_s < 4 and end_s > 15))
    ]
    first_s = t
    while t < min(end_s, SPAN_S):
        made.beats.append((t, V if is_ventricular else S if t < first_s + 2 else S | N, is_ventricular))
        made.p_waves += [(t + p_s, 1)] * bool(np.isfinite(p_s) and not is_ventricular)
        t += fast_s * rng.normal(1, jitter)
    made.kind, made.atrial = [*made.kind, (t, ORDINARY)], [*made.atrial, (t, SINUS)]
    t += rng.uniform(0.3, 1.2)
    while t < SPAN_S:
        made.conduct(t, pr_s)
        t += rr_s(t)
    return made


def fibrillation(rng: Random, rr_s: list[float]) -> Schedule:
    """`rr_s` are recorded intervals of atrial fibrillation."""
    times = np.cumsum((np.array(rr_s) * spread(rng, 0.8, 1.5)).clip(0.27))
    wide = rng.random(len(times)) < rng.choice([0, 0, 0.1])
    beats = [(float(at), V if is_wide else N, bool(is_wide)) for at, is_wide in zip(times, wide) if at < SPAN_S]
    return Schedule(beats=beats, atrial=[(0, AF)], fibrillates=True)


def flutter(rng: Random) -> Schedule:
    made = Schedule(atrial=[(0, FLUTTER)], flutter_s=(cycle_s := rng.uniform(0.165, 0.27)))
    ratios = [[2], [2], [3], [4], [4], [2, 4], [2, 3], [2, 2, 2, 3, 4], [2, 3, 4, 5], [3, 4, 6]][rng.integers(10)]
    t, delay_s = rng.random(), 0.035 if len(ratios) > 1 else 0.002
    while t < SPAN_S:
        made.beats.append((t + abs(rng.normal(0, delay_s)), N, False))
        t += cycle_s * rng.choice(ratios)
    return made


def second_degree(rng: Random) -> Schedule:
    made, bpm = Schedule(atrial=[(0, BLOCK_2)]), rng.uniform(52, 115)
    rr_s, pr_s, t = sinus_node(rng, bpm, 0.04), rng.uniform(0.13, 0.24), rng.random()
    lengthening_s, conducted = rng.choice([0, rng.uniform(0.06, 0.22)]), rng.choice([1, 1, 2, 2, 3, 3, 4, 5])
    is_even, dropped = rng.random() < 0.75, 1 + int(conducted == 1 and rng.random() < 0.25)
    while t < SPAN_S:
        count = conducted if is_even else rng.integers(1, conducted + 2)
        for place in range(count + dropped):
            if place < count:
                made.conduct(t, pr_s + lengthening_s * (place / max(count - 1, 1)) ** 0.75)
            else:
                made.p_waves.append((t, 0))
            t += rr_s(t)
    return made


def standstill(rng: Random) -> Schedule:
    """The ventricles stop for some seconds, and the atria go on."""
    made, start_s = sinus(rng, rng.uniform(55, 110)), rng.uniform(4, 12)
    end_s = start_s + rng.uniform(2, 14)
    made.beats = [beat for beat in made.beats if not start_s < beat[0] < end_s]
    made.atrial = [(0, SINUS | BLOCK_2 | BLOCK_3)]
    return made


def apart(rng: Random, made: Schedule, bpm: float, label: int, is_wide: bool, jitter: float) -> Schedule:
    """Adds ventricles that keep a pace of their own."""
    times = rng.random() + np.cumsum(60 / bpm * rng.normal(1, jitter, round(SPAN_S * bpm / 60)))
    made.beats += [(float(at), label, is_wide) for at in times]
    return made


def p_waves_alone(rng: Random, bpm: float) -> list[tuple[float, int]]:
    rr_s, times = sinus_node(rng, bpm, 0.04), [rng.random()]
    while times[-1] < SPAN_S:
        times.append(times[-1] + rr_s(times[-1]))
    return [(at, 0) for at in times]


def third_degree(rng: Random) -> Schedule:
    is_wide = rng.random() < 0.4
    bpm = rng.uniform(24, 46 if is_wide else 72)
    made = Schedule(p_waves_alone(rng, rng.uniform(max(55, 1.12 * bpm), 125)), atrial=[(0, BLOCK_3)])
    return apart(rng, made, bpm, N | V if is_wide else N, is_wide, spread(rng, 0.002, 0.02))


def junctional(rng: Random) -> Schedule:
    """Steady, with no P waves, and yet no fibrillation."""
    return apart(rng, Schedule(), rng.uniform(35, 100), N, False, spread(rng, 0.003, 0.025))


def very_wide(rng: Random) -> Schedule:
    """Complexes that run into their T waves, as in a poisoned or dying heart. They are slow, and no fibrillation."""
    made = Schedule(atrial=[(0, UNKNOWN)], kind=[(0, ORDINARY)])
    return apart(rng, made, rng.uniform(65, 120), UNKNOWN, True, spread(rng, 0.005, 0.08))


def paced(rng: Random) -> Schedule:
    """Without a spike, only very wide complexes that keep time and ignore the atria can be told from a block."""
    has_spikes = rng.random() < 0.45
    if has_spikes and rng.random() < 0.5:
        made = sinus(rng, rng.uniform(55, 105))
        return Schedule(made.p_waves, [(at, PACED, True) for at, *_ in made.beats], has_spikes=True)
    made = Schedule(atrial=[(0, SINUS | AF)], has_spikes=has_spikes, fibrillates=rng.random() < 0.35)
    made.p_waves = [] if made.fibrillates or rng.random() < 0.2 else p_waves_alone(rng, rng.uniform(55, 110))
    return apart(rng, made, rng.uniform(55, 95), PACED, True, spread(rng, 0.0005, 0.025))
