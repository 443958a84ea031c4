"""The CSV of ``--frames``: a row for each frame."""

import csv
from typing import TextIO

from closecall.measures import CRITICAL
from closecall.scene import SPEED, Doubt, Tracked, spell_stamp
from closecall.sources import Recording
from closecall.threat import MEASURES, Threats
from closecall.threat.assess import COUNTED, SET_ASIDE

_PEAKED = [MEASURES.index(name) for name in CRITICAL]
HEADER = [
    "time",
    *MEASURES,
    *(f"{name}_object" for name in CRITICAL),
    *(f"{name}_set_aside" for name in CRITICAL),
    "objects",
    "objects_set_aside",
    "ego_speed",
    "ego_doubt",
    "ego",
    "input",
]


def as_text(cell: str) -> str:
    """Keep a spreadsheet from taking a user's text for a formula."""
    return "'" + cell if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_frames(file: TextIO, recording: Recording, tracked: Tracked, threats: Threats) -> None:
    """Add the rows of some frames."""
    scenes, writer = tracked.scenes, csv.writer(file, lineterminator="\n")
    origin = as_text(recording.ego), as_text(str(recording.path))
    offsets, doubted = scenes.offsets.tolist(), (tracked.doubt != 0).tolist()
    values, causes = threats.frames[COUNTED].tolist(), threats.causes[COUNTED][:, _PEAKED]
    others = threats.frames[SET_ASIDE][:, _PEAKED].tolist()
    for i, stamp in enumerate(scenes.stamp.tolist()):
        ego_doubt = tracked.ego_doubt[i]
        writer.writerow(
            [
                spell_stamp(stamp),
                *(f"{value:.10g}" for value in values[i]),
                *(as_text(scenes.name(row)) if row >= 0 else "" for row in causes[i]),
                *(f"{value:.10g}" for value in others[i]),
                offsets[i + 1] - offsets[i],
                sum(doubted[offsets[i] : offsets[i + 1]]),
                f"{scenes.ego[i, SPEED]:.10g}",
                Doubt(ego_doubt).name.lower() if ego_doubt else "",
                *origin,
            ]
        )
