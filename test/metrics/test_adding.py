"""The manual's example of a new measure, applied to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from closecall.export.frames import HEADER

from helpers import ROOT, SHORT, near_misses, settings, stored

pytestmark = pytest.mark.slow

# Runs in the copy: a recorder hears a drive over the wire, which has no room for the measure.
LIVE = """
from dataclasses import replace
from closecall.live.recording import Recorder
from closecall.pipeline import Chain, settings_digest
from closecall.core.notes import Notes
from closecall.serialization.threats import Report, ReportReader, State, encode
from helpers import BEHAVIOUR, near_misses, settings, to_scenes

given = settings(live__store="live.db", peaks__separation=5)
recorder, read = Recorder(given, BEHAVIOUR), ReportReader()
blank = Report(0, State.OK, "", ("map", "car"), settings_digest(given, BEHAVIOUR)[0])
scenes = replace(to_scenes(near_misses(80)), names=None)
for step in Chain(given, BEHAVIOUR, Notes(), False).feed(scenes):
    for index, stamp in enumerate(step.tracked.scenes.stamp.tolist()):
        recorder.add(read(encode(replace(blank, stamp=stamp, step=step.frame(index)))))
recorder.end()
recorder.save()
"""


@pytest.fixture
def extended(tmp_path):
    """Run Python with the copy in place of the package."""
    section = (ROOT / "docs/architecture.md").read_text("utf-8").split("## Adding a measure")[1]
    module, declaration = re.findall(r"(?s)```py\n(.*?)```", section)
    package = shutil.copytree(ROOT / "src/closecall", tmp_path / "src/closecall")
    added = tmp_path / re.search(r"Write `(.*?)`", section)[1]
    added.write_text(module, "utf-8")
    # A new file would have its neighbours' kernels compiled again, though none of them changed.
    jit, files = package / "core/jit.py", 'folder.glob("*.py")'
    others = f"f for f in {files} if f.name != {added.name!r}"
    jit.write_text(jit.read_text("utf-8").replace(files, others), "utf-8")
    declared, end = package / "core/measures.py", ")  # fmt: skip\n"
    declared.write_text(declared.read_text("utf-8").replace(end, f"{declaration},{end}"), "utf-8")
    paths = os.pathsep.join([str(package.parent), str(ROOT / "test")])

    def run(*words):
        options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": paths}, "text": True}
        done = subprocess.run([sys.executable, *words], capture_output=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_one_file_and_one_declaration_reach_every_output(cli, extended, tmp_path):
    def closecall(*words):
        return extended("-m", "closecall", *words)

    def answer(command, measure):
        return json.loads(closecall(command, "s.db", "--measure", measure, "--json"))

    rows = near_misses(80)
    rows.to_csv("new.csv", index=False)
    near_misses(10, seed=1, speed=25.0).to_csv("old.csv", index=False)
    assert cli("analyze", "old.csv", "--store", "s.db", *SHORT).status == 0
    closecall("analyze", "new.csv", "--store", "s.db", "--frames", "frames.csv", *SHORT)

    frames = pd.read_csv("frames.csv")
    assert list(frames) == [*HEADER, "psd", "psd_object", "psd_set_aside"]
    gap = rows[rows.id == "lead"].x.to_numpy() - rows[rows.id == "ego"].x.to_numpy() - 4
    psd = gap / (20**2 / (2 * settings().ego.max_deceleration))
    assert frames.psd.to_numpy() == pytest.approx(psd)
    assert set(frames.psd_object) == {"lead"}

    query = "SELECT value FROM peaks WHERE measure = 'psd' ORDER BY stamp"
    peaks = np.ravel(stored("s.db", query))
    dips = [v for i, v in enumerate(psd) if v == psd[max(i - 25, 0) : i + 26].min()]
    assert peaks == pytest.approx(dips)
    assert answer("peaks", "psd")["peaks"][0]["value"] == pytest.approx(psd.min())
    extended("-c", LIVE)
    assert np.ravel(stored("live.db", query)) == pytest.approx(peaks, rel=1e-9)

    # The older recording is left out.
    new_km, old_km = 20 * 639.8 / 1000, 25 * 79.8 / 1000
    assert answer("evt", "psd")["km"] == pytest.approx(new_km, abs=0.05)
    assert answer("evt", "ttc")["km"] == pytest.approx(new_km + old_km, abs=0.05)

    closecall("report", "s.db", "--measure", "psd", "--output", "page.html")
    assert "PSD" in (tmp_path / "page.html").read_text("utf-8")
