"""The parts that a simulated strip is put together from: P waves and QRS-T complexes, recorded or drawn."""

from dataclasses import dataclass, replace

import numpy as np
from network import Floats
from scipy.signal import resample_poly

from .recorded import MARK, P_ONSET, QRS_END, QRS_ONSET, T_END, Record
from .strip import PACED, N, Random, V, bell, spread

FS_HZ = 250


@dataclass
class Complex:
    """From the start of the QRS to the end of the T wave, level at both ends."""

    x: Floats
    # The samples of its QRS, and the interval that its T wave belongs to.
    width: int
    rr_s: float

    def height(self) -> float:
        return float(np.ptp(self.x[: self.width])) + 1e-9

    def scaled(self, height: float) -> "Complex":
        return replace(self, x=self.x * height / self.height())

    def at_interval(self, rr_s: float, power: float) -> Floats:
        """With QT shortened or lengthened as the heart does."""
        count = len(self.x)
        length = max(self.width + 12, round(count * (min(rr_s, 1.6) / self.rr_s) ** power))
        return np.interp(
            np.interp(np.arange(length), [0, self.width, length], [0, self.width, count]), range(count), self.x
        )

    def widened(self, width_s: float, t_share: float = 0.75) -> "Complex":
        """With the T wave turned against the QRS, as when the impulse spreads through muscle."""
        width, qrs = round(width_s * FS_HZ), self.x[: self.width]
        x = np.zeros(width + 70)
        x[:width] = np.interp(np.linspace(0, self.width - 1, width), range(self.width), levelled(qrs))
        x -= t_share * x[:width].mean() * bell(np.arange(len(x), dtype=float), width + 36, 24, 11)
        return Complex(x, width, 0.9)


@dataclass
class Heart:
    """The usual beat of a resting ECG, with a row for each lead."""

    p: Floats
    complex: Floats
    width: int
    rr_s: float

    def seen(self, rng: Random) -> tuple[Floats, Complex]:
        """From one lead, or from between two. The QRS is 1 tall."""
        weights = np.eye(len(self.p))[rng.integers(len(self.p))]
        weights[rng.integers(len(self.p))] += rng.normal(0, 0.4)
        own = Complex(weights @ self.complex, self.width, self.rr_s)
        return weights @ self.p / own.height(), own.scaled(1)


def levelled(x: Floats) -> Floats:
    return np.asarray(x - np.linspace(x[..., 0], x[..., -1], x.shape[-1], axis=-1))


def heart(record: Record) -> Heart | None:
    """`None` unless it has plain P waves, and complexes that end before the next."""
    if record.waves is None or record.strip.p_waves is None or not len(record.strip.p_waves) or len(record.waves) < 6:
        return None
    waves = record.waves[1:-1] * FS_HZ / record.strip.fs_hz
    if np.isnan(waves).all(axis=0).any():
        return None
    offsets = np.nanmedian(waves - waves[:, :1], axis=0)
    rr = float(np.median(np.diff(waves[:, MARK])))
    if not (offsets[T_END] - offsets[P_ONSET] + 8 < rr and offsets[QRS_END] > offsets[QRS_ONSET]):
        return None
    p_onset, onset, end, t_end = offsets[1:].round().astype(int) + np.array([-2, -2, 1, 6])
    leads = resample_poly(record.leads, FS_HZ, round(record.strip.fs_hz), axis=1, padtype="line")
    places = (waves[:, :1].round().astype(int) + np.arange(p_onset, t_end)).clip(0, leads.shape[1] - 1)
    usual = leads[:, places].mean(axis=1)
    p_wave = levelled(usual[:, : max(min(32, onset - p_onset), 8)])
    return Heart(p_wave, levelled(usual[:, onset - p_onset :]), end - onset, rr / FS_HZ)


def ventricular_beats(record: Record, rng: Random) -> list[Complex]:
    """A few of those that stand clear of their neighbours, in each lead."""
    beats, fs_hz = record.strip.beats, record.strip.fs_hz
    if beats is None or isinstance(record.strip.classes, int):
        return []
    rr_s, classes = np.diff(beats) / fs_hz, record.strip.classes
    clear = beats[1:-1][(classes[1:-1] == V) & (classes[:-2] == N) & (rr_s[:-1] > 0.48) & (rr_s[1:] > 0.7)]
    times = np.arange(-0.09, 0.46, 1 / FS_HZ) * fs_hz
    marks = rng.permutation(clear)[: 1 if record.waves is not None else 6]
    cuts = (np.interp(at + times, range(len(x)), x) for at in marks for x in record.leads)
    return [Complex(levelled(it), 46, 0.85).scaled(1) for it in cuts]


def paced_beats(record: Record) -> list[Complex]:
    """One in each lead, with its spike if it shows one."""
    beats, fs_hz = record.strip.beats, record.strip.fs_hz
    paced = [] if beats is None else beats[np.broadcast_to(record.strip.classes, beats.shape) == PACED][1:2]
    cuts = (
        np.interp(at + np.arange(-0.15, 0.47, 1 / FS_HZ) * fs_hz, range(len(x)), x)
        for at in paced
        for x in record.leads
    )
    return [Complex(levelled(it), 72, 0.85).scaled(1) for it in cuts]


def drawn_p(rng: Random) -> Floats:
    t, width_s = np.arange(-20, 20) / FS_HZ, rng.uniform(0.014, 0.028)
    return levelled(bell(t, 0, width_s) + rng.choice([0, 0, -1]) * rng.random() * bell(t, 0.035, 0.015))


def drawn(rng: Random) -> tuple[Floats, Complex]:
    """From bell curves or straight lines, as courses and simulators draw a beat."""
    t, width_s = np.arange(round(rng.uniform(0.4, 0.5) * FS_HZ)) / FS_HZ, rng.uniform(0.006, 0.014)
    q, s, peak_s = rng.uniform(0, 0.25), spread(rng, 0.05, 0.9), 5 * width_s
    if rng.random() < 0.85:
        x = bell(t, peak_s, width_s) - q * bell(t, 0.5 * peak_s, width_s * 0.8) - s * bell(t, 1.5 * peak_s, width_s)
    else:
        x = np.interp(t, peak_s * np.array([0.2, 0.5, 1, 1.5, 1.9]), [0, -q, 1, -s, 0])
    fall_s = rng.uniform(0.028, 0.06)
    x += (
        rng.uniform(0.08, 0.5)
        * rng.choice([1, 1, 1, -1])
        * bell(t, t[-1] - 2.8 * fall_s, rng.uniform(0.04, 0.07), fall_s)
    )
    return rng.uniform(0.06, 0.25) * drawn_p(rng), Complex(levelled(x), round(2 * peak_s * FS_HZ), 0.9).scaled(1)
