"""NGSIM's trajectories, with a header or as the original text without one."""

import math

from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings

_COLUMNS = {
    "id": "vehicle_id",
    "x": "local_x [ft]",
    "y": "local_y [ft]",
    "speed": "v_vel [ft/s]",
    "acceleration": "v_acc [ft/s2]",
    "length": "v_length [ft]",
    "width": "v_width [ft]",
    "kind": "v_class",
}
_FIRST = """vehicle_id frame_id total_frames global_time local_x local_y global_x global_y v_length
    v_width v_class v_vel v_acc"""
_WIDTHS = 18, 24
"""Of the freeways' files, and of the streets'. They begin alike."""


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """Positions are of the front, in feet."""
    if cells.headless and len(cells.names) in _WIDTHS:
        stamps, classes = (cells.numbers(cells.names[index]) for index in (3, 10))
        if (stamps > 1e12).all() and set(classes.tolist()) <= {1, 2, 3}:
            _name(cells)
    if not {"vehicle_id", "local_x", "local_y", "v_length", "v_width"} <= set(cells.names):
        return None
    time = "global_time [ms]" if "global_time" in cells.names else "frame_id [10 Hz]"
    kinds = "1=motorcycle, 2=car, 3=truck"
    return Dataset(
        "NGSIM",
        _COLUMNS | {"time": time},
        "front",
        kinds,
        road=math.pi / 2,
        recording="location",
        prepare=_name,
    )


def _name(cells: Cells) -> None:
    if cells.headless:
        names = _FIRST.split()
        cells.names[: len(names)], cells.headless = names, False
