"""SUMO's floating car data: the front bumper, compass degrees, and types in place of sizes."""

import re
import xml.etree.ElementTree as ET
from functools import partial
from pathlib import Path

import numpy as np

from closecall.core.errors import InputError, first_line
from closecall.core.notes import Note
from closecall.io.file_names import open_packed
from closecall.io.tables.cells import Cells
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings, parse_sizes

Type = tuple[str, float, float]
"""closecall's class, the length and the width."""
_CLASSES: dict[str, Type] = {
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
_BUILT_IN = {
    "VEH": "passenger",
    "TAXI": "passenger",
    "PED": "pedestrian",
    "BIKE": "bicycle",
    "RAIL": "rail",
}
_PREFIX = re.compile("^(timestep|vehicle|person)_")


def recognise(cells: Cells, settings: Settings) -> Dataset | None:
    """It may name its columns with their element, or without."""
    names = {_PREFIX.sub("", name) for name in cells.names}
    own = "timestep_time" in cells.names or {"type", "pos", "slope"} <= names
    if not (own and {"time", "id", "x", "y", "angle"} <= names):
        return None
    types = {f"DEFAULT_{name}TYPE": _CLASSES[each] for name, each in _BUILT_IN.items()}
    for file in _route_files(cells.path, settings.table.routes):
        types |= _types_in(file)
    warnings: list[str] = []
    prepare = partial(_prepare, types, parse_sizes(settings.table.sizes), {}, warnings)
    return Dataset(
        "SUMO", {"heading": "angle [compass]"}, "front", prepare=prepare, warnings=warnings
    )


def _route_files(path: Path, named: str) -> list[Path]:
    """Those named; else those that the file's head names; else those beside it."""
    if named:
        return [Path(each.strip()).expanduser() for each in named.split(",")]
    with open_packed(path) as file:
        head = file.read(1 << 16).decode(errors="replace")
    listed = re.findall(r'<(?:route|additional)-files value="([^"]*)"', head)
    paths = [Path(name) for each in listed for name in each.split(",") if name.isprintable()]
    found = (
        next(filter(Path.is_file, (path.parent / p, path.parent / p.name)), None) for p in paths
    )
    beside = sorted(path.parent.glob("*.rou.xml*"))
    return [*filter(None, found)] or beside * (len(beside) == 1)


def _types_in(file: Path) -> dict[str, Type]:
    types = {}
    try:
        with open_packed(file) as opened:
            for _, element in ET.iterparse(opened):
                if element.tag == "vType":
                    kind, length, width = _CLASSES.get(
                        element.get("vClass", ""), _CLASSES["passenger"]
                    )
                    size = float(element.get("length", length)), float(element.get("width", width))
                    types[element.get("id", "")] = kind, *size
                element.clear()
    except (ET.ParseError, EOFError, OSError, LookupError, ValueError) as error:
        raise InputError(
            f"{file}: its types cannot be read ({first_line(error)}). Name the route file of this"
            " run in table.routes."
        ) from None
    return types


def _prepare(
    types: dict[str, Type],
    sizes: dict[str, tuple[float, float]],
    guessed: dict[str, Type],
    warnings: list[str],
    cells: Cells,
) -> None:
    cells.names[:] = [_PREFIX.sub("", name) for name in cells.names]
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
            own = _CLASSES.get(name.lower(), _CLASSES[usual])
            guessed |= {} if name.lower() in sizes else {name: own}
        found.append((own[0], *sizes.get(name.lower(), own[1:])))
    for column, values in zip(("class", "length", "width"), zip(*found, strict=True), strict=False):
        cells.put(column, np.array(values)[codes])

    # A passenger follows its vehicle's row, and has its place.
    places = np.column_stack([cells.numbers(name) for name in ("time", "x", "y")])
    walks |= cells.texts("class") == "pedestrian"
    vehicle = np.maximum.accumulate(np.where(walks, 0, np.arange(len(walks))))
    cells.keep(~(walks & ~walks[vehicle] & (places == places[vehicle]).all(axis=1)), Note.PASSENGER)
    if guessed:
        listed = (
            f"{n or 'all'} {length:g} by {width:g} m" for n, (_, length, width) in guessed.items()
        )
        warnings[:] = [
            f"no route file gives its types, so they have SUMO's default sizes"
            f" ({', '.join(listed)[:200]}). Other lengths change every gap:"
            " set table.routes=FILE, or table.sizes=TYPE=12x2.5."
        ]
