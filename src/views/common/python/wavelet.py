import numpy as np
import pywt
from scipy import stats
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
WAVELET = "db4"
LEVELS = 6

x = bridge(read("signal.csv", SAMPLES))
# The approximation, then the details from slow to fast.
coefficients = pywt.wavedec(x, WAVELET, mode="symmetric", level=LEVELS)
energies = np.array([level @ level for level in coefficients])
edges_hz = np.append(0, FS_HZ / 2.0 ** np.arange(LEVELS + 1, 0, -1))

print("coefficients.0:", coefficients[0])
print("bands_hz:", np.column_stack([edges_hz[:-1], edges_hz[1:]]))
print("energy_shares:", energies / energies.sum())
print("entropy_bits:", stats.entropy(energies, base=2))
