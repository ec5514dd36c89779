import numpy as np
from scipy import signal
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
WINDOW = 72  # samples
HOP = 43  # samples

x = bridge(read("signal.csv", SAMPLES))
frames = np.lib.stride_tricks.sliding_window_view(x, WINDOW)[::HOP]
frequency_hz, psd = signal.periodogram(frames, FS_HZ, window="hann")  # a row for each frame
#: normalise
psd /= np.maximum(psd.max(axis=0), np.finfo(float).tiny)
#:

print("frequency_hz:", frequency_hz)
print("time_s:", (np.arange(len(frames)) * HOP + WINDOW / 2) / FS_HZ)
print("psd:", psd)
