"""What the scenario studies start from: a table of scenarios, or those mined into a store."""

import json
from pathlib import Path

import numpy as np

from closecall.answers.ledger import basis, blindness
from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats
from closecall.core.notes import Note, counted
from closecall.io.recording import LARGEST
from closecall.io.tables.cells import Cells
from closecall.io.tables.columns import Column, find_column, read_column
from closecall.settings import Settings
from closecall.store import Query, Store, is_store
from closecall.store.situations import choose_mined, read_scenarios
from closecall.studies.risk import Category, Observed

_TIMES = ("t_start", "time")
_ROLES = {"gap": "x", "deceleration": "acceleration", "speed_ratio": "id"}
"""Whose units a parameter has, unless it is a speed."""
FASTEST = 55.0  # m/s; no road's usual speed is higher


def read_observed(
    path: Path,
    category: Category,
    hours: float | None = None,
    query: Query | None = None,
    settings: Settings | None = None,
) -> Observed:
    """Read one category from a store, or from a table that comes from ``hours`` of driving."""
    if not path.is_file():
        raise InputError(
            "no such file",
            "Give a table of scenarios, or a store.",
            code=ErrorCode.NOT_FOUND,
            origin=path,
        )
    if not is_store(path):
        if query and query.where:
            raise InputError(
                "a table has no tags",
                "Drop --where, or give a store.",
                code=ErrorCode.INVALID_SETTING,
                origin=path,
            )
        return _of_table(Cells.whole(path, settings), category, hours)
    if hours:
        raise InputError(
            "a store knows its own hours",
            "Drop --hours.",
            code=ErrorCode.INVALID_SETTING,
            origin=path,
        )
    with Store(path) as store:
        mined = choose_mined(store, "mining", query or Query())
        found = read_scenarios(store, mined, category.name)
    if not mined.recordings and (blind := blindness(mined.ledger)):
        raise InputError(
            "holds no driving to take scenarios from", blind, code=ErrorCode.TOO_LITTLE, origin=path
        )
    before = np.cumsum([0.0] + [mined.seconds(recording) for recording in mined.recordings])
    data = np.array([category.of_scenario(each) for _, each in found])
    starts = np.array([before[place] + each.elapsed for place, each in found])
    left = (
        f"No scenarios are kept for {counted(mined.unsurveyed, 'recording')}."
        " Analyse again to add them."
    )
    about = basis(mined.ledger)
    warnings = [left] * bool(mined.unsurveyed) + about["warnings"] + about["notes"]
    notes = (json.loads(recording["notes"]) for recording in mined.recordings)
    if guessed := sum(Note.SPEED_ESTIMATED.name.lower() in each for each in notes):
        warnings.append(
            f"In {guessed} of {len(mined.recordings)} recordings, speeds were estimated from"
            " positions. That splits decelerations and makes some too hard; check the worst."
        )
    return Observed(
        str(path), data.reshape(-1, len(category.columns)).T, float(before[-1]) / 3600, starts,
        mined.simulated, warnings, mined.km,
    )  # fmt: skip


def _column(cells: Cells, column: Column) -> Floats:
    name, values = column.name, read_column(cells, column)
    if not (sound := np.abs(values) < LARGEST).all():
        raise InputError(
            f"{name} is blank or no real value",
            "Mend the row; leaving it out would lower the exposure.",
            code=ErrorCode.INVALID_VALUE,
            origin=f"{cells.path}, row {cells.rows[sound.argmin()]}",
        )
    return values


def _of_table(cells: Cells, category: Category, hours: float | None) -> Observed:
    columns = []
    for name, others in category.columns.items():
        role = _ROLES.get(name, "speed")
        present = [*filter(None, (find_column(cells, role, "", each) for each in (name, *others)))]
        if len(present) != 1:
            wanted = ", ".join(f"{key} (or {o[0]})" for key, o in category.columns.items())
            cause = (
                f"has both {' and '.join(c.name for c in present[:2])}"
                if present
                else f"has no column {name}"
            )
            raise InputError(
                cause,
                f"A table of {category.name} needs {wanted}. A trajectory table goes through"
                " `closecall analyze --store` first.",
                code=ErrorCode.UNREADABLE,
                origin=cells.path,
            )
        columns.append(_column(cells, present[0]))
        if role == "speed" and not present[0].unit and (usual := np.median(columns[-1])) > FASTEST:
            raise InputError(
                f"{present[0].name} is about {usual:.0f}, so its speeds look like km/h, not m/s",
                f"Name the unit in each header, as in '{present[0].name} [km/h]', or with [m/s] if"
                " they are that fast.",
                code=ErrorCode.INVALID_VALUE,
                origin=cells.path,
            )
    warnings = [f"{cells.notes[note]} {note.value}." for note in Note if cells.notes[note]]
    if copies := len(cells) - np.unique(columns, axis=1).shape[1]:
        warnings.append(f"{copies} rows repeat another, which narrows the density.")
    column = next(filter(None, (find_column(cells, "time", "", name) for name in _TIMES)), None)
    time, starts = column and column.name, None
    if column and cells.dates(column.name) is not None:
        # Nobody drives round the clock, so dates give no hours of driving.
        warnings.append(f"{time} holds dates, which say nothing of the hours driven between them.")
    elif column:
        starts = _column(cells, column)
    if hours is None and starts is not None and starts.min() >= 0:
        hours = float(starts.max() // 3600 + 1)
        warnings.append(
            f"Took {hours:g} h of driving, up to the last {time}. If not, give --hours."
        )
    if hours is None:
        raise InputError(
            "how much driving is it from? Give --hours.",
            code=ErrorCode.INVALID_SETTING,
            origin=cells.path,
        )
    if starts is not None and not 0 <= starts.min() <= starts.max() <= hours * 3600:
        raise InputError(
            f"{time} runs from {starts.min():g} to {starts.max():g} s, outside {hours:g} h",
            "Count it from the start of all driving, or remove the column.",
            code=ErrorCode.INVALID_VALUE,
            origin=cells.path,
        )
    return Observed(str(cells.path), np.array(columns), hours, starts, warnings=warnings)
