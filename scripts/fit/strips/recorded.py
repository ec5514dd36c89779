"""Records of patients, and strips cut from them in any mixture of their leads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import product
import records
import wfdb
from network import Floats, Integers
from scipy.ndimage import median_filter

from .strip import AF, FLUTTER, LENGTH_S, NO_ECG, ORDINARY, PACED, SINUS, SVT, UNKNOWN, VF, VT, N, Random, S, Strip, V

CLASS_OF = {
    symbol: label
    for label, symbols in {N: "NLRBej", S: "AaJSn", V: "VEr", N | V: "F", UNKNOWN: "/fQ?"}.items()
    for symbol in symbols
}
KIND_OF = {"VF": VF, "VFIB": VF, "VFL": VF, "VT": VT, "NOISE": ORDINARY | NO_ECG, "ASYS": ORDINARY | NO_ECG}
# A lead of a long record may show no flutter waves.
ATRIAL_OF = {"AFIB": AF, "AFL": FLUTTER | AF, "SVTA": SVT, "VT": UNKNOWN, "VFL": UNKNOWN}
MARK, P_ONSET, QRS_ONSET, QRS_END, T_END = range(5)
# From the onset of a P wave to its middle.
HALF_P_S = 0.05


@dataclass
class Record:
    source: str
    patient: str
    leads: Floats
    # Its labels, on the first lead.
    strip: Strip
    # The samples around which half of its strips are cut.
    events: Floats
    # Of a resting ECG: for each beat, a column for each of the names above, in samples or NaN.
    waves: Floats | None = None

    def drawn(self, rng: Random, pace: float = 1.0, is_mixed: bool = True) -> Strip:
        """Played `pace` times as fast."""
        count = round(LENGTH_S * pace * self.strip.fs_hz)
        centre = rng.choice(self.events) if len(self.events) and rng.random() < 0.5 else None
        start = int(rng.integers(len(self.strip.x)) - count // 2 if centre is None else centre - rng.integers(count))
        start = max(0, min(start, len(self.strip.x) - count))
        leads, strip = self.leads[:, start : start + count], self.strip.part(start, count)
        first = int(rng.integers(len(leads)))
        weights = np.eye(len(leads))[first]
        if is_mixed and len(leads) > 1 and rng.random() < 0.45:
            second = (first + int(rng.integers(1, len(leads)))) % len(leads)
            weights[second] = np.tan(rng.uniform(-0.8, 0.8))
            if strip.beats is not None and rng.random() < 0.25:
                weights[[first, second]] = across_beats(leads[[first, second]], strip) + rng.normal(0, 0.08, 2)
        # Flutter waves show in II and V1.
        if self.waves is not None and strip.atrial == FLUTTER and first not in (1, 2):
            strip = replace(strip, atrial=FLUTTER | AF | SVT)
        return replace(strip, x=weights @ leads, fs_hz=pace * strip.fs_hz)


def across_beats(two: Floats, strip: Strip) -> Floats:
    """The mixture of two leads in which the normal beats are smallest."""
    assert strip.beats is not None
    reach = round(0.05 * strip.fs_hz)
    normal = strip.beats[(strip.classes == N) & (strip.beats > reach) & (strip.beats < two.shape[1] - reach - 1)]
    slopes = np.nan_to_num(np.diff(two)[:, (normal[:, None] + np.arange(-reach, reach)).ravel().astype(int)])
    return np.asarray(np.linalg.eigh(slopes @ slopes.T)[1][:, 0])


def noted(notes: wfdb.Annotation, count: int, labels: dict[str, int], otherwise: int) -> Integers:
    named = np.full(count, otherwise, np.int8)
    for at, symbol, note in zip(notes.sample, notes.symbol, notes.aux_note, strict=True):
        if symbol == "+":
            named[at:] = labels.get(note.strip("(\0 "), otherwise)
    return named  # type: ignore[return-value]


def annotated(path: Path) -> Record:
    """A long record with its cardiologists' labels."""
    (leads, fs_hz), notes, source = records.read(path), wfdb.rdann(str(path), "atr"), path.parent.name
    count = leads.shape[1]
    marks = np.array([(at, CLASS_OF[it]) for at, it in zip(notes.sample, notes.symbol) if it in CLASS_OF], np.int64)
    beats, classes = marks.reshape(-1, 2).T
    kind, atrial = noted(notes, count, KIND_OF, ORDINARY), noted(notes, count, ATRIAL_OF, SINUS)
    if source != "vfdb":
        # Only this database tells a sustained VT from a short or slow one.
        rr_s = np.interp(np.arange(count), beats[1:], median_filter(np.diff(beats), 3)) / fs_hz
        is_ventricular = source == "cudb" or np.interp(np.arange(count), beats, classes == V) > 0.9
        kind[(kind == VT) | (rr_s < 0.55) & is_ventricular] = ORDINARY | VT
    if source == "svdb":
        atrial = from_beats(beats, classes, count, fs_hz)
    brackets = [at for at, symbol in zip(notes.sample, notes.symbol) if symbol in "[]"]
    for start, end in zip(brackets[::2], [*brackets[1::2], count]):
        kind[start:end], atrial[start:end] = VF, UNKNOWN
    is_rare = np.isin(kind, [VF, VT]) if source in ("cudb", "vfdb") else atrial == SVT
    events = np.r_[beats[classes != N], np.flatnonzero(is_rare)[:: round(fs_hz)]].astype(float)
    if source in ("cudb", "vfdb"):
        return Record(source, path.name, leads, Strip(leads[0], fs_hz, kind), events)
    return Record(
        source, path.name, leads, Strip(leads[0], fs_hz, kind, atrial, beats.astype(float), None, classes), events
    )


def from_beats(beats: Integers, classes: Integers, count: int, fs_hz: float) -> Integers:
    """For a database with no rhythm labels: runs of S are atrial runs, and irregular normal beats could be anything."""
    rr_s = np.diff(beats, prepend=0) / fs_hz
    is_normal = (classes == N) & (np.roll(classes, 1) == N) & (np.roll(classes, 2) == N)
    unrest = median_filter(abs(np.log(rr_s.clip(0.1) / np.roll(rr_s, 1).clip(0.1))) * is_normal, 15)
    is_early = classes == S
    in_run = np.convolve(np.convolve(is_early, np.ones(3), "same") > 2, np.ones(3), "same") > 0
    labels = np.select([in_run, unrest > 0.08], [SVT, UNKNOWN], SINUS)
    return np.asarray(labels[np.searchsorted((beats[1:] + beats[:-1]) / 2, np.arange(count))], np.int8)


def agreed_waves(leads: Floats, fs_hz: float) -> Floats:
    """The beats that the product's first pass finds in most leads, with the medians of their boundaries."""
    rows = np.vstack([product.ask("first_pass", fs_hz, x)[0] for x in leads])
    rows = rows[np.argsort(rows[:, MARK])]
    groups = np.split(rows, np.flatnonzero(np.diff(rows[:, MARK]) > 0.1 * fs_hz) + 1)

    def middle(column: Floats) -> float:
        known = column[np.isfinite(column)]
        return float(np.median(known)) if len(known) >= 0.35 * len(leads) else np.nan

    return np.array([list(map(middle, it.T)) for it in groups if len(it) >= 0.5 * len(leads)]).reshape(-1, 5)


def resting(path: Path, patient: str, atrial: int, ectopy: int) -> Record:
    """`ectopy` has the bits of the classes that it holds beside N. Its beats and P waves are model-labelled."""
    leads, fs_hz = records.read(path)
    leads = leads[[0, 1, 6, 7, 8, 9, 10, 11]] if len(leads) == 12 else leads
    waves = agreed_waves(leads, fs_hz)
    beats = waves[:, MARK]
    classes = np.full(len(beats), N | ectopy)
    rr = np.diff(beats, prepend=np.nan)
    if ectopy & PACED:
        is_steady = abs(rr / np.nanmedian(rr) - 1) < 0.04
        classes[is_steady & (is_steady.mean() > 0.5)] = PACED
    elif ectopy and len(beats) > 4:
        reach = round(0.08 * fs_hz)
        shapes = np.diff(leads[:, (beats[:, None].astype(int) + np.arange(-reach, reach)).clip(0, leads.shape[1] - 1)])
        shapes = shapes.transpose(1, 0, 2).reshape(len(beats), -1)
        likeness = np.corrcoef(shapes, np.median(shapes, axis=0))[-1, :-1]
        share = rr / np.nanmedian(rr[1:-1] + rr[2:]) * 2
        classes[(likeness > 0.8) & ((share > 0.94) | (atrial != SINUS))] = N
        classes[(likeness > 0.8) & (share < 0.85) & (atrial == SINUS) & bool(ectopy & S)] = S
        classes[(likeness < 0.4) & (share < 0.9) & bool(ectopy & V)] = V
    p_waves = None
    pr = np.nan_to_num(beats - waves[:, P_ONSET], nan=-1.0)[1:]
    if atrial == AF:
        p_waves = np.empty(0)
    elif atrial == SINUS and not ectopy and len(pr) and np.mean(pr > 0) > 0.8:
        p_waves = beats - np.median(pr[pr > 0]) + HALF_P_S * fs_hz
    strip = Strip(leads[0], fs_hz, ORDINARY, atrial, beats, p_waves, classes)
    return Record("resting", patient, leads, strip, np.empty(0), waves)


def resting_ecgs(data: Path) -> Iterator[Record]:
    for path, labels, unsure, codes in records.resting(data):
        # Chapman-Shaoxing's code for flutter is AF.
        atrial = FLUTTER if codes & {"AF", "AFLT"} else AF if "af_or_flutter" in labels else SINUS
        ectopy = sum(bit for name, bit in (("pac", S), ("pvc", V)) if name in labels | unsure)
        atrial = UNKNOWN if "af_or_flutter" in unsure else atrial
        yield resting(path, path.name, atrial, ectopy | PACED * ("paced" in labels))
    for path in records.ludb(data):
        remarks = path.with_suffix(".hea").read_text().lower()
        words = (("atrial extrasystole", S), ("ventricular extrasystole", V), ("ventricular pacing", PACED))
        ectopy = sum(bit for word, bit in words if word in remarks)
        atrial = AF if "fibrillation" in remarks else FLUTTER if "flutter" in remarks else SINUS
        yield resting(
            path, f"ludb {path.name}", UNKNOWN if ectopy & PACED or "iii degree" in remarks else atrial, ectopy
        )


def hand_held(data: Path) -> Iterator[Record]:
    for path, label in records.hand_held(data):
        leads, fs_hz = records.read(path)
        atrial = {"A": AF, "N": SINUS}.get(label, SINUS | SVT)
        strip = Strip(leads[0], fs_hz, ORDINARY | NO_ECG if label == "~" else ORDINARY, atrial)
        yield Record("hand-held", path.name, leads, strip, np.empty(0))


def other_channels(data: Path) -> Iterator[Record]:
    """Recorded pressures, plethysmograms and breathing. The last 90 s of a103l are kept for testing."""
    for name in ("wfdb/041s01", "wfdb/041s02", "wfdb/v102s", "mat/a103l"):
        found = wfdb.rdrecord(str(data / "files" / name))
        for label, x in zip(found.sig_name, found.p_signal[:60_000].T, strict=True):
            if label in ("ABP", "PAP", "PLETH", "RESP"):
                strip = Strip(x, float(found.fs), NO_ECG, beats=np.empty(0), p_waves=np.empty(0))
                yield Record("other channels", name[:9], x[None], strip, np.empty(0))


def read_all(data: Path) -> list[Record]:
    malignant = sorted(path.with_suffix("") for name in ("cudb", "vfdb") for path in data.glob(f"{name}/*.hea"))
    long = map(annotated, [*records.ds1(data), *records.svdb(data), *malignant])
    return [*long, *resting_ecgs(data), *hand_held(data), *other_channels(data)]
