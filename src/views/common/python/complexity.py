import numpy as np
from reading import bridge, read

FS_HZ = 360
SAMPLES = 3600

x = bridge(read("signal.csv", SAMPLES))
path_length = np.hypot(np.diff(x), 1 / FS_HZ).sum()
mean_size = abs(x).mean()
is_defined = np.ptp(x) > 0 and path_length > mean_size

print("path_length:", path_length)
print("complexity:", np.log(len(x)) / np.log(path_length / mean_size) if is_defined else 0)
