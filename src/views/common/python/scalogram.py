import numpy as np
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
OMEGA = 6  # of the Morlet wavelet

x = bridge(read("signal.csv", SAMPLES))
# Eight rows an octave, from 0.5 to 64 Hz if the rate and the length allow, and about 100 columns a second.
highest_hz = min(64, 0.35 * FS_HZ)
lowest_hz = max(min(0.5, highest_hz / 4), 4 * FS_HZ / len(x))
frequency_hz = highest_hz / 2 ** (np.arange(int(8 * np.log2(highest_hz / lowest_hz)), -1, -1) / 8)
stride = max(int(FS_HZ / 100), 1)

# Zeros keep the longest wavelet from wrapping round.
padding = int(4 * OMEGA / (2 * np.pi) * FS_HZ / frequency_hz[0])
size = stride * 2 ** int(np.ceil(np.log2((len(x) + padding) / stride)))
bins, k = np.fft.rfft(x - x.mean(), size), np.arange(size // 2 + 1)


def row(hz):
    """In frequency the wavelet is a Gaussian, here cut off at four standard deviations."""
    centre = hz / FS_HZ * size
    inside = (k >= int(centre * (1 - 4 / OMEGA))) & (k <= int(centre * (1 + 4 / OMEGA)))
    gain = 2 * np.exp(-0.5 * (OMEGA * (k / centre - 1)) ** 2) * inside
    return abs(np.fft.ifft(bins * gain, size)[: len(x) : stride])


print("frequency_hz:", frequency_hz)
print("step_s:", stride / FS_HZ)
print("amplitude:", np.array([row(hz) for hz in frequency_hz]))
