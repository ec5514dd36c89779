import numpy as np
from scipy import linalg
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600
ORDER = 10

x = bridge(read("signal.csv", SAMPLES))
x -= x.mean()
r = np.array([x[lag:] @ x[: len(x) - lag] for lag in range(ORDER + 1)]) / len(x)
matrix = linalg.toeplitz(r[:-1])
# The Yule-Walker equations. Each power of ten in the condition number costs one of the 16 digits.
a = np.linalg.lstsq(matrix, r[1:], rcond=1e-12)[0]
denominator = np.append(1, -a)
poles = np.roots(denominator)

print("denominator:", denominator)
print("poles:", np.column_stack([poles.real, poles.imag]))  # in any order
print("stable:", abs(poles).max() < 1)
print("noise_variance:", r[0] - a @ r[1:])
print("condition_number:", np.linalg.cond(matrix))
