import numpy as np
from scipy import signal, stats
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
SEGMENT = 512

x = bridge(read("signal.csv", SAMPLES))
frequency_hz, psd = signal.welch(x, FS_HZ, window="hann", nperseg=SEGMENT)
peaks, _ = signal.find_peaks(np.append(psd, 0))  # the last bin can be a peak too
peak = max(peaks[frequency_hz[peaks] > 0.5], key=lambda k: psd[k], default=None)
entropy_bits = stats.entropy(psd, base=2)

print("frequency_hz:", frequency_hz)
print("psd:", psd)
if peak is not None:
    print("peak_hz:", frequency_hz[peak])
    print("peak_psd:", psd[peak])
print("power:", psd.sum() * FS_HZ / SEGMENT)
print("entropy_bits:", entropy_bits)
print("entropy_scaled:", entropy_bits / np.log2(len(psd)))
