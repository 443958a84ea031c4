"""How often does `closecall compare` claim a difference, when there is none and when there is one?

Two fleets of the simulator go into a store, an hour to a recording. In one, the ego looks away
twice as often. Each trial draws two groups of recordings from them, with none in both.
Arguments give the hours of each fleet, and a store that keeps the driving for another run.
"""

import sys
import tempfile
from dataclasses import replace
from itertools import chain
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from closecall.answers.compare import compare
from closecall.core.notes import Notes
from closecall.core.numbers import bounds, number
from closecall.metrics import load_behaviour
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import load_settings
from closecall.simulate import Traffic
from closecall.store import Sample, Store, save

from harness import one_core, table

TRIALS, HOURS = 200, (25, 75, 150)
LEVELS = ("btn", 0.5), ("btn", 0.3), ("ttc", 1.5), ("ttc", 3)
SETTINGS, BEHAVIOUR = load_settings(None, ["risk.enabled=false"]), load_behaviour()


class Lapsing(Traffic):
    """The ego looks away when its first draw is small, so dividing that multiplies the rate."""

    def __init__(self, seed, factor):
        super().__init__(seed, objects=4)
        plain = self._random

        def random(shape):
            draws = plain.random(shape)
            draws[:, 0, 0] /= factor
            return draws

        self._random = SimpleNamespace(random=random)


def drive(store, seed, factor):
    notes = Notes()
    steps, builder = Chain(SETTINGS, BEHAVIOUR, notes, True), ResultBuilder(SETTINGS, notes)
    for scenes in Lapsing(seed, factor).run(3600):
        for step in steps.feed(scenes):
            builder.add(step)
    result = builder.result()
    result.clips = {}
    recording = SimpleNamespace(path=Path(f"run{seed}"), ego="", objects="", simulated=True)
    save(store, [(recording, result)], SETTINGS, BEHAVIOUR, tags={"lapses": str(factor)})


def trial(sample, random, groups, hours, level):
    """Tag a draw of the recordings, and ask as the command does."""
    for row in sample.recordings:
        row["tags"] = {}
    for build, rows in zip("AB", groups, strict=True):
        free = [row for row in rows if not row["tags"]]
        for index in random.choice(len(free), hours, replace=False):
            free[index]["tags"] = {"build": build}
    return compare(sample, "build", "A", level)["groups"][1]["comparison"]


def judge(sample, level, random):
    """A row for the whole fleets, and one for each size of group."""
    name, tags = f"{sample.measure} {level}", [row["tags"] for row in sample.recordings]
    groups = compare(sample, "lapses", "1", level)["groups"]
    found = groups[1]["comparison"]
    counts = [
        " / ".join(str(each[kind]["events"]) for each in groups)
        for kind in ("near_misses", "collisions")
    ]
    needed = [e["hours"] for e in found["near_misses"]["needed"] if e["case"] == "observed"]
    whole = [name, *counts, bounds(found["near_misses"]["ratio"]), found["verdict"]]
    whole.append(number(needed[0]) if needed else "-")

    usual, doubled = ([r for r in sample.recordings if r["tags"]["lapses"] == k] for k in "12")
    rows = []
    for hours in (each for each in HOURS if each <= len(usual) / 2):
        same, other = (
            [trial(sample, random, groups, hours, level)["verdict"] for _ in range(TRIALS)]
            for groups in ((usual, usual), (usual, doubled))
        )
        false = TRIALS - same.count("cannot tell")
        rows.append([name, hours, false, other.count("less safe"), other.count("safer")])
    for row, own in zip(sample.recordings, tags, strict=True):
        row["tags"] = own
    return whole, rows


def main(hours=300, path=None):
    one_core()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(path or f"{folder}/fleet.db")
        if not path.exists():
            with Store(path, write=True) as store:
                for seed in range(2 * int(hours)):
                    drive(store, seed, 1 + seed % 2)
        with Store(path) as store:
            samples = {measure: Sample(store, measure) for measure, _ in LEVELS}
    random = np.random.default_rng(0)
    wholes, rows = zip(*(judge(replace(samples[m]), x, random) for m, x in LEVELS), strict=True)
    table(["Level", "Near misses", "Collisions", "Ratio", "Verdict", "Hours to show it"], wholes)
    header = ["Level", "Hours in each", f"False claims of {TRIALS}", "Doubling found", "Safer"]
    table(header, chain(*rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
