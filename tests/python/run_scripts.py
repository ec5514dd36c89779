"""Runs script.py in each folder given, and saves what it prints, with every digit, as printed.json.

One process runs them all, since importing SciPy takes longer than any script.
"""

import json
import os
import runpy
import sys
import traceback
from pathlib import Path

import numpy as np


def printed_by(script):
    printed = {}

    def keep(label, value):
        printed[label.removesuffix(":")] = np.asarray(value).tolist()

    runpy.run_path(script, {"print": keep})
    return printed


for folder in sys.argv[1:]:
    os.chdir(folder)
    try:
        text = json.dumps({"printed": printed_by("script.py")}, allow_nan=False)
    except Exception:  # noqa: BLE001 (the test of this script reports it)
        text = json.dumps({"error": traceback.format_exc()})
    Path("printed.json").write_text(text)
