"""Seeded damage to each format ends in a result or a refusal, within caps on time and memory."""

import os
import subprocess
import sys

import pytest

from helpers import ROOT


@pytest.mark.slow
def test_damaged_files_are_read_or_refused(tmp_path):
    paths = os.pathsep.join(str(ROOT / each) for each in ("src", "test", "test/io"))
    done = subprocess.run(
        [sys.executable, ROOT / "bench/fuzz.py", "25"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count(" read, ") >= 15
