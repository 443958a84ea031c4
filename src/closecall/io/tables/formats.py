"""The simulators' and the data sets' own files, each known by its columns."""

import math
import re
import xml.etree.ElementTree as ET
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from closecall.core.errors import ErrorCode, InputError, first_line
from closecall.core.input_names import is_in_memory
from closecall.core.notes import Note
from closecall.io.file_names import companion_of, open_packed
from closecall.io.tables.cells import Cells
from closecall.settings import Settings, parse_sizes


@dataclass(frozen=True)
class Dataset:
    """Its columns are given as the ``table`` settings would give them, and may be absent."""

    name: str = "plain"
    columns: Mapping[str, str] = field(default_factory=dict)
    reference: str = "centre"
    """Also ``corner``: the least x and the greatest y of a box along the x axis."""
    kinds: str = ""
    kind_by_id: Mapping[str, str] = field(default_factory=dict)
    road: float = math.nan
    """The heading of a vehicle that never moves."""
    ego: str = "ego"
    episode: str = ""
    """Its own column that tells recordings apart."""
    prepare: Callable[[Cells], None] | None = None
    """Adds the columns that have to be worked out, and drops the rows that are no objects."""
    companions: Sequence[Path] = ()
    """Files with more rows of the same recording."""
    zero_is_unset: bool = False
    warnings: list[str] = field(default_factory=list)


def recognise(cells: Cells, settings: Settings) -> Dataset:
    """Tell a table's format from its first rows."""
    formats = _ngsim, _levelx, _interaction, _argoverse, _omega_prime, _sumo
    return next(filter(None, (each(cells, settings) for each in formats)), Dataset())


# NGSIM's trajectories, with a header or as the original text without one.

_NGSIM_COLUMNS = {
    "id": "vehicle_id",
    "x": "local_x [ft]",
    "y": "local_y [ft]",
    "speed": "v_vel [ft/s]",
    "acceleration": "v_acc [ft/s2]",
    "length": "v_length [ft]",
    "width": "v_width [ft]",
    "kind": "v_class",
}
_NGSIM_HEADER = """vehicle_id frame_id total_frames global_time local_x local_y global_x
    global_y v_length v_width v_class v_vel v_acc"""
_NGSIM_WIDTHS = 18, 24
"""Of the freeways' files, and of the streets'. They begin alike."""


def _ngsim(cells: Cells, settings: Settings) -> Dataset | None:
    """Positions are of the front, in feet."""
    if cells.headless and len(cells.names) in _NGSIM_WIDTHS:
        stamps, classes = (cells.numbers(cells.names[index]) for index in (3, 10))
        if (stamps > 1e12).all() and set(classes.tolist()) <= {1, 2, 3}:
            _add_ngsim_header(cells)
    if not {"vehicle_id", "local_x", "local_y", "v_length", "v_width"} <= set(cells.names):
        return None
    time = "global_time [ms]" if "global_time" in cells.names else "frame_id [10 Hz]"
    kinds = "1=motorcycle, 2=car, 3=truck"
    return Dataset(
        "NGSIM",
        _NGSIM_COLUMNS | {"time": time},
        "front",
        kinds,
        road=math.pi / 2,
        episode="location",
        prepare=_add_ngsim_header,
    )


def _add_ngsim_header(cells: Cells) -> None:
    if cells.headless:
        names = _NGSIM_HEADER.split()
        cells.names[: len(names)], cells.headless = names, False


# The drone data sets: highD, and inD with its kin.


def _levelx(cells: Cells, settings: Settings) -> Dataset | None:
    """The frame rate and the classes stand in files beside the tracks."""
    names = set(cells.names)
    if {"frame", "id", "x", "y", "width", "height", "xvelocity", "yvelocity"} <= names:
        # Picture coordinates: y points down, and the box's "width" is the vehicle's length.
        columns = {"y": "-y", "length": "width", "width": "height"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "-yvelocity"}
        columns |= {"time": _levelx_time(cells), "acceleration": "xacceleration"}
        return Dataset("highD", columns, "corner", "", _levelx_classes(cells, "id"))
    if {"trackid", "frame", "xcenter", "ycenter"} <= names:
        columns = {"time": _levelx_time(cells), "id": "trackid", "x": "xcenter", "y": "ycenter"}
        columns |= {"heading": "heading [deg]", "acceleration": "lonacceleration"}
        columns |= {"velocity_x": "xvelocity", "velocity_y": "yvelocity"}
        return Dataset(
            "inD", columns, kind_by_id=_levelx_classes(cells, "trackid"), episode="recordingid"
        )
    return None


def _levelx_meta(cells: Cells, what: str) -> Cells | None:
    """The file of metadata that comes with the drone datasets' NN_tracks.csv."""
    stem, found, _ = cells.path.name.rpartition("tracks")
    path = cells.path.with_name(f"{stem}{what}.csv")
    return Cells.whole(path) if found and path.is_file() else None


def _levelx_time(cells: Cells) -> str:
    meta = _levelx_meta(cells, "recordingMeta")
    rate = meta.numbers("framerate")[0] if meta else math.nan
    cells.notes[Note.FRAME_RATE_ASSUMED] += not rate >= 1
    return f"frame [{rate if rate >= 1 else 25:.10g} Hz]"


def _levelx_classes(cells: Cells, key: str) -> dict[str, str]:
    meta = _levelx_meta(cells, "tracksMeta")
    if not (meta and {key, "class"} <= set(meta.names)):
        return {}
    (ids, id_codes), (kinds, kind_codes) = meta.labels(key), meta.labels("class")
    return {ids[i]: kinds[k] for i, k in zip(id_codes.tolist(), kind_codes.tolist(), strict=True)}


# INTERACTION, whose people on foot and on bicycles stand in a file of their own.


def _interaction(cells: Cells, settings: Settings) -> Dataset | None:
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
        companions=[other] if other else [],
    )


# Argoverse 2's scenarios for motion forecasting, which give no sizes.

_ARGOVERSE_CLASSES = """motorcyclist=motorcycle, riderless_bicycle=bicycle, static=unknown,
    background=unknown, construction=unknown"""


def _argoverse(cells: Cells, settings: Settings) -> Dataset | None:
    """A scenario has 10 steps a second, from its own start."""
    if not {"track_id", "object_type", "timestep", "position_x", "position_y"} <= set(cells.names):
        return None
    columns = {"time": "timestep [10 Hz]", "id": "track_id", "kind": "object_type"}
    columns |= {"x": "position_x", "y": "position_y"}
    return Dataset(
        "Argoverse 2", columns, kinds=_ARGOVERSE_CLASSES, ego="AV", episode="scenario_id"
    )


# omega-prime's tables. ASAM OSI's traces are read into the same columns.

_OSI_VEHICLE = 2
_OSI_OTHERS = {3: "pedestrian", 4: "animal"}
_OSI_VEHICLES = dict.fromkeys((0, 2, 3, 4, 5, 6, 22, -1), "car") | dict.fromkeys(
    (7, 16, 19), "truck"
)
_OSI_VEHICLES |= {8: "trailer", 9: "trailer", 10: "motorcycle", 12: "bus", 13: "bus", 14: "bus"}
_OSI_VEHICLES |= {11: "bicycle", 15: "pedestrian", 17: "bicycle", 18: "bicycle"}
"""By OSI's MovingObject.Type, and its VehicleClassification.Type."""


def _omega_prime(cells: Cells, settings: Settings) -> Dataset | None:
    """Positions are of the box's centre, and vectors along the world's axes."""
    if not {"total_nanos", "idx", "x", "y", "yaw"} <= set(cells.names):
        return None
    columns = {"time": "total_nanos [ns]", "id": "idx", "heading": "yaw"}
    columns |= {"velocity_x": "vel_x", "velocity_y": "vel_y"}
    hosts = cells.labels("host")[0] if "host" in cells.names else []
    name, ego = "ASAM OSI" if hosts else "omega-prime", next(filter(None, hosts), "ego")
    return Dataset(name, columns, ego=ego, prepare=_prepare_omega_prime, zero_is_unset=True)


def _prepare_omega_prime(cells: Cells) -> None:
    yaw = cells.numbers("yaw")
    along = cells.numbers("acc_x") * np.cos(yaw) + cells.numbers("acc_y") * np.sin(yaw)
    cells.put("acceleration", along)
    if "type" in cells.names:
        types = cells.numbers("type").tolist(), np.nan_to_num(cells.numbers("subtype")).tolist()
        names = [
            _OSI_VEHICLES.get(sub, "unknown")
            if kind == _OSI_VEHICLE
            else _OSI_OTHERS.get(kind, "unknown")
            for kind, sub in zip(*types, strict=True)
        ]
        cells.put("class", names)


# SUMO's floating car data: the front bumper, compass degrees, and types in place of sizes.

SumoType = tuple[str, float, float]
"""closecall's class, the length and the width."""
_SUMO_CLASSES: dict[str, SumoType] = {
    "passenger": ("car", 5.0, 1.8),
    "emergency": ("car", 6.5, 2.16),
    "delivery": ("car", 6.5, 2.16),
    "truck": ("truck", 7.1, 2.4),
    "trailer": ("truck", 16.5, 2.55),
    "bus": ("bus", 12.0, 2.5),
    "coach": ("bus", 14.0, 2.6),
    "tram": ("bus", 22.0, 2.4),
    "rail": ("bus", 135.0, 2.84),
    "rail_urban": ("bus", 109.5, 3.0),
    "rail_electric": ("bus", 200.0, 2.95),
    "motorcycle": ("motorcycle", 2.2, 0.9),
    "moped": ("motorcycle", 2.1, 0.78),
    "bicycle": ("bicycle", 1.6, 0.65),
    "scooter": ("bicycle", 1.2, 0.5),
    "pedestrian": ("pedestrian", 0.215, 0.478),
    "wheelchair": ("pedestrian", 1.2, 0.72),
}
"""SUMO's defaults for each vClass. Any other has a passenger car's."""
_SUMO_BUILT_IN = {
    "VEH": "passenger",
    "TAXI": "passenger",
    "PED": "pedestrian",
    "BIKE": "bicycle",
    "RAIL": "rail",
}
_SUMO_PREFIX = re.compile("^(timestep|vehicle|person)_")


def _sumo(cells: Cells, settings: Settings) -> Dataset | None:
    """It may name its columns with their element, or without."""
    names = {_SUMO_PREFIX.sub("", name) for name in cells.names}
    own = "timestep_time" in cells.names or {"type", "pos", "slope"} <= names
    if not (own and {"time", "id", "x", "y", "angle"} <= names):
        return None
    types = {f"DEFAULT_{name}TYPE": _SUMO_CLASSES[each] for name, each in _SUMO_BUILT_IN.items()}
    for file in _route_files(cells.path, settings.table.routes):
        types |= _types_in(file)
    warnings: list[str] = []
    prepare = partial(_prepare_sumo, types, parse_sizes(settings.table.sizes), {}, warnings)
    return Dataset(
        "SUMO", {"heading": "angle [compass]"}, "front", prepare=prepare, warnings=warnings
    )


def _route_files(path: Path, named: str) -> list[Path]:
    """Those named; else those that the file's head names; else those beside it."""
    if named:
        return [Path(each.strip()).expanduser() for each in named.split(",")]
    if is_in_memory(path):
        return []
    with open_packed(path) as file:
        head = file.read(1 << 16).decode(errors="replace")
    listed = re.findall(r'<(?:route|additional)-files value="([^"]*)"', head)
    paths = [Path(name) for each in listed for name in each.split(",") if name.isprintable()]
    found = (
        next(filter(Path.is_file, (path.parent / p, path.parent / p.name)), None) for p in paths
    )
    beside = sorted(path.parent.glob("*.rou.xml*"))
    return [*filter(None, found)] or beside * (len(beside) == 1)


def _types_in(file: Path) -> dict[str, SumoType]:
    types = {}
    try:
        with open_packed(file) as opened:
            for _, element in ET.iterparse(opened):
                if element.tag == "vType":
                    kind, length, width = _SUMO_CLASSES.get(
                        element.get("vClass", ""), _SUMO_CLASSES["passenger"]
                    )
                    size = float(element.get("length", length)), float(element.get("width", width))
                    types[element.get("id", "")] = kind, *size
                element.clear()
    except (ET.ParseError, EOFError, OSError, LookupError, ValueError) as error:
        raise InputError(
            f"its types cannot be read ({first_line(error)})",
            "Name the route file of this run in table.routes.",
            code=ErrorCode.UNREADABLE,
            origin=file,
            setting="table.routes",
        ) from None
    return types


def _prepare_sumo(
    types: dict[str, SumoType],
    sizes: dict[str, tuple[float, float]],
    guessed: dict[str, SumoType],
    warnings: list[str],
    cells: Cells,
) -> None:
    cells.names[:] = [_SUMO_PREFIX.sub("", name) for name in cells.names]
    cells.keep(cells.texts("id") != "", Note.EMPTY_STEP)
    lanes, edges = cells.texts("lane") != "", cells.texts("edge") != ""
    walks = (cells.texts("element") == "person") | (edges & ~lanes & lanes.any())
    names, codes = (
        cells.labels("type") if "type" in cells.names else ([""], np.zeros(len(cells), int))
    )
    found = []
    for index, name in enumerate(name.partition("@")[0] for name in names):
        own = types.get(name)
        if own is None:
            usual = "pedestrian" if walks[codes == index].all() else "passenger"
            own = _SUMO_CLASSES.get(name.lower(), _SUMO_CLASSES[usual])
            guessed |= {} if name.lower() in sizes else {name: own}
        found.append((own[0], *sizes.get(name.lower(), own[1:])))
    for column, values in zip(("class", "length", "width"), zip(*found, strict=True), strict=False):
        cells.put(column, np.array(values)[codes])

    # A passenger follows its vehicle's row, and has its place.
    positions = np.column_stack([cells.numbers(name) for name in ("time", "x", "y")])
    walks |= cells.texts("class") == "pedestrian"
    vehicle = np.maximum.accumulate(np.where(walks, 0, np.arange(len(walks))))
    cells.keep(
        ~(walks & ~walks[vehicle] & (positions == positions[vehicle]).all(axis=1)), Note.PASSENGER
    )
    if guessed:
        listed = (
            f"{n or 'all'} {length:g} by {width:g} m" for n, (_, length, width) in guessed.items()
        )
        warnings[:] = [
            f"no route file gives its types, so they have SUMO's default sizes"
            f" ({', '.join(listed)[:200]}). Other lengths change every gap:"
            " set table.routes=FILE, or table.sizes=TYPE=12x2.5."
        ]
