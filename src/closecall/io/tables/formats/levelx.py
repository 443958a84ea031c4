"""The drone data sets: highD, and inD with its kin."""

import math

from closecall.core.notes import Note
from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """The frame rate and the classes stand in files beside the tracks."""
    names = set(cells.names)
    if {"frame", "id", "x", "y", "width", "height", "xvelocity", "yvelocity"} <= names:
        # Picture coordinates: y points down, and the box's "width" is the vehicle's length.
        columns = {"y": "-y", "length": "width", "width": "height"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "-yvelocity"}
        columns |= {"time": _frames(cells), "acceleration": "xacceleration"}
        return Dataset("highD", columns, "corner", "", _classes(cells, "id"))
    if {"trackid", "frame", "xcenter", "ycenter"} <= names:
        columns = {"time": _frames(cells), "id": "trackid", "x": "xcenter", "y": "ycenter"}
        columns |= {"heading": "heading [deg]", "acceleration": "lonacceleration"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "yvelocity"}
        return Dataset(
            "inD", columns, kind_by_id=_classes(cells, "trackid"), recording="recordingid"
        )
    return None


def _beside(cells: Cells, what: str) -> Cells | None:
    """The file of metadata that comes with the drone datasets' NN_tracks.csv."""
    stem, found, _ = cells.path.name.rpartition("tracks")
    path = cells.path.with_name(f"{stem}{what}.csv")
    return Cells.whole(path) if found and path.is_file() else None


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
