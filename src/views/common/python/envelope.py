import numpy as np
from scipy import signal
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600

x = bridge(read("signal.csv", SAMPLES))
#: remove-mean
x -= x.mean()
#: in-halves
# ECG Lens transforms a signal this long in two overlapping parts, so its values differ, most near the ends.
#:
z = signal.hilbert(x)

print("envelope:", abs(z))
print("instantaneous_hz:", np.angle(z[1:] * z[:-1].conj()) * FS_HZ / (2 * np.pi))
