"""Filter designs and outputs."""

from collections.abc import Iterator

import numpy as np
from cases import Case, Signal, probe, rounded, write
from scipy import signal

# Longer than two of the blocks in which a filter runs. Every 61st output is kept, the first and last among them.
FILTER_INPUT_LEN = 1221
FILTER_STRIDE = 61


def butterworth_cases() -> Iterator[Case]:
    x = probe(FILTER_INPUT_LEN)
    designs: list[tuple[int, str, list[float], float]] = [
        (1, "lowpass", [30], 360),
        (5, "lowpass", [40], 360),
        (2, "highpass", [0.5], 250),
        (3, "highpass", [100], 360),
        (4, "bandpass", [0.5, 40], 360),
        (4, "bandpass", [0.5, 40], 2000),
        (3, "bandpass", [1, 80], 360),
        (6, "bandpass", [10, 20], 100),
        (2, "bandstop", [48, 52], 500),
        (7, "bandstop", [3, 70], 360),
    ]
    for order, kind, edges_hz, fs_hz in designs:
        sections = signal.butter(order, np.squeeze(edges_hz), kind, fs=fs_hz, output="sos")
        yield {
            "order": order,
            "kind": kind,
            "edges_hz": edges_hz,
            "fs_hz": fs_hz,
            "sections": rounded(sections.ravel()),
            "input_len": len(x),
            "stride": FILTER_STRIDE,
            "one_way": rounded(signal.sosfilt(sections, x)[::FILTER_STRIDE]),
            "zero_phase": rounded(signal.sosfiltfilt(sections, x)[::FILTER_STRIDE]),
        }


def family_cases() -> Iterator[Case]:
    """Each with the settings of the `filter` command, at 360 Hz."""
    x, probed_hz = probe(FILTER_INPUT_LEN), [0.5, 10, 40]

    def case(settings: dict[str, object], one_way: Signal, zero_phase: Signal, gain: Signal) -> Case:
        return {
            "settings": {name: str(value) for name, value in settings.items()},
            "one_way": rounded(one_way[::FILTER_STRIDE]),
            "zero_phase": rounded(zero_phase[::FILTER_STRIDE]),
            "gain_db": rounded(20 * np.log10(gain)),
        }

    def recursive(settings: dict[str, object], sections: Signal) -> Case:
        gain = np.abs(signal.sosfreqz(sections, probed_hz, fs=360)[1])
        return case(settings, signal.sosfilt(sections, x), signal.sosfiltfilt(sections, x), gain)

    bands = {"lowpass": [30], "highpass": [4], "bandpass": [4, 30], "bandstop": [4, 30]}
    families = {"chebyshev1": "cheby1", "chebyshev2": "cheby2", "elliptic": "ellip", "bessel": "bessel"}
    for family, name in families.items():
        for order, (kind, edges_hz) in zip((12, 1, 4, 5), bands.items(), strict=True):
            sections = signal.iirfilter(order, np.squeeze(edges_hz), 0.5, 50, kind, ftype=name, output="sos", fs=360)
            design = {"family": family, "type": kind, "order": order, "low": 4, "high": 30}
            yield recursive(design | {"ripple": 0.5, "attenuation": 50}, sections)
    yield recursive({"family": "bessel", "type": "lowpass", "order": 20}, signal.bessel(20, 40, fs=360, output="sos"))
    yield recursive({"family": "notch", "center": 60, "q": 12}, signal.tf2sos(*signal.iirnotch(60, 12, 360)))
    for order, (kind, edges_hz) in zip((21, 200, 101, 40), bands.items(), strict=True):
        taps = signal.firwin(order + 1, edges_hz, pass_zero=kind, fs=360)
        gain = np.abs(signal.freqz(taps, 1, probed_hz, fs=360)[1])
        design = {"family": "fir", "type": kind, "order": order, "low": 4, "high": 30}
        yield case(design, signal.lfilter(taps, 1, x), signal.filtfilt(taps, 1, x), gain)


if __name__ == "__main__":
    write("families", family_cases())
    write("butterworth", butterworth_cases())
