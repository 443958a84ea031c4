"""How many crashes in damaged recordings pass a check, and how often calm drives raise an alarm."""

import os
from collections import Counter
from pathlib import Path

import damage

from closecall.io import open_input
from closecall.pipeline import analyze

from harness import table
from helpers import BEHAVIOUR, settings

SEEDS = range(1000, 6000)
"""The rules were made with the seeds below these."""
CALM = {"KITTI": "kitti/*/*", "Argoverse 2": "argoverse2/*", "I-24": "i24/*"}


def row(name, cases):
    escaped = sum(each.passed for each in cases)
    unresolved = sum(set(each.statuses) == {"unresolved"} for each in cases)
    return [name, len(cases), unresolved, escaped, f"{escaped / max(len(cases), 1):.1%}"]


def damaged():
    cases = [each for each in map(damage.case, SEEDS) if not each.removed]
    print(f"{len(SEEDS) - len(cases)} of {len(SEEDS)} crashes were removed with their approach.")
    uncounted = sum(not (each.passed or each.statuses) for each in cases)
    print(f"{uncounted} others do not pass, but have no event that counts.\n")
    header = ["Cases", "Only unresolved", "Pass", "Share"]
    rows = [row("All", cases)]
    for physics in ("bounce", "through"):
        own = [each for each in cases if each.crash.endswith(physics)]
        rows.append(row(physics, own))
        rows.append(row(f"{physics}, one damage", [e for e in own if len(e.damages) == 1]))
    rows += [
        row(kind, [each for each in cases if each.crash.startswith(kind)]) for kind in damage.TYPES
    ]
    table(["Crashes", *header], rows)
    names = [each.__name__ for each in damage.DAMAGES]
    rows = [
        row(name, [each for each in cases if name in each.damages])
        + row(name, [each for each in cases if each.damages == (name,)])[1::2]
        for name in names
    ]
    table(["Damage", *header, "Cases with it alone", "Pass"], rows)
    print(
        "Seeds with a bounce that pass:",
        [e.seed for e in cases if e.passed and "bounce" in e.crash],
    )


def calm(data):
    """The rules were made with the even half of each set's sorted files."""
    given, rows = settings(risk__enabled=False), []
    for half, first in (("even", 0), ("odd", 1)):
        for name, pattern in CALM.items():
            paths = sorted(data.glob(pattern))[first::2]
            recordings = (open_input(path, given).recordings(None)[0] for path in paths)
            results = [analyze(each, given, BEHAVIOUR) for each in recordings]
            found = Counter(each.status for own in results for each in own.events["collision"])
            hours = sum(each.exposure.seconds.sum() for each in results) / 3600
            count = found["unresolved"]
            rows.append([name, half, len(paths), f"{hours:.2f}", count, f"{count / hours:.2f}"])
    table(["Drives", "Half", "Number", "Observed hours", "Unresolved events", "An hour"], rows)


if __name__ == "__main__":
    if folder := os.environ.get("CLOSECALL_DATA"):
        calm(Path(folder))
    damaged()
