"""Give each frame the values of its worst object. No value depends on the order or on the ids."""

import math
from typing import Any

import numpy as np

from closecall.core.frames import Bytes, Floats, Ints, Records
from closecall.core.jit import helper, lean_kernel
from closecall.core.measures import COLUMN, MEASURES, severity
from closecall.metrics.body import COUNTED, SET_ASIDE

_FOLDING = np.dtype(
    [
        ("column", np.int64),
        ("leader", np.int64),  # the column whose worst object gives the value
        ("sign", np.float64),  # makes larger worse
        ("calm", np.float64),
        ("scale", np.float64),  # values are rounded to its inverse, unless it is 0
    ]
)


def folding_of(decimals: dict[str, int | None]) -> Records:
    """Describe these measures for ``fold``, each with the decimals that it is rounded to."""
    folding = np.zeros(len(decimals), _FOLDING)
    for index, (name, digits) in enumerate(decimals.items()):
        leader, scale = MEASURES[name].follows or name, 0 if digits is None else 10**digits
        folding[index] = (
            COLUMN[name],
            COLUMN[leader],
            severity(name, 1.0),
            MEASURES[name].calm,
            scale,
        )
    return folding


@lean_kernel
def fold(
    folding: Records,
    offsets: Ints,
    ids: Ints,
    doubt: Bytes,
    objects: Floats,
    frames: Floats,
    causes: Ints,
) -> None:
    """Fill what is NaN in ``frames``, round, and enter the object row behind each value."""
    for frame in range(len(offsets) - 1):
        rows = offsets[frame], offsets[frame + 1]
        for how in folding:
            if how.leader == how.column:
                causes[COUNTED, frame, how.column], causes[SET_ASIDE, frame, how.column] = _worst(
                    folding, how, rows, ids, doubt, objects
                )
        for how in folding:
            for group in (COUNTED, SET_ASIDE):
                row = causes[group, frame, how.column] = causes[group, frame, how.leader]
                value = frames[group, frame, how.column]
                if math.isnan(value):
                    value = objects[row, how.column] if row >= 0 else how.calm
                frames[group, frame, how.column] = _rounded(value, how.scale)
            for row in range(*rows) if how.scale else range(0):
                objects[row, how.column] = _rounded(objects[row, how.column], how.scale)


@helper
def _worst(
    folding: Records, how: Any, rows: tuple[int, int], ids: Ints, doubt: Bytes, objects: Floats
) -> tuple[int, int]:
    """The worst row that counts and the worst that is set aside; -1 where all are calm."""
    counted = aside = rows[0] * 0 - 1  # a literal would have its callee compiled twice
    column, sign, calm = how.column, how.sign, how.sign * how.calm
    for row in range(*rows):
        if sign * objects[row, column] > calm:
            rival = aside if doubt[row] else counted
            if rival < 0 or _is_worse(folding, how, ids, objects, row, rival):
                counted, aside = (counted, row) if doubt[row] else (row, aside)
    return counted, aside


@helper
def _is_worse(folding: Records, how: Any, ids: Ints, objects: Floats, row: int, rival: int) -> bool:
    """A tie goes by the measures that follow this one, and then to the lower id."""
    lead = how.sign * (objects[row, how.column] - objects[rival, how.column])
    if abs(lead) > 0:
        return bool(lead > 0)
    for each in folding:
        own, other = objects[row, each.column], objects[rival, each.column]
        if each.leader == how.column and own != other:
            return bool(each.sign * own > each.sign * other)
    return (ids[row, 0], ids[row, 1]) < (ids[rival, 0], ids[rival, 1])


@helper
def _rounded(value: float, scale: float) -> float:
    return np.rint(value * scale) / scale if scale and 0 < abs(value) < math.inf else value
