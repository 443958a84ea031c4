"""A table's cells as sorted, checked rows of states in SI, with box centres."""

import re
from pathlib import Path

import numpy as np

from closecall import scene
from closecall.scene import (
    HEADING,
    KINDS,
    LENGTH,
    SPEED,
    WIDTH,
    Bools,
    Floats,
    Ints,
    Kind,
    Mode,
    X,
    Y,
)
from closecall.settings import Settings, parse_kinds
from closecall.sources.recording import LARGEST, Faults, check_crowd
from closecall.sources.tables.cells import BLANK, Cells
from closecall.sources.tables.columns import UNITS, find_column, read_column
from closecall.sources.tables.datasets import recognise
from closecall.sources.tables.geometry import apply_velocity, check_angles, find_centres
from closecall.support.errors import InputError
from closecall.support.notes import Note, Notes

REQUIRED = ("time", "id", "x", "y")
STATE_COLUMNS = {
    "x": X,
    "y": Y,
    "heading": HEADING,
    "speed": SPEED,
    "acceleration": scene.ACCELERATION,
    "yaw_rate": scene.YAW_RATE,
    "length": LENGTH,
    "width": WIDTH,
}
LEVELS = ("z", "height")
_YES = re.compile(r"1([.,]0*)?|true|t|yes|y|on|wahr|ja|vrai|oui|verdadero|vero")
_NO = re.compile(r"0([.,]0*)?|false|f|no|n|off|falsch|nein|faux|non|falso")
LATEST = 9e9  # s; later stamps overflow, and are milliseconds or nanoseconds anyway


class Rows:
    """A whole table in memory, sorted by time and id."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._path, self._settings = path, settings
        cells = self._cells = Cells(path, settings)
        self.notes, self.header, given = cells.notes, cells.names, settings.table
        self.dataset = recognise(cells)
        found = {
            role: find_column(
                cells, role, getattr(given, role) or self.dataset.columns.get(role, "")
            )
            for role in UNITS
            if role not in LEVELS and not (role == "engaged" and settings.mode.ignored)
        }
        self.columns = {role: column for role, column in found.items() if column}
        if missing := [name for name in REQUIRED if name not in self.columns]:
            raise InputError(
                f"{path}: not a trajectory table: it lacks the column {', '.join(missing)}. It has"
                f" {', '.join(cells.names)[:200]}. Name the columns {','.join(REQUIRED)}, or say"
                f" which is which, as in --set table.{missing[0]}=NAME."
            )
        self.names, ids = cells.labels(self.columns["id"].name)
        time = cells.dates(self.columns["time"].name)
        time = read_column(cells, found["time"]) if time is None else time
        values = {
            role: read_column(cells, found[role])
            for role in (*STATE_COLUMNS, "velocity_x", "velocity_y")
        }
        rows = np.flatnonzero(self._sound_rows(time, ids, values))
        if len(rows) == 0:
            raise InputError(f"{path}: no row has a usable time, id, x and y. Fill them in.")
        states = np.full((len(cells), scene.STATE_SIZE), np.nan)
        for role, column in STATE_COLUMNS.items():
            states[:, column] = values[role]

        # A float holds seconds since 1970 to a microsecond, and no finer.
        stamps = np.round(time[rows] * 1e6).astype(np.int64) * 1000
        order = np.lexsort((ids[rows], stamps))
        rows, stamps = rows[order], stamps[order]
        distinct = self._distinct_rows(rows, stamps, ids[rows], states[rows])
        rows, self.stamps = rows[distinct], stamps[distinct]
        self.ids, self.states = ids[rows], states[rows]
        times, frame_of_row = np.unique(self.stamps, return_inverse=True)
        check_crowd(str(path), frame_of_row, times)
        self.kinds = self._read_kinds(rows)
        self._numbers, self._engaged = cells.rows[rows], None
        if column_of_mode := self.columns.get("engaged"):
            words, codes = cells.labels(column_of_mode.name)
            self._engaged = words, codes[rows]
        self.levels = np.column_stack([self._read_level(role)[rows] for role in LEVELS])
        self.levels[self.levels[:, scene.HEIGHT] <= 0, scene.HEIGHT] = np.nan
        # Rows that share an id at one time are no track.
        twins = self.ids[1:][(np.diff(self.stamps) == 0) & (np.diff(self.ids) == 0)]
        tracks = np.where(np.isin(self.ids, twins), -1 - np.arange(len(rows)), self.ids)

        check_angles(path, tracks, self.states)
        reference = self.dataset.reference if given.reference == "centre" else given.reference
        velocity = values["velocity_x"][rows] + 1j * values["velocity_y"][rows]
        apply_velocity(tracks, self.states, velocity, along_x=reference == "corner")
        find_centres(path, tracks, self.states, reference, self.dataset.road)
        if settings.input.velocity == "ignore":
            self.states[:, SPEED : scene.YAW_RATE + 1] = np.nan
        del self._cells

    def modes(self, own: Ints, notes: Notes) -> scene.Bytes | None:
        """Who drives in an ego's rows. What the other rows hold is never looked at."""
        if self._engaged is None:
            return None
        (words, codes), column = self._engaged, self.columns["engaged"]
        yes, no = (Mode.ENGAGED, Mode.MANUAL)[:: int(column.factor)]
        used, index = np.unique(codes[own], return_inverse=True)
        spelt = [words[code].lower() for code in used.tolist()]
        meant = [yes if _YES.fullmatch(w) else no if _NO.fullmatch(w) else 0 for w in spelt]
        modes = np.array(meant, np.uint8)[index]
        if len(bad := own[(modes == Mode.UNKNOWN) & ~np.isin(spelt, BLANK)[index]]):
            where = f"{self._path}, row {self._numbers[bad[0]]}"
            problem = f"{column.name} is {words[codes[bad[0]]][:40]!r}, not 1, 0 or blank"
            faults = Faults(where, self._settings.input.invalid == "skip", notes)
            faults.found(Note.INVALID_MODE, len(bad), problem)
        return modes if modes.any() else None

    def _read_level(self, role: str) -> Floats:
        """Unless a setting names it, a column that means something else is passed over."""
        wanted, taken = getattr(self._settings.table, role), {c.name for c in self.columns.values()}
        try:
            column = find_column(self._cells, role, wanted)
            if column and (wanted or column.name not in taken):
                values = read_column(self._cells, column)
                self.columns[role] = column
                return np.where(abs(values) < LARGEST, values, np.nan)
        except InputError:
            if wanted:
                raise
            self.notes[Note.LEVEL_UNREAD] += 1
        return read_column(self._cells, None)

    def _sound_rows(self, time: Floats, ids: Ints, values: dict[str, Floats]) -> Bools:
        blank_id = self.names[0] == "" and self._settings.input.ids == "use"
        bad = {"time": ~(np.abs(time) < LATEST), "id": (ids == 0) & blank_id}
        for role, each in values.items():
            bad[role] = (np.abs(each) >= LARGEST) | (np.isnan(each) & (role in REQUIRED))
            if role in ("length", "width"):
                bad[role] |= each < 0
                each[each == 0] = np.nan
        unsound: Bools = np.any(list(bad.values()), axis=0)
        if unsound.any():
            row = int(unsound.argmax())
            role = next(role for role in bad if bad[role][row])
            value, where = values.get(role, time)[row], f"{self._path}, row {self._cells.rows[row]}"
            blank = role == "id" or np.isnan(value)
            problem = f"{role} is blank or NaN" if blank else f"{role} cannot be {value:g}"
            if role == "time" and np.isfinite(value):
                raise InputError(
                    f"{where}: {problem}. Give it in seconds, or name its unit, as in"
                    " --set 'table.time=[ms]'."
                )
            faults = Faults(where, self._settings.input.invalid == "skip", self.notes)
            faults.found(Note.INVALID_OBJECT, int(unsound.sum()), problem)
        return ~unsound

    def _distinct_rows(self, rows: Ints, stamps: Ints, ids: Ints, states: Floats) -> Bools:
        again = np.flatnonzero((np.diff(stamps) == 0) & (np.diff(ids) == 0))
        same = np.isclose(states[again], states[again + 1], 0, 0, equal_nan=True).all(axis=1)
        if not same.all() and self._settings.input.ids == "use":
            at = again[same.argmin()]
            first, second = self._cells.rows[rows[at : at + 2]]
            raise InputError(
                f"{self._path}, rows {first} and {second}: the id {self.names[ids[at]]!r} has two"
                f" states at {scene.spell_stamp(stamps[at])} s. Give each object its own id, each"
                " drive its own file, and the times all their digits."
            )
        self.notes[Note.REPEATED_ROW] += int(same.sum())
        distinct = np.ones(len(rows), np.bool_)
        distinct[again[same] + 1] = False
        return distinct

    def _read_kinds(self, rows: Ints) -> scene.Bytes:
        if "kind" in self.columns:
            names, codes = self._cells.labels(self.columns["kind"].name)
            codes = codes[rows]
        else:
            names, codes = [self.dataset.kind_by_id.get(name, "") for name in self.names], self.ids
        known = KINDS | {"": Kind.CAR} | parse_kinds(self.dataset.kinds)
        known |= parse_kinds(self._settings.input.kinds)
        for name, count in zip(names, np.bincount(codes).tolist(), strict=False):
            self.notes[Note.CLASS_ASSUMED] += count * (name == "")
            self.notes[Note.UNKNOWN_CLASS] += count * (name.lower() not in known)
        kinds = np.array([known.get(name.lower(), Kind.UNKNOWN) for name in names], np.uint8)[codes]
        if self.dataset.name == "inD" and not self.dataset.kind_by_id:
            # It gives no size to those on foot or on two wheels.
            sizeless = np.isnan(self.states[:, LENGTH])
            kinds[sizeless] = Kind.PEDESTRIAN
            self.notes[Note.CLASS_ASSUMED] -= int(sizeless.sum())
        return np.asarray(kinds)
