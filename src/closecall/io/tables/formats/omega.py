"""omega-prime's tables. ASAM OSI's traces are read into the same columns."""

import numpy as np

from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings

VEHICLE = 2
_OTHERS = {3: "pedestrian", 4: "animal"}
_VEHICLES = dict.fromkeys((0, 2, 3, 4, 5, 6, 22, -1), "car") | dict.fromkeys((7, 16, 19), "truck")
_VEHICLES |= {8: "trailer", 9: "trailer", 10: "motorcycle", 12: "bus", 13: "bus", 14: "bus"}
_VEHICLES |= {11: "bicycle", 15: "pedestrian", 17: "bicycle", 18: "bicycle"}
"""By OSI's MovingObject.Type, and its VehicleClassification.Type."""


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """Positions are of the box's centre, and vectors along the world's axes."""
    if not {"total_nanos", "idx", "x", "y", "yaw"} <= set(cells.names):
        return None
    columns = {"time": "total_nanos [ns]", "id": "idx", "heading": "yaw"}
    columns |= {"velocity_x": "vel_x", "velocity_y": "vel_y"}
    hosts = cells.labels("host")[0] if "host" in cells.names else []
    name, ego = "ASAM OSI" if hosts else "omega-prime", next(filter(None, hosts), "ego")
    return Dataset(name, columns, ego=ego, prepare=_prepare, zero_is_unset=True)


def _prepare(cells: Cells) -> None:
    yaw = cells.numbers("yaw")
    along = cells.numbers("acc_x") * np.cos(yaw) + cells.numbers("acc_y") * np.sin(yaw)
    cells.put("acceleration", along)
    if "type" in cells.names:
        types = cells.numbers("type").tolist(), np.nan_to_num(cells.numbers("subtype")).tolist()
        names = [
            _VEHICLES.get(sub, "unknown") if kind == VEHICLE else _OTHERS.get(kind, "unknown")
            for kind, sub in zip(*types, strict=True)
        ]
        cells.put("class", names)
