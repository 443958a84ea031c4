"""What closecall makes of real drives that hold no collision. Needs CLOSECALL_DATA."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from closecall.core.frames import ACCELERATION, HEADING, SPEED, ObjectClass, X, Y
from closecall.core.measures import COLUMN
from closecall.core.notes import Note
from closecall.detectors import Peak
from closecall.io import open_input
from closecall.metrics import load_behaviour
from closecall.pipeline import analyze
from closecall.settings import Settings

from harness import table

DATA = Path(os.environ["CLOSECALL_DATA"])
SETS = {
    "KITTI bags": "bags/kitti_*",
    "KITTI labels": "kitti/truth/*",
    "KITTI tracker": "kitti/tracker/*",
    "Argoverse 2": "argoverse2/*",
    "I-24": "i24/*",
}
settings, behaviour = Settings(), load_behaviour()


def recordings(pattern):
    return [open_input(path, settings).recordings(None)[0] for path in sorted(DATA.glob(pattern))]


def counted(results, measure):
    return [
        p.value
        for r in results
        for p in map(Peak.of, r.events["peak"])
        if p.measure == measure and not p.set_aside
    ]


def with_passes(recording):
    """Analyse, and list each vehicle that came within 15 m with its highest risk."""
    rows = []

    def observe(step):
        tracked, threats, _ = step.listed()
        scenes = tracked.scenes
        ego, other = scenes.ego[scenes.frame_of_row], scenes.objects
        columns = {
            "id": scenes.ids[:, 0],
            "speed": abs(other[:, SPEED]),
            "along": other[:, SPEED] * np.cos(other[:, HEADING] - ego[:, HEADING]),
            "distance": np.hypot(other[:, X] - ego[:, X], other[:, Y] - ego[:, Y]),
            "risk": threats.objects[:, COLUMN["risk"]],
        }
        vehicle = np.isin(scenes.kind, [ObjectClass.CAR, ObjectClass.TRUCK, ObjectClass.BUS])
        rows.append(pd.DataFrame(columns)[vehicle & (tracked.doubt == 0)])

    result = analyze(recording, settings, behaviour, observe)
    how = {"speed": "median", "along": "median", "distance": "min", "risk": "max"}
    return result, pd.concat(rows).groupby("id").agg(how).query("distance < 15")


def without_lead_speed(recording):
    def batches(notes):
        for scenes in recording.batches(notes):
            scenes.objects[:, [SPEED, ACCELERATION]] = np.nan
            yield scenes

    return replace(recording, batches=batches)


worst, passes = [], []
for name, pattern in SETS.items():
    results, vehicles = zip(*map(with_passes, recordings(pattern)), strict=True)
    aside = sum(r.set_aside.total() for r in results) / sum(r.sightings for r in results)
    km = sum(r.exposure.metres.sum() for r in results) / 1000
    values = (
        max(counted(results, "btn")),
        min(counted(results, "ttc")),
        max(counted(results, "risk")),
    )
    worst.append([name, f"{km:.1f}", *(f"{value:.2f}" for value in values), f"{aside:.1%}"])
    vehicles = pd.concat(vehicles)
    for label, which in {"parked": "speed <= 0.5", "oncoming": "along < -2"}.items():
        risk = vehicles.query(which).risk
        if name != "I-24":
            spread = (f"{value:.2f}" for value in risk.quantile([0.5, 0.95, 1]))
            passes.append([name, label, len(risk), *spread, (risk > 0.5).sum()])
table(["Drives", "km", "Worst BTN", "Worst TTC", "Worst risk", "Sightings set aside"], worst)
table(["Drives", "Vehicles", "Number", "Median", "95 %", "Worst", "Over 0.5"], passes)

pairs = [
    (result, analyze(without_lead_speed(recording), settings, behaviour))
    for recording in recordings("i24/*")
    if not (result := analyze(recording, settings, behaviour)).notes[Note.SPEED_ESTIMATED]
]
table(
    [f"BTN peaks of {len(pairs)} I-24 drives", "Median", "90 %", "Worst"],
    [
        [name, *(f"{value:.2f}" for value in np.quantile(counted(results, "btn"), [0.5, 0.9, 1]))]
        for name, results in zip(
            ("with the radar's speed", "from positions alone"),
            zip(*pairs, strict=True),
            strict=True,
        )
    ],
)
