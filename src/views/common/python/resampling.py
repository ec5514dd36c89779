import numpy as np
from reading import bridge


def resample(x, from_hz, to_hz, anti_alias=True):
    """A sinc under a Kaiser window; scipy.signal.resample_poly has another kernel and other ends.

    At an awkward ratio ECG Lens takes the weights from a table, which moves the fifth or sixth digit.
    """
    if from_hz == to_hz:
        return x
    step, last, whole = from_hz / to_hz, len(x) - 1, bridge(x)
    spacing = max(step, 1) if anti_alias else 1  # old samples between the sinc's zero crossings
    at = np.arange(np.ceil(len(x) / step - 1e-9)) * step
    total = weights = 0
    for offset in range(-int(11 * spacing), int(11 * spacing) + 2):
        n = at.astype(int) + offset
        u = (n - at) / spacing
        weight = (abs(u) < 11) * np.sinc(u) * np.i0(6.76 * np.sqrt(abs(1 - (u / 11) ** 2)))
        end = n.clip(0, last)  # past an end, the signal goes on with its level and slope
        total += weight * (2 * whole[end] - whole[(2 * end - n).clip(0, last)])
        weights += weight
    return np.where(np.isnan(x[(at + 0.5).astype(int).clip(0, last)]), np.nan, total / weights)
