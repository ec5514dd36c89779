"""Writes the answers of SciPy and PyWavelets to tests/reference, so that the tests need no Python.

Run it with both installed: python scripts/reference_values.py
"""

import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    for topic in sorted(Path(__file__).with_name("reference").glob("*.py")):
        subprocess.run([sys.executable, topic], check=True)
