"""Synthetic signals that are no ECG, though many have a beat."""

from collections.abc import Callable

import numpy as np
from network import Floats
from scipy.signal import lfilter

from .strip import LENGTH_S, NO_ECG, Random, Strip, bell, spread, wobble


def cycles(t: Floats, hz: float, rng: Random) -> Floats:
    """How many have passed at each time, at a rate that is exact or strays."""
    unrest = rng.choice([0, 0.01, 0.04, 0.15])
    return np.asarray(np.cumsum(hz * (1 + unrest * wobble(len(t), hz * t[1], rng))) * t[1] + rng.random())


def varied(turns: Floats, most: float, rng: Random) -> Floats:
    """A size for each cycle."""
    return np.asarray(np.exp(rng.normal(0, most * rng.random(), int(turns.max()) + 2))[turns.astype(int)])


def decayed(x: Floats, samples: float) -> Floats:
    return np.asarray(lfilter([1 / samples], [1, -np.exp(-1 / samples)], x - x.mean()))


def generator(t: Floats, rng: Random) -> Floats:
    turns = spread(rng, 0.3, 25) * t * (1 + t * rng.choice([0, 0, 0, 0.1])) + rng.random()
    phase, duty = turns % 1, rng.uniform(0.1, 0.9)
    sines = np.sin(2 * np.pi * turns) + spread(rng, 0.01, 1) * np.sin(2 * np.pi * t * spread(rng, 0.2, 70))
    tone = np.sin(2 * np.pi * t * rng.choice([50, 60, 49.9, 60.1, rng.uniform(14, 120)]) + 1)
    waves = [phase < 0.5, phase < duty, phase, abs(phase - 0.5), np.sin(2 * np.pi * turns), sines, tone]
    return np.asarray(waves[rng.integers(len(waves))], float)


def triggers(t: Floats, rng: Random) -> Floats:
    """Pulses with square edges, or steps between a few levels."""
    times = np.cumsum(spread(rng, 0.25, 2.5) * np.exp(rng.normal(0, rng.choice([0, 0.02, 0.4]), 80))) - 1
    last = np.searchsorted(times, t)
    if rng.random() < 0.25:
        return np.asarray(rng.integers(rng.integers(2, 9), size=81)[last], float)
    return np.asarray(t - np.r_[-9, times][last] < max(spread(rng, 0.003, 0.3), 1.01 * t[1]), float)


def drums(t: Floats, rng: Random) -> Floats:
    """A low tone that falls and dies away, with a hiss or a held note between."""
    hz = rng.uniform(0.8, 3.4)
    turns = cycles(t, hz, rng)
    age_s, pitch_hz = turns % 1 / hz, spread(rng, 25, 140)
    sweep = rng.uniform(0, 5) * (1 - np.exp(-age_s / rng.uniform(0.01, 0.05))) * rng.integers(2)
    kick = np.sin(2 * np.pi * (pitch_hz * age_s + sweep)) * np.exp(-age_s / spread(rng, 0.015, 0.2))
    hiss = rng.normal(0, spread(rng, 0.01, 0.5), len(t)) * np.exp(-((turns + 0.5) % 1) / hz / 0.04)
    return np.asarray(
        kick * varied(turns, 0.3, rng) + hiss + spread(rng, 0.003, 0.3) * np.sin(t * spread(rng, 300, 3000))
    )


def bursts(t: Floats, rng: Random) -> Floats:
    """Of muscle, or of sound."""
    turns = cycles(t, spread(rng, 0.2, 3), rng)
    size = bell(turns % 1, 0.4, spread(rng, 0.03, 0.2)) * varied(turns, 0.6, rng) + spread(rng, 0.01, 0.3)
    return np.asarray(size * np.diff(wobble(len(t) + 1, min(1, spread(rng, 40, 400) * t[1]), rng)))


def bumps(t: Floats, rng: Random) -> Floats:
    """Slow swings that stand alone, as blinks, gasps and swallows give."""
    hz = spread(rng, 0.2, 1.6)
    turns = cycles(t, hz, rng)
    age_s, wave = (turns % 1 - 0.3) / hz, np.zeros(len(t))
    for at_s in np.cumsum(rng.uniform(0.1, 0.35, rng.integers(1, 3))) - 0.2:
        wave += rng.normal() * np.exp(
            -(abs((age_s - at_s) / np.where(age_s < at_s, *rng.uniform(0.04, 0.2, 2))) ** rng.uniform(1, 2))
        )
    return np.asarray(wave * varied(turns, 0.3, rng))


def steps_taken(t: Floats, rng: Random) -> Floats:
    """An accelerometer on someone who walks or runs."""
    turns = cycles(t, rng.uniform(0.8, 3.2), rng)
    wave = sum(
        rng.random() ** power / (1 + power) * np.sin(2 * np.pi * (1 + power) * turns + rng.uniform(0, 7))
        for power in range(4)
    )
    jolt = rng.choice([0, 2]) * rng.random() * np.exp(-(turns % 1) * 12) * np.sin(turns % 1 * rng.uniform(25, 70))
    return np.asarray(
        (wave + jolt + 0.3 * rng.random() * np.sin(np.pi * turns)) * (1 + 0.1 * wobble(len(t), t[1], rng))
    )


def pulse_wave(t: Floats, rng: Random) -> Floats:
    """Like blood pressure or a plethysmogram: a quick rise, a slow fall, and a second, smaller wave on it."""
    rr_s = 60 / rng.uniform(45, 160) * np.exp(rng.normal(0, rng.choice([0.01, 0.03, 0.2]), 60))
    times = np.cumsum(rr_s) - 3
    last = np.searchsorted(times, t).clip(1) - 1
    age_s, rise_s = t - times[last], rng.uniform(0.022, 0.075)
    inflow = bell(age_s, 3 * rise_s, rise_s, rise_s * rng.uniform(1, 2))
    inflow += rng.uniform(0, 0.5) * bell(age_s, 3 * rise_s + rng.uniform(0.16, 0.33), rng.uniform(0.03, 0.08))
    flow = decayed(inflow * (rr_s / rr_s.mean() * rng.normal(1, 0.06, 60))[last], 0.012 / t[1])
    wave = decayed(flow, spread(rng, 0.08, 0.8) / t[1])
    wave = wave / wave.std() + rng.uniform(0, 1.5) * flow / flow.std()
    return np.asarray(wave - decayed(wave, spread(rng, 0.15, 5) / t[1]) + 0.4 * rng.random() * breathing(t, rng, 0))


def breathing(t: Floats, rng: Random, most_ripple: float = 0.3) -> Floats:
    """Free or on a ventilator, with the ripple of the heart on it."""
    turns = cycles(t, spread(rng, 0.12, 0.9), rng)
    drawn = (turns % 1 < rng.uniform(0.2, 0.5)) * varied(turns, 0.4, rng)
    wave = decayed(decayed(drawn, spread(rng, 0.05, 0.8) / t[1]), spread(rng, 0.02, 0.4) / t[1])
    wave = np.gradient(wave) if rng.random() < 0.15 else wave
    beats = 2 * np.pi * cycles(t, rng.uniform(0.9, 2.2), rng)
    ripple = (
        most_ripple * rng.random() ** 2 * (np.sin(beats) + rng.random() * 0.6 * np.sin(2 * beats + rng.uniform(0, 7)))
    )
    return np.asarray(wave / (wave.std() + 1e-9) + ripple)


def coloured(t: Floats, rng: Random) -> Floats:
    """Noise of any slope, at times with a rhythm in it, as in an EEG."""
    hz = np.fft.rfftfreq(len(t), t[1])
    sizes = (0.2 + hz) ** -max(0, rng.uniform(-0.5, 1.6)) * (
        1 + rng.choice([0, 0, 8]) * bell(hz, rng.uniform(8, 24), 1)
    )
    return np.fft.irfft(sizes * np.fft.rfft(rng.normal(size=len(t))), len(t))


MAKERS: dict[Callable[[Floats, Random], Floats], float] = {
    generator: 0.15,
    triggers: 0.1,
    drums: 0.1,
    bursts: 0.08,
    bumps: 0.06,
    steps_taken: 0.06,
    pulse_wave: 0.23,
    breathing: 0.12,
    coloured: 0.1,
}


def impostor(rng: Random) -> Strip:
    maker = list(MAKERS)[rng.choice(len(MAKERS), p=list(MAKERS.values()))]
    fs_hz = float(rng.choice([500, 1000] if maker in (drums, bursts) else [100, 125, 250, 360, 500]))
    t = np.arange(LENGTH_S * fs_hz) / fs_hz
    x = maker(t, rng)
    if maker in (pulse_wave, breathing):
        # A monitor keeps such a wave in few levels, at a low rate and within its range.
        x = x.clip(*np.quantile(x, [rng.random() ** 3 / 4, 1 - rng.random() ** 3 / 4])) if rng.random() < 0.3 else x
        if rng.random() < 0.5:
            step, level = round(fs_hz / spread(rng, 25, 100)), np.ptp(x) / spread(rng, 25, 1000)
            x = np.interp(t, t[::step], (x[::step] / level).round())
    x = x / (np.ptp(x) + 1e-9) + rng.normal(0, spread(rng, 1e-4, 0.04), len(t)) * (rng.random() < 0.7)
    return Strip(x, fs_hz, NO_ECG, beats=np.empty(0), p_waves=np.empty(0))
