"""The CSV of ``--frames``: a row for each frame."""

import csv
from collections.abc import Iterable
from typing import TextIO

import numpy as np

from closecall.core.frames import SPEED, Floats, RejectReason, Tracked, offsets_from, spell_stamp
from closecall.core.measures import COLUMN, CRITICAL, RELEASED
from closecall.io import Recording
from closecall.metrics import COUNTED, SET_ASIDE, Threats

_PEAKED = [name for name in CRITICAL if name in RELEASED]
HEADER = [
    "time",
    *RELEASED,
    *(f"{name}_object" for name in _PEAKED),
    *(f"{name}_set_aside" for name in _PEAKED),
    *("objects", "objects_set_aside", "ego_speed", "ego_doubt", "ego", "input"),
    # Released columns keep their places, so those of other measures come last.
    *(
        name + ending
        for name in list(COLUMN)[len(RELEASED) :]
        for ending in (("", "_object", "_set_aside") if name in CRITICAL else ("",))
    ),
]


def as_text(cell: str) -> str:
    """Keep a spreadsheet from taking a user's text for a formula."""
    return "'" + cell if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_frames(file: TextIO, recording: Recording, tracked: Tracked, threats: Threats) -> None:
    """Add the rows of some frames."""
    scenes = tracked.scenes
    cells: dict[str, Iterable[object]] = {
        "time": map(spell_stamp, scenes.stamp.tolist()),
        "objects": np.diff(scenes.offsets).tolist(),
        "objects_set_aside": np.diff(offsets_from(tracked.doubt != 0)[scenes.offsets]).tolist(),
        "ego_speed": _numbers(scenes.ego[:, SPEED]),
        "ego_doubt": [
            RejectReason(each).name.lower() if each else "" for each in tracked.ego_doubt
        ],
        "ego": [as_text(recording.ego)] * len(scenes),
        "input": [as_text(str(recording.path))] * len(scenes),
    }
    for name, column in COLUMN.items():
        cells[name] = _numbers(threats.frames[COUNTED, :, column])
        if name in CRITICAL:
            rows = threats.causes[COUNTED, :, column].tolist()
            cells[f"{name}_object"] = [as_text(scenes.name(i)) if i >= 0 else "" for i in rows]
            cells[f"{name}_set_aside"] = _numbers(threats.frames[SET_ASIDE, :, column])
    columns = [cells[name] for name in HEADER]
    csv.writer(file, lineterminator="\n").writerows(zip(*columns, strict=True))


def _numbers(values: Floats) -> list[str]:
    return [f"{value:.10g}" for value in values.tolist()]
