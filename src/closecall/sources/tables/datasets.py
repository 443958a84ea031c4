"""The public datasets that closecall knows by their headers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from closecall.sources.tables.cells import Cells
from closecall.support.errors import InputError
from closecall.support.notes import Note


@dataclass(frozen=True)
class Dataset:
    """Its columns are given as the ``table`` settings would give them."""

    name: str = "plain"
    columns: Mapping[str, str] = field(default_factory=dict)
    reference: str = "centre"
    """Also ``corner``: the least x and the greatest y of a box along the x axis."""
    kinds: str = ""
    kind_by_id: Mapping[str, str] = field(default_factory=dict)
    road: float = math.nan
    """The heading of a vehicle that never moves."""


def recognise(cells: Cells) -> Dataset:
    """Tell a dataset by its columns."""
    names = set(cells.names)
    if {"vehicle_id", "local_x", "local_y", "v_length", "v_width"} <= names:
        _refuse_several(cells, "location")
        columns = {
            "time": "global_time [ms]" if "global_time" in names else "frame_id [10 Hz]",
            "id": "vehicle_id",
            "x": "local_x [ft]",
            "y": "local_y [ft]",
            "speed": "v_vel [ft/s]",
            "acceleration": "v_acc [ft/s2]",
            "length": "v_length [ft]",
            "width": "v_width [ft]",
            "kind": "v_class",
        }
        kinds = "1=motorcycle, 2=car, 3=truck"
        return Dataset("NGSIM", _present(cells, columns), "front", kinds, road=math.pi / 2)
    if {"frame", "id", "x", "y", "width", "height", "xvelocity", "yvelocity"} <= names:
        # Picture coordinates: y points down, and the box's "width" is the vehicle's length.
        columns = {"y": "-y", "length": "width", "width": "height"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "-yvelocity"}
        columns |= {"time": _frames(cells), "acceleration": "xacceleration"}
        return Dataset("highD", _present(cells, columns), "corner", "", _classes(cells, "id"))
    if {"trackid", "frame", "xcenter", "ycenter"} <= names:
        _refuse_several(cells, "recordingid")
        columns = {"time": _frames(cells), "id": "trackid", "x": "xcenter", "y": "ycenter"}
        columns |= {"heading": "heading [deg]", "acceleration": "lonacceleration"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "yvelocity"}
        return Dataset("inD", _present(cells, columns), kind_by_id=_classes(cells, "trackid"))
    if {"track_id", "timestamp_ms", "agent_type", "x", "y"} <= names:
        _refuse_several(cells, "case_id")
        columns = {"time": "timestamp_ms [ms]", "id": "track_id", "kind": "agent_type"}
        columns |= {"heading": "psi_rad", "velocity_x": "vx", "velocity_y": "vy"}
        return Dataset("INTERACTION", _present(cells, columns), kinds="pedestrian/bicycle=bicycle")
    return Dataset()


def _present(cells: Cells, columns: Mapping[str, str]) -> dict[str, str]:
    return {
        role: text for role, text in columns.items() if text.lstrip("-").split()[0] in cells.names
    }


def _refuse_several(cells: Cells, name: str) -> None:
    if name in cells.names and len(labels := cells.labels(name)[0]) > 1:
        raise InputError(
            f"{cells.path}: it mixes {len(labels)} recordings, told apart by {name}, whose vehicles"
            " never met. Save each as a file of its own."
        )


def _beside(cells: Cells, what: str) -> Cells | None:
    """The file of metadata that comes with the drone datasets' NN_tracks.csv."""
    stem, found, _ = cells.path.name.rpartition("tracks")
    path = cells.path.with_name(f"{stem}{what}.csv")
    return Cells(path) if found and path.is_file() else None


def _frames(cells: Cells) -> str:
    meta = _beside(cells, "recordingMeta")
    rate = meta.numbers("framerate")[0] if meta else math.nan
    cells.notes[Note.FRAME_RATE_ASSUMED] += not rate >= 1
    return f"frame [{rate if rate >= 1 else 25:.10g} Hz]"


def _classes(cells: Cells, key: str) -> dict[str, str]:
    meta = _beside(cells, "tracksMeta")
    if not (meta and {key, "class"} <= set(meta.names)):
        return {}
    (ids, id_codes), (kinds, kind_codes) = meta.labels(key), meta.labels("class")
    return {ids[i]: kinds[k] for i, k in zip(id_codes.tolist(), kind_codes.tolist(), strict=True)}
