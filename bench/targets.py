"""The table of targets, each a ratio measured in one run. Arguments choose parts of it.

The parts `peer` and `studies` read the recordings that CLOSECALL_DATA names.
"""

import importlib
import os
import sys
import tempfile
from pathlib import Path

from harness import table

PARTS = ("analysis", "peer", "fleet", "studies")

rows = []
for name in sys.argv[1:] or PARTS:
    if name in ("peer", "studies") and not os.environ.get("CLOSECALL_DATA"):
        print(f"Skipped {name}: CLOSECALL_DATA is unset.\n")
        continue
    with tempfile.TemporaryDirectory() as folder:
        rows += importlib.import_module(f"targets_{name}").rows(Path(folder))
table(["Job", "closecall", "Baseline", "Ratio", "Target"], rows)
