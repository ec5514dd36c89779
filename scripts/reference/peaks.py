"""Peaks."""

from collections.abc import Iterator

import numpy as np
from cases import Case, probe, write
from scipy import signal

LENGTH = 900


def peak_cases() -> Iterator[Case]:
    # Rounding makes flat tops and peaks of equal height. SciPy's order among equals is not defined, so those cases
    # have no distance.
    criteria = [(None, None, 1), (1.9, None, 1), (None, 1.2, 1), (1.5, 0.5, 1), (None, None, 25), (1.5, 2.3, 12)]
    for height, prominence, distance in criteria:
        for steps in (None, 4) if distance == 1 else (None,):
            x = probe(LENGTH) if steps is None else np.floor(probe(LENGTH) * steps) / steps
            peaks, _ = signal.find_peaks(x, height=height, prominence=prominence, distance=distance)
            yield {
                "input_len": LENGTH,
                "steps": steps,
                "height": height,
                "prominence": prominence,
                "distance": distance,
                "peaks": peaks.tolist(),
            }


if __name__ == "__main__":
    write("peaks", peak_cases())
