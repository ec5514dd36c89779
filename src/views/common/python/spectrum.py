import numpy as np
from scipy import optimize, signal
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
WINDOW = "boxcar"

x = bridge(read("signal.csv", SAMPLES))
window = signal.get_window(WINDOW, len(x))
tapered = (x - x.mean()) * window
bins = np.fft.rfft(tapered) / window.sum()
magnitude = abs(bins)
frequency_hz = np.fft.rfftfreq(len(x), 1 / FS_HZ)


def leakage(offset):
    """What a tone of size 1 leaves in a bin that is `offset` bins away."""
    return abs(window @ np.exp(2j * np.pi * offset * np.arange(len(x)) / len(x))) / window.sum()


# The tallest peak in 0.5 to 5 Hz, placed between bins by the height of its taller neighbour.
peaks, _ = signal.find_peaks(magnitude, height=1e-12 * magnitude.max())
peaks = [k for k in peaks if 0.5 <= frequency_hz[k] <= 5]
dominant_hz = None
if peaks:
    k = max(peaks, key=lambda k: magnitude[k])
    below, top, above = magnitude[k - 1 : k + 2]
    ratio, offset = max(below, above) / top, 0
    if leakage(1) < ratio:
        offset = optimize.brentq(lambda d: leakage(1 - d) - ratio * leakage(d), 0, 0.500001)
    dominant_hz = (k + np.copysign(offset, above - below)) * FS_HZ / len(x)

# Left out, since SciPy has no equal: the spectral heart rate, and the fits of harmonics and of mains hum.
print("frequency_hz:", frequency_hz)
print("magnitude:", magnitude)
#: phase
print("phase_rad:", np.angle(bins))  # of a bin with no magnitude, only rounding error
#:
print("resolution_hz:", FS_HZ / len(x))
print("dominant_hz:", dominant_hz)
print("energy_time:", np.sum(tapered**2))
print("energy_frequency:", np.mean(abs(np.fft.fft(tapered)) ** 2))
