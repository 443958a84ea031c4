"""How often the alert's levels show in ordinary driving and in danger. Needs CLOSECALL_DATA."""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from closecall.core.frames import SECOND
from closecall.io import open_input
from closecall.pipeline import analyze
from closecall.pipeline.alerts import Alerter, Level
from closecall.serialization.alert import CAUSES
from closecall.serialization.threats import state_of

from crashes import IMPACT, TYPES, Crash
from harness import table
from helpers import BEHAVIOUR, Run, settings

DATA = Path(os.environ["CLOSECALL_DATA"])
ORDINARY = {
    "KITTI, labelled objects": "kitti/truth/*",
    "KITTI, a lidar tracker": "kitti/tracker/*",
    "Argoverse 2": "argoverse2/*",
}
HALF = slice(0 if sys.argv[1:] == ["design"] else 1, None, 2)
"""The levels were designed with every other drive in view, and are reported on the rest."""


def shown(steps):
    """The time and the level of each frame."""
    alerter, found = Alerter(settings().live), []
    for step in steps:
        for index, stamp in enumerate(step.tracked.scenes.stamp.tolist()):
            frame = step.frame(index)
            alerter.add(stamp, frame, CAUSES[state_of(frame)[0]], stamp / SECOND)
            found.append((stamp / SECOND, alerter.alert(stamp / SECOND).level))
    return np.array(found).T


def read(path):
    steps = []
    analyze(open_input(path, settings()).recordings(None)[0], settings(), BEHAVIOUR, steps.append)
    return shown(steps)


def ordinary():
    for name, pattern in ORDINARY.items():
        # By its number, so that a drive's two forms are in one half.
        paths = sorted(DATA.glob(pattern))
        names = sorted({each.name for each in DATA.glob(pattern.replace("tracker", "truth"))})
        drives = [read(path) for path in paths if path.name in names[HALF]]
        levels = np.concatenate([each[1] for each in drives])
        onsets = sum((np.diff(each[1] == Level.DANGER, prepend=0) > 0).sum() for each in drives)
        shares = (f"{(levels == each).mean():.1%}" for each in (Level.CAUTION, Level.DANGER))
        yield name, f"{sum(np.ptp(each[0]) for each in drives):.0f}", *shares, onsets


def real_events():
    index = pd.read_csv(DATA / "hundred_car/index.csv").sort_values("event")[HALF]
    worst = []
    for event in index.itertuples():
        time, level = read(DATA / f"hundred_car/{event.severity.lower()}/{event.event}.csv.gz")
        spans = (0, event.end), (-10 - event.end, -10)
        known = level != Level.UNKNOWN
        worst.append([level[known & (time >= a) & (time <= b)].max(initial=0) for a, b in spans])
    for name, own in zip(
        ("During the event", "As long, 10 s before"), np.transpose(worst), strict=True
    ):
        yield name, len(own), *(f"{(own >= each).mean():.0%}" for each in (1, 2))


def crashes():
    for kind in TYPES:
        cut = (Crash(kind, seed).through().query(f"time <= {IMPACT - 1}") for seed in range(40))
        levels = np.array([shown(Run(rows).steps)[1, -1] for rows in cut])
        yield kind, *((levels == each).sum() for each in (Level.CAUTION, Level.DANGER))


table(["Ordinary driving", "Seconds", "Caution", "Danger", "Times danger began"], [*ordinary()])
table(["100-Car events", "Number", "Caution or more", "Danger"], [*real_events()])
table(["Of 40 seeded crashes, 1 s before contact", "Caution", "Danger"], [*crashes()])
