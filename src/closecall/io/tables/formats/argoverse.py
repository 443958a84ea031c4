"""Argoverse 2's scenarios for motion forecasting, which give no sizes."""

from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings

_KINDS = """motorcyclist=motorcycle, riderless_bicycle=bicycle, static=unknown, background=unknown,
    construction=unknown"""


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """A scenario has 10 steps a second, from its own start."""
    if not {"track_id", "object_type", "timestep", "position_x", "position_y"} <= set(cells.names):
        return None
    columns = {"time": "timestep [10 Hz]", "id": "track_id", "kind": "object_type"}
    columns |= {"x": "position_x", "y": "position_y"}
    return Dataset("Argoverse 2", columns, kinds=_KINDS, ego="AV", recording="scenario_id")
