"""How well incidents find, rank and explain near misses. The real part needs CLOSECALL_DATA.

The rules were made with the even half of 100-Car and of the town drives in view, and with
seeds under 100.
"""

import os
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
from near_misses import FAULTS, LUCKY, lucky, planted

from closecall.core.frames import SECOND
from closecall.detectors.encounters.finder import EncounterDetector
from closecall.detectors.manoeuvres import ManoeuvreDetector
from closecall.detectors.tailgating import TailgatingDetector
from closecall.io import open_input
from closecall.metrics import clearance
from closecall.pipeline import analyze

import bags
from harness import in_turns, own_time, row, table
from helpers import BEHAVIOUR, Run, settings

DATA = Path(os.environ.get("CLOSECALL_DATA", ""))
HALVES, SEEDS, FALSE_FINDS = ("Even", "Odd"), range(100, 200), 8


def result_of(path, risk=False):
    given = settings(risk__enabled=risk)
    return analyze(open_input(path, given).recordings(None)[0], given, BEHAVIOUR, surveyed=False)


def plain_rule(path):
    """The peaks of the larger of the deceleration over 0.3 s and the lateral change in 0.8 s."""
    ego = pd.read_csv(path).query("id == 'ego'")
    time, lateral = ego.time.to_numpy(), (ego.speed * ego.yaw_rate.fillna(0)).to_numpy()
    braking = (np.interp(time - 0.3, time, ego.speed) - ego.speed.to_numpy()) / 0.3
    score, peaks = np.maximum(braking, abs(lateral - np.interp(time - 0.8, time, lateral))), []
    while score.max() > 0:
        peaks.append((time[score.argmax()], score.max()))
        score[abs(time - peaks[-1][0]) <= 3] = 0
    return peaks


def recall(clips, hours, least=None):
    """The share that is found and the false finds an hour, at a score or at the allowed rate."""
    best = np.array(
        [max([s for t, s in own if -1 <= t <= end + 1], default=0) for own, end in clips]
    )
    false = np.sort([s for own, _ in clips for t, s in own if t < -5])[::-1]
    least = least or np.nextafter(false[int(FALSE_FINDS * hours)], np.inf)
    return f"{np.mean(best >= least):.1%} at {np.sum(false >= least) / hours:.1f} an hour"


def hundred_car():
    index = pd.read_csv(DATA / "hundred_car/index.csv").query("severity == 'Near-Crash'")
    rows = []
    for half, name in enumerate(HALVES):
        own, plain, hours = [], [], 0.0
        for event in index.sort_values("event")[half::2].itertuples():
            result = result_of(path := DATA / f"hundred_car/near-crash/{event.event}.csv.gz")
            own.append(([(e.stamp / SECOND, e.severity) for e, _ in result.incidents()], event.end))
            plain.append((plain_rule(path), event.end))
            hours += max(-5 - result.first_stamp / SECOND, 0) / 3600
        found = recall(own, hours), recall(plain, hours), recall(own, hours, 1)
        rows.append([name, len(own), f"{hours:.2f} h", *found])
    header = ["100-Car", "Near-crashes", "Calm driving", "Incidents by score"]
    table([*header, "Braking and swerving alone", "Serious or worse"], rows)


def calm_drives():
    sets = {"Town": ("kitti/truth", "argoverse2"), "KITTI's tracker": ("kitti/tracker",)}
    rows = []
    for title, folders in (sets | {"I-24": ("i24",)}).items():
        for half, name in enumerate(HALVES):
            paths = [p for each in folders for p in sorted((DATA / each).glob("*.csv*"))[half::2]]
            results = [*map(result_of, paths)]
            levels = Counter(e.type for each in results for e, _ in each.incidents())
            minutes = sum(each.exposure.seconds.sum() for each in results) / 60
            counts = levels["minor"], levels["serious"], levels["unresolved"] + levels["collision"]
            rows.append([title, name, f"{minutes:.1f}", *counts])
    table(["Calm drives", "Half", "Minutes", "Minor", "Serious", "Worse"], rows)


def worst(rows):
    found = Run(rows, risk__enabled=False).result.incidents()
    return max((each for each, _ in found), key=lambda each: each.severity, default=None)


def luck():
    rows = []
    for kind in LUCKY:
        rows.append([kind])
        for noisy in (False, True):
            found = [worst(lucky(kind, seed, noisy)) for seed in SEEDS]
            levels = Counter(each.type if each else "minor" for each in found)
            rows[-1] += [len(found) - levels["minor"], levels["collision"] + levels["unresolved"]]
    rows.append(["All", *np.sum([each[1:] for each in rows], axis=0)])
    both = "Serious or worse", "Of them, a possible collision"
    table([f"Luck, {len(SEEDS)} each", *both, *(f"{each}, noisy" for each in both)], rows)


def causes():
    rows = []
    for fault in FAULTS:
        found = [worst(planted(fault, seed)) for seed in SEEDS]
        named = Counter(each.values["cause"] if each else "" for each in found)
        rows.append([f"`{fault}`", named[fault], named[""], len(found) - named[fault] - named[""]])
    rows.append(["All", *np.sum([each[1:] for each in rows], axis=0)])
    table([f"Planted fault, {len(SEEDS)} each", "Right", "Not told", "Wrong"], rows)


def cost():
    def nothing(*_):
        return []

    def without(paths):
        with ExitStack() as stack:
            for detector in (EncounterDetector, ManoeuvreDetector, TailgatingDetector):
                stack.enter_context(mock.patch.object(detector, "update", nothing))
            stack.enter_context(mock.patch.object(clearance, "_measure", lambda *a: a[2].fill(9)))
            return own_time(lambda: [result_of(each, True) for each in paths])

    with tempfile.TemporaryDirectory() as folder:
        inputs = {
            f"A bag of {traffic.__name__} traffic": [
                bags.write(Path(folder) / traffic.__name__, 12_000, traffic=traffic)
            ]
            for traffic in (bags.dense, bags.roomy)
        }
        for name in ("kitti/truth", "argoverse2", "i24") if DATA.name else ():
            inputs[f"`{name}`"] = sorted((DATA / name).glob("*.csv*"))[:16]
        rows = []
        for name, paths in inputs.items():

            def own(paths=paths):
                return own_time(lambda: [result_of(each, True).incidents() for each in paths])

            own()
            times = in_turns(own, lambda paths=paths: without(paths), 5)
            rows.append(row(name, *(f"{t:.2f} s" for t in times), times[0] / times[1], most=1.2))
    table(["Analysis, without start-up", "With incidents", "Without", "Ratio", "Target"], rows)


if __name__ == "__main__":
    parts = [luck, causes, *[hundred_car, calm_drives] * bool(DATA.name), cost]
    for part in parts:
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
