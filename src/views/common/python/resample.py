import numpy as np
from reading import bridge, read
from resampling import resample

FS_HZ = 360
SAMPLES = 3600
NEW_HZ = 100
ANTI_ALIAS = True

x = bridge(read("signal.csv", SAMPLES))
y = resample(x, FS_HZ, NEW_HZ, ANTI_ALIAS)

print("fs_hz:", NEW_HZ)
print("signal:", y)
