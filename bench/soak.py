"""The live graph of live.py for an hour, with nodes killed and the disk filled.

    python bench/soak.py FOLDER [MINUTES]

FOLDER must be an empty file system of at most 1 GB, such as a tmpfs, because it gets filled.
"""

import json
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import numpy as np

from closecall.core.frames import SECOND, SPEED
from closecall.core.measures import CRITICAL
from closecall.core.notes import Notes
from closecall.dedup.trace import MILLISECOND
from closecall.detectors import Peak
from closecall.live.accounting import LOST
from closecall.metrics import load_behaviour
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import Settings
from closecall.store import Sample, Store
from closecall.store.traces import read_trace

from harness import table
from live import RATE, drive, graph, show, traffic

PLAN = {
    0.15: "kill threat",
    0.30: "kill recorder",
    0.40: "kill summarizer",
    0.45: "kill overlay",
    0.55: "fill",
    0.58: "kill recorder",
    0.60: "free",
    0.75: "kill threat recorder",
}
"""What happens after which share of the run."""
AFTERMATH = 30  # s after a kill that do not count as undisturbed


def disturb(what, nodes, filler):
    if what == "fill":
        with suppress(OSError), filler.open("wb", buffering=0) as file:
            while True:
                file.write(bytes(1 << 16))
    elif what == "free":
        filler.unlink()
    for name in what.split()[1:]:
        nodes.processes[name].kill()


def offline(minutes):
    """The same traffic through the chain: its peaks, and the ego's speed in each frame."""
    settings, notes, speeds = Settings(), Notes(), []
    chain, builder = Chain(settings, load_behaviour(), notes, True), ResultBuilder(settings, notes)
    for scenes in traffic(minutes):
        speeds.append(scenes.ego[:, SPEED].copy())
        for step in chain.feed(scenes):
            builder.add(step)
    return [*map(Peak.of, builder.result().events["peak"])], np.concatenate(speeds)


def audit(path, stamps, minutes):
    with Store(path) as store, store.transaction() as db:
        (integrity,) = db.execute("PRAGMA integrity_check").fetchone()
        samples = [Sample(store, measure) for measure in CRITICAL]
        recordings = samples[0].recordings
        times = np.concatenate([read_trace(db, each["id"]).time for each in recordings])
    notes = sum((Counter(json.loads(each["notes"])) for each in recordings), Counter())
    lost = {note.name.lower(): notes[note.name.lower()] for note in LOST}
    stored = np.isin((stamps + MILLISECOND // 2) // MILLISECOND, times)
    peaks, speed = offline(minutes)
    # The distance between stored frames that follow each other without a gap.
    held = np.flatnonzero(stored)
    seconds = np.diff(stamps[held]) / SECOND
    metres = seconds * (speed[held][1:] + speed[held][:-1]) / 2
    rows = [
        ("SQLite's check", integrity),
        ("Recordings; restarts counted", f"{len(recordings)}; {notes['restart']}"),
        ("Frames sent", len(stamps)),
        ("Frames stored", stored.sum()),
        *((f"Counted as {name}", count) for name, count in lost.items() if count),
        ("Neither stored nor counted", len(stamps) - stored.sum() - sum(lost.values())),
        ("km counted", f"{samples[0].km:.4f}"),
        (
            "km of the stored frames",
            f"{metres[seconds <= Settings().timing.max_gap].sum() / 1e3:.4f}",
        ),
    ]
    for sample in samples:
        live = sorted(peak.found.stamp for peak in sample.peaks)
        true = {p.stamp for p in peaks if p.measure == sample.measure and not p.set_aside}
        close = sum(b - a <= Settings().peaks.separation * SECOND for a, b in pairwise(live))
        counts = len(live), len(true), len(true & set(live)), close
        name = f"{sample.measure} peaks: counted; offline; in both; too close to another"
        rows.append((name, "; ".join(map(str, counts))))
    table(["", "Found"], rows)


def main(folder, minutes):
    if shutil.disk_usage(folder).total > 1e9 or any(folder.iterdir()):
        sys.exit(__doc__)
    plan, logs = dict(PLAN), Path(tempfile.mkdtemp(prefix="soak-"))
    print(f"The nodes' logs are in {logs}")
    with graph(folder / "live.db", logs) as nodes:

        def tick(share):
            nodes.tend()
            if plan and share >= min(plan):
                disturb(plan.pop(min(plan)), nodes, folder / "filler")

        stamps, delays, memory = drive(minutes, nodes, tick, requests=False)
    calm = np.ones(len(stamps), bool)
    for share in PLAN:
        calm[round(share * len(stamps)) :][: AFTERMATH * RATE] = False
    np.savez(logs / "delays.npz", **delays)
    show({name: each[calm] for name, each in delays.items()}, memory)
    audit(folder / "live.db", stamps, minutes)


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 60)
