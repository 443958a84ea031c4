"""Peak memory of `closecall analyze` for a bag, and for one ten times as long."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import table

# The child reports its own peak: a forked child's rusage would start from the parent's.
MEASURED = """
import atexit, re, sys
from pathlib import Path
from closecall.cli.app import main
status = Path("/proc/self/status")
atexit.register(lambda: print(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1]))
main()
"""


def peak_megabytes(*arguments):
    command = [sys.executable, "-c", MEASURED, *map(str, arguments)]
    return int(subprocess.check_output(command, text=True).split()[-1]) / 1024


with tempfile.TemporaryDirectory() as folder:
    peaks = {}
    for minutes in (0.1, 6, 60):  # the first run compiles
        bag = Path(folder, f"bag{minutes * 60:.0f}")
        peak_megabytes("simulate", bag, "--hours", minutes / 60, "--objects", 64)
        peaks[minutes] = peak_megabytes("analyze", bag, "--store", Path(folder, "s.db"))
table(
    ["Bag of 64 objects at 10 Hz", "Peak MB", "Ratio"],
    [[f"{m} minutes", f"{peaks[m]:.0f}", f"{peaks[m] / peaks[6]:.2f}"] for m in (6, 60)],
)
