import numpy as np


def read(path, count):
    """The first samples of an exported lead. A missing one is NaN."""
    _time_s, x = np.genfromtxt(path, delimiter=",", skip_header=1, max_rows=count, unpack=True, encoding="utf-8")
    assert len(x) == count, f"{path} is of another selection. Export it again."
    return x


def bridge(x):
    """Draws a straight line across missing samples."""
    present = np.flatnonzero(~np.isnan(x))
    return np.interp(np.arange(len(x)), present, x[present])
