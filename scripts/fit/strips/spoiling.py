"""What electrodes, muscles, amplifiers and converters do to a signal."""

from dataclasses import replace
from functools import cache

import numpy as np
from network import Floats
from records import MITDB_HZ
from scipy.signal import butter, lfilter

from .strip import ANIMAL, NO_ECG, UNSEEN, Random, Strip, spread, wobble


def recorded_noise(noises: Floats, count: int, fs_hz: float, rng: Random) -> Floats:
    """From one of the rows of `noises` or two, played at any speed and in either direction."""

    def one() -> Floats:
        places = np.arange(count) * MITDB_HZ / fs_hz * spread(rng, 0.7, 1.4)
        length = int(places[-1]) + 2
        part = noises[rng.integers(len(noises)), (start := rng.integers(noises.shape[1] - length)) : start + length]
        return np.asarray(rng.choice([1, -1]) * np.interp(places, range(length), part[:: rng.choice([1, -1])]))

    return one() if rng.random() < 0.7 else 0.7 * (one() + one())


@cache
def _design(order: int, log_edge: float, kind: str) -> tuple[Floats, Floats]:
    return butter(order, min(np.exp(log_edge), 0.95), kind)  # type: ignore[no-any-return]


def filtered(x: Floats, edge: float, kind: str, rng: Random) -> Floats:
    """`edge` is a share of the sampling rate. One way, or forward and backward."""
    b, a = _design(int(rng.integers(1, 3)), round(np.log(2 * edge), 1), kind)
    x = lfilter(b, a, x - x[0])
    return np.asarray(lfilter(b, a, x[::-1] - x[-1])[::-1] if rng.random() < 0.4 else x)


def height_of(strip: Strip) -> float:
    """That of the usual QRS complex, or of the usual second and a half."""
    x, reach = strip.x, round(0.06 * strip.fs_hz)
    beats = np.empty(0) if strip.beats is None else strip.beats[(strip.beats > reach) & (strip.beats < len(x) - reach)]
    if len(beats):
        return float(np.median(np.ptp(x[beats.astype(int)[:, None] + np.arange(-reach, reach)], axis=1))) + 1e-9
    block = min(25 * reach, len(x))
    return float(np.median(np.ptp(x[: len(x) // block * block].reshape(-1, block), axis=1))) + 1e-9


def spoiled(strip: Strip, noises: Floats, rng: Random, noisiness: float = 1.0) -> Strip:
    """`noisiness` scales the noise that is added."""
    missing, fs_hz, count = np.isnan(strip.x), strip.fs_hz, len(strip.x)
    if missing.any():
        strip = replace(strip, x=np.interp(range(count), np.flatnonzero(~missing), strip.x[~missing]))
    x, t = (strip.x - np.median(strip.x)) / height_of(strip), np.arange(count) / fs_hz

    def now_and_then(chance: float) -> bool:
        return bool(rng.random() < chance)

    def spell() -> Floats:
        start_s, ramp_s = rng.uniform(-2, t[-1]), spread(rng, 0.02, 1)
        return np.interp(t, start_s + np.cumsum([0, ramp_s, spread(rng, 0.5, 8), ramp_s]), [0, 1, 1, 0])

    if now_and_then(0.12):
        x = x * spread(rng, 0.06, 3) ** spell()
    if strip.beats is not None and now_and_then(0.04):
        # An amplifier is overloaded, and recovers. The beats go on unseen.
        age_s, blind_s = t - rng.uniform(-1, t[-1] - 3), rng.uniform(0.5, 4.5)
        gain = np.where(age_s < 0, 1, ((age_s - blind_s) / spread(rng, 0.2, 4)).clip(0, 1))
        swing = (age_s / spread(rng, 0.01, 0.4)).clip(0, 1) * np.exp(-abs(age_s) / spread(rng, 0.6, 3))
        is_unseen = np.interp(strip.beats, range(count), gain) < 0.03
        strip = replace(strip, classes=np.where(is_unseen, UNSEEN, strip.classes), p_waves=None)
        x = gain * x + rng.choice([1, -1]) * spread(rng, 0.8, 10) * swing + rng.normal(0, 0.003, count) * rng.random()
    if now_and_then(0.35):
        # At 0.35 the noise has the power of the signal.
        size = rng.uniform(0.25, 0.5) if now_and_then(0.45) else spread(rng, 0.02, 0.3)
        size *= noisiness
        x = x + size * recorded_noise(noises, count, fs_hz, rng) * (1.5 * spell() if now_and_then(0.25) else 1)
    for hz, size, chance in ((1, 1.2, 0.3), (8, 0.12, 0.12), (50, 0.1, 0.2), (fs_hz, 0.15, 0.3)):
        if now_and_then(chance):
            noise = wobble(count, min(1, hz * spread(rng, 0.5, 2) / fs_hz), rng)
            x = x + noisiness * spread(rng, size / 20, size) * noise * (2 * spell() if now_and_then(0.25) else 1)
    if now_and_then(0.1):
        x = x + spread(rng, 0.02, 1.5) * np.sin(2 * np.pi * rng.choice([50, 60]) * rng.normal(1, 0.002) * t)
    for _ in range(rng.integers(1, 4) * now_and_then(0.12)):
        # An electrode pops, or a sample goes wild.
        age_s = t - rng.uniform(0, t[-1])
        x = x + rng.normal(0, 2 * noisiness) * (age_s > 0) * np.exp(-abs(age_s) / spread(rng, 0.002, 3))
    is_ecg = not (isinstance(strip.kind, int) and strip.kind in (NO_ECG, ANIMAL))
    if now_and_then(0.25):
        x = filtered(
            x, (spread(rng, 2, 9) if is_ecg and now_and_then(0.15) else spread(rng, 0.3, 2)) / fs_hz, "high", rng
        )
    if now_and_then(0.2):
        x = filtered(x, spread(rng, 16 if is_ecg else 30, 70) / fs_hz, "low", rng)
    if now_and_then(0.05):
        x = x.clip(*np.quantile(x, [rng.uniform(0, 0.03), rng.uniform(0.96, 1)]))
    if now_and_then(0.1):
        x = (x * (levels := spread(rng, 12, 100))).round() / levels
    if now_and_then(0.05):
        missing[(start := rng.integers(count)) : start + int(spread(rng, 0.02, 4) * fs_hz)] = True
    strip = replace(strip, x=np.where(missing, np.nan, x))
    if now_and_then(0.08):
        strip = strip.part(int(rng.integers(count // 2)), int(spread(rng, 1.5, 8) * fs_hz))
    return thinned(strip, int(fs_hz // spread(rng, 90, 200)), rng) if now_and_then(0.25) and fs_hz > 200 else strip


def thinned(strip: Strip, step: int, rng: Random) -> Strip:
    """At a lower rate, with or without a filter against aliasing."""
    x = np.convolve(strip.x, np.ones(step) / step, "same") if rng.random() < 0.7 else strip.x
    kind, atrial = (it if isinstance(it, int) else it[::step] for it in (strip.kind, strip.atrial))
    beats, p_waves = (None if it is None else it / step for it in (strip.beats, strip.p_waves))
    return Strip(x[::step], strip.fs_hz / step, kind, atrial, beats, p_waves, strip.classes)
