"""Which column holds what, and in which unit."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats
from closecall.io.tables.cells import Cells, plain_name

_FOOT, _DEGREE = 0.3048, math.pi / 180
COMPASS = "compass"
"""Degrees clockwise from north, which is y."""
_LENGTH: dict[str, float] = {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": _FOOT}
_SPEED = {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": _FOOT}
UNITS: dict[str, Mapping[str, float]] = {
    "time": {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60},
    "id": {},
    "x": _LENGTH | {"lon": 1},
    "y": _LENGTH | {"lat": 1},
    "z": _LENGTH,
    "heading": {"rad": 1, "deg": _DEGREE, COMPASS: -_DEGREE},
    "speed": _SPEED,
    "velocity_x": _SPEED,
    "velocity_y": _SPEED,
    "acceleration": {"m/s2": 1, "ft/s2": _FOOT, "g": 9.80665},
    "yaw_rate": {"rad/s": 1, "deg/s": _DEGREE},
    "length": _LENGTH,
    "width": _LENGTH,
    "height": _LENGTH,
    "kind": {},
    "engaged": {},
}
_SPELLINGS = {
    "sec": "s", "seconds": "s", "µs": "us", "μs": "us", "meters": "m", "metres": "m", "feet": "ft",
    "kmh": "km/h", "kph": "km/h", "km_h": "km/h", "mps": "m/s", "m_s": "m/s", "mps2": "m/s2",
    "°": "deg", "degrees": "deg", "radians": "rad", "°/s": "deg/s", "dps": "deg/s",
}  # fmt: skip
_GEOGRAPHIC = {"x": ("lon", "longitude", "lng"), "y": ("lat", "latitude")}
_WITH_UNIT = re.compile(r"(.*?)_?[\[(](.*)[\])]")


class Column(NamedTuple):
    """A column's plain name, and the factor and the offset that give SI."""

    name: str
    factor: float
    offset: float = 0.0
    unit: str = ""
    """As it was named, if it was."""


def _factor(role: str, unit: str) -> float | None:
    unit = unit.strip("_").replace("²", "2").replace("^", "")
    if role == "time" and (rate := re.fullmatch(r"([1-9]\d*(?:\.\d+)?)_?(?:hz|fps)", unit)):
        return 1 / float(rate[1])
    return UNITS[role].get(_SPELLINGS.get(unit, unit))


def without_unit(name: str) -> tuple[str, str]:
    """Split ``name [unit]``."""
    match = _WITH_UNIT.fullmatch(name)
    return (match[1], match[2]) if match else (name, "")


def find_column(cells: Cells, role: str, wanted: str, own: str = "") -> Column | None:
    """Find the column that ``wanted`` names, or else ``own``, or else the role's own."""
    sign = -1 if wanted.strip().startswith("-") else 1
    whole = plain_name(wanted.strip().lstrip("-"))
    name, unit = without_unit(whole)
    own = name or own or {"kind": "class"}.get(role, role)
    found = (
        [whole]
        if whole and whole in cells.names
        else [n for n in cells.names if without_unit(n)[0] == own]
    )
    written = without_unit(found[0])[1] if found else ""
    if not found:
        suffixed = (n for n in cells.names if n.startswith(f"{own}_"))
        found = [n for n in suffixed if _factor(role, n[len(own) + 1 :])]
        written = found[0][len(own) + 1 :] if found else ""
    if not (found or name):
        found = [n for n in cells.names if without_unit(n)[0] in _GEOGRAPHIC.get(role, ())]
        written = _GEOGRAPHIC[role][0] if found else ""
    if len(set(found)) > 1:
        raise InputError(
            f"both {found[0]} and {found[1]} could be the {role}",
            f"Choose one with the setting table.{role}.",
            code=ErrorCode.AMBIGUOUS,
            origin=cells.path,
            setting=f"table.{role}",
        )
    if not found:
        if wanted:
            raise InputError(
                f"it has no column {own} for table.{role}",
                f"It has {', '.join(cells.names)[:300]}.",
                code=ErrorCode.NOT_FOUND,
                origin=cells.path,
                setting=f"table.{role}",
            )
        return None
    unit = unit or written
    factor = _factor(role, unit) if unit and UNITS[role] else 1.0
    if factor is None:
        raise InputError(
            f"{found[0]} cannot have the unit {unit}",
            f"Set table.{role} to '{own} [UNIT]' with one of {', '.join(UNITS[role])}.",
            code=ErrorCode.INVALID_SETTING,
            origin=cells.path,
            setting=f"table.{role}",
        )
    return Column(found[0], sign * factor, math.pi / 2 * (unit == COMPASS), unit)


def read_column(cells: Cells, column: Column | None) -> Floats:
    """A column in SI, or NaN where there is none."""
    if column is None:
        return np.full(len(cells), np.nan)
    with np.errstate(over="ignore"):
        values = cells.numbers(column.name) * column.factor
    return values + column.offset if column.offset else values
