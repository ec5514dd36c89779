"""The labelled signals that the screening model is fitted on."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import records
import wfdb
from network import Floats, Integers
from records import MITDB_HZ, NOISE_SAMPLES
from scipy import signal

ORDINARY, VF, VT, NO_ECG, NOISY_ECG, UNKNOWN = range(6)
KIND_OF = {"VF": VF, "VFIB": VF, "VFL": VF, "VT": VT, "NOISE": NOISY_ECG}


@dataclass
class Signal:
    source: str
    # Signals of one patient stay together in cross-validation.
    patient: str
    x: Floats
    fs_hz: float
    # For each sample, or for all.
    labels: Integers | int


def read(record: Path, lead: int = 0) -> tuple[Floats, float]:
    leads, fs_hz = records.read(record)
    return leads[lead], fs_hz


def rhythms(record: Path, count: int) -> Integers:
    marks = wfdb.rdann(str(record), "atr")
    named, bracketed = np.zeros(count, np.int64), np.zeros(count, bool)
    for at, symbol, note in zip(marks.sample, marks.symbol, marks.aux_note, strict=True):
        if symbol == "+":
            named[at:] = KIND_OF.get(note.strip("(\0 "), ORDINARY)
        elif symbol in "[]":
            bracketed[at:] = symbol == "["
    return np.where(bracketed, VF, named)


def malignant(data: Path) -> Iterator[Signal]:
    """Each record as it is, and played a little slower and faster."""
    for header in sorted([*data.glob("cudb/*.hea"), *data.glob("vfdb/*.hea")]):
        x, fs_hz = read(header.with_suffix(""))
        labels = rhythms(header.with_suffix(""), len(x))
        yield Signal(header.parent.name, header.stem, x, fs_hz, labels)
        # Sped up, a wide rhythm can become a tachycardia; slowed down, a tachycardia can cease to be one.
        for pace, changed in ((0.88, VT), (1.15, ORDINARY)):
            yield Signal("repaced", header.stem, x, pace * fs_hz, np.where(labels == changed, UNKNOWN, labels))


def spliced(x: Floats, beats: Integers, bpm: float, rng: np.random.Generator) -> Floats:
    """Twelve synthetic seconds at `bpm`, summed from real beats whose T waves come sooner, as at that rate."""
    before, after = round(0.12 * MITDB_HZ), round(0.45 * MITDB_HZ)
    offsets = np.arange(-before, after)
    core = rng.uniform(0.06, 0.1) * MITDB_HZ
    source = np.where(offsets > core, core + (offsets - core) * max(1.0, bpm / rng.uniform(100, 170)), offsets)
    taper = np.interp(source, [-before, -0.7 * before, 0.8 * after, after], [0, 1, 1, 0])
    times = np.cumsum(60 * MITDB_HZ / bpm * rng.normal(1, rng.choice([0.005, 0.02, 0.05]), round(bpm / 4)))
    out = rng.normal(0, rng.uniform(0.002, 0.02), 20 * MITDB_HZ)
    model = rng.choice(beats)
    for at in times.astype(int) + before:
        shape = np.interp(source, offsets, x[model + offsets])
        out[at + offsets] += (shape - shape[:10].mean()) * taper * rng.normal(1, 0.05)
    return out[MITDB_HZ : 13 * MITDB_HZ]


def with_standstills(x: Floats, rng: np.random.Generator) -> Floats:
    """Synthetic pauses in which only the atria go on, fluttering or fibrillating."""
    out, height = x.copy(), np.median(np.ptp(x.reshape(-1, 2 * MITDB_HZ), axis=1))
    for start in range(6 * MITDB_HZ, len(x) - 10 * MITDB_HZ, 20 * MITDB_HZ):
        count = round(rng.uniform(3, 8) * MITDB_HZ)
        phase = 2 * np.pi * np.cumsum(rng.normal(rng.uniform(4, 7), rng.uniform(0, 20), count)) / MITDB_HZ
        waves = rng.uniform(0.01, 0.06) * (np.sin(phase) + rng.uniform(0, 0.5) * np.sin(2 * phase))
        baseline = np.linspace(x[start], x[start + count], count)
        out[start : start + count] = baseline + height * (waves + rng.normal(0, 0.004, count))
    return out


def arrhythmias(data: Path, noises: list[Floats], rng: np.random.Generator) -> Iterator[Signal]:
    for record in records.ds1(data):
        name, leads = record.name, records.read(record)[0]
        labels = rhythms(record, len(leads[0]))
        yield Signal("mitdb", name, leads[0], MITDB_HZ, labels)
        marks = wfdb.rdann(str(record), "atr")
        inner, symbols = marks.sample[5:-5], np.array(marks.symbol[5:-5])
        for x in leads:
            for pace in (0.7, 1.0, 1.2):
                part = slice(start := rng.integers(len(x) - 40_000), start + 40_000)
                yield Signal("other leads", name, x[part], pace * MITDB_HZ, labels[part])
            for symbol, kind, bpm in (("N", ORDINARY, (110, 240)), ("V", VT, (125, 220))):
                for _ in range(10 if (symbols == symbol).sum() > 40 else 0):
                    fast = spliced(x, inner[symbols == symbol], rng.uniform(*bpm), rng)
                    yield Signal("spliced", name, fast, MITDB_HZ, kind)
        if not labels[: 80 * MITDB_HZ].any():
            yield Signal("standstills", name, with_standstills(leads[0][: 80 * MITDB_HZ], rng), MITDB_HZ, ORDINARY)
        for noise in noises:
            for snr_db in (-3, 0, 6):
                part = slice(start := rng.integers(NOISE_SAMPLES - 15_000), start + 15_000)
                height = records.qrs_height(leads[0], inner, MITDB_HZ)
                gain = np.sqrt(height**2 / 8 / noise.reshape(-1, MITDB_HZ).var(1).mean() / 10 ** (snr_db / 10))
                yield Signal("with noise", name, leads[0][part] + gain * noise[part], MITDB_HZ, labels[part])


def strips(data: Path) -> Iterator[Signal]:
    for record in records.ludb(data):
        leads, fs_hz = records.read(record)
        yield from (Signal("strips", f"ludb {record.name}", x, fs_hz, ORDINARY) for x in leads[[1, 2, 6, 8]])
    for record, label in records.hand_held(data):
        yield Signal("strips", record.name, *read(record), NOISY_ECG if label == "~" else ORDINARY)
    for number, (record, labels, _) in enumerate(records.resting(data)):
        if "normal" not in labels:
            leads, fs_hz = records.read(record)
            # Wide complexes are the ones that are taken for ventricular rhythms, so all their leads are shown.
            for x in leads if labels & {"paced", "lbbb", "rbbb"} else leads[[number % len(leads)]]:
                yield Signal("resting", record.name, x, fs_hz, ORDINARY)


def pulse_wave(t: Floats, rng: np.random.Generator) -> Floats:
    """Like blood pressure or a plethysmogram: a quick rise, a slow fall, and a second, smaller wave on it."""
    rr_s = 60 / rng.uniform(45, 150)
    rise_s, fall_s = rng.uniform(0.025, 0.06), rng.uniform(0.15, 0.7)
    echo, delay_s = rng.uniform(0, 0.4), rng.uniform(0.18, 0.35)
    times = np.cumsum(rr_s * rng.normal(1, rng.choice([0.01, 0.03, 0.12]), 60)) - 3
    ages = t[:, None] - times
    inflow = np.exp(-0.5 * (ages / rise_s) ** 2) + echo * np.exp(-0.5 * ((ages - delay_s) / (1.3 * rise_s)) ** 2)
    flow = inflow @ rng.normal(1, 0.07, len(times))
    wave: Floats = signal.lfilter([1], [1, -np.exp(-t[1] / fall_s)], flow - flow.mean())
    return np.asarray(wave + rng.uniform(0, 1.2) * wave.std() / flow.std() * flow)


def impostors(rng: np.random.Generator) -> Iterator[Signal]:
    """Synthetic tones, noises, pulse waves and breathing."""
    for index in range(900):
        fs_hz = float(rng.choice([100, 125, 250, 360]))
        t = np.arange(round(12 * fs_hz)) / fs_hz
        white = rng.normal(size=len(t))
        phase = 2 * np.pi * t * np.exp(rng.uniform(np.log(0.7), np.log(14)))
        spectrum = np.fft.rfft(rng.normal(size=len(t)))
        breath = 2 * np.pi * np.cumsum(rng.uniform(0.15, 0.7) + white) / fs_hz
        makers = [
            np.sin(phase),
            np.sin(phase),
            np.sin(2 * np.pi * rng.choice([50, 60, 49.9, 60.1, rng.uniform(14, 45)]) * t + 1),
            np.fft.irfft(spectrum / (1 + np.arange(len(spectrum))) ** rng.uniform(0, 1.3), len(t)),
            np.sin(breath) + rng.uniform(0, 0.4) * np.sin(2 * breath + rng.uniform(0, 6)),
        ]
        x = makers[index % 9] if index % 9 < len(makers) else pulse_wave(t, rng)
        noisy = x / x.std() + white * 10 ** rng.uniform(-3.5, -0.8 if index % 9 < len(makers) else -1.3)
        yield Signal("impostors", f"impostor {index}", noisy, fs_hz, NO_ECG)


def other_channels(data: Path) -> Iterator[Signal]:
    """Recorded pressures, plethysmograms and breathing. The last 90 s of a103l are kept for testing."""
    for name in ("wfdb/041s01", "wfdb/041s02", "mat/a103l"):
        record = wfdb.rdrecord(str(data / "files" / name))
        for label, x in zip(record.sig_name, record.p_signal[:60_000].T, strict=True):
            for pace in (0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2) if label in ("ABP", "PAP", "PLETH", "RESP") else ():
                yield Signal("not ECG", name[:9], x, pace * record.fs, NO_ECG)


def drawn_tachycardias() -> Iterator[Signal]:
    """Synthetic, from bell curves, and alike in all but the width of the QRS."""
    rng, t = np.random.default_rng(2), np.arange(10 * MITDB_HZ) / MITDB_HZ
    for index in range(300):
        kind, width_s = (VT, rng.uniform(0.021, 0.04)) if index % 2 else (ORDINARY, rng.uniform(0.007, 0.013))
        rr_s = 60 / rng.uniform(130, 220)
        ages = t[:, None] - np.cumsum(rr_s * rng.normal(1, rng.uniform(0, 0.04), 45)) + 1
        s_wave = (-rng.uniform(0, 0.5), 2.6 * width_s, 0.8 * width_s)
        t_wave = (rng.uniform(-0.5, 0.1 if kind == VT else 0.5), rng.uniform(0.26, 0.32) * rr_s**0.5, 0.04)
        waves = ((1, 0, width_s), s_wave, t_wave)
        x = sum(height * np.exp(-0.5 * ((ages - at) / width) ** 2).sum(1) for height, at, width in waves)
        yield Signal("drawn", f"drawn {index}", x + rng.normal(0, rng.uniform(0, 0.03), len(t)), MITDB_HZ, kind)


def signals(data: Path) -> Iterator[Signal]:
    rng = np.random.default_rng(1)
    noises = [channel for noise in records.noises(data) for channel in noise]
    yield from malignant(data)
    yield from arrhythmias(data, noises, rng)
    yield from strips(data)
    yield from other_channels(data)
    yield from drawn_tachycardias()
    yield from impostors(rng)
    for noise in noises:
        for index, part in enumerate(np.split(noise, 10)):
            for pace in (0.85, 1.0, 1.2):
                yield Signal("noise", f"noise {index}", part, pace * MITDB_HZ, NO_ECG)
