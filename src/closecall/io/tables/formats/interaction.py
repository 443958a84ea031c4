"""INTERACTION, whose people on foot and on bicycles stand in a file of their own."""

from closecall.io.file_names import companion_of
from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """Either file's columns will do."""
    if not {"track_id", "timestamp_ms", "agent_type", "x", "y"} <= set(cells.names):
        return None
    columns = {"time": "timestamp_ms [ms]", "id": "track_id", "kind": "agent_type"}
    columns |= {"heading": "psi_rad", "velocity_x": "vx", "velocity_y": "vy"}
    other = companion_of(cells.path)
    return Dataset(
        "INTERACTION",
        columns,
        kinds="pedestrian/bicycle=bicycle",
        recording="case_id",
        companions=[other] if other else [],
    )
