"""The plain trajectory table: a row for each object at each time, the ego among them."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from closecall.errors import InputError
from closecall.notes import Note, Notes
from closecall.scene import (
    ACCELERATION,
    HEADING,
    LENGTH,
    SECOND,
    SPEED,
    STATE_SIZE,
    WIDTH,
    YAW_RATE,
    Bools,
    Bytes,
    Floats,
    Ints,
    Kind,
    Scenes,
    X,
    Y,
    spell_stamp,
)
from closecall.settings import Settings
from closecall.sources.align import states_at
from closecall.sources.cells import Cells
from closecall.sources.fields import LARGEST
from closecall.sources.recording import Faults, Recording

REQUIRED = ("time", "id", "x", "y")
STATE_COLUMNS = {
    "x": X,
    "y": Y,
    "heading": HEADING,
    "speed": SPEED,
    "acceleration": ACCELERATION,
    "yaw_rate": YAW_RATE,
    "length": LENGTH,
    "width": WIDTH,
}
KINDS = {kind.name.lower(): kind for kind in Kind} | {
    "": Kind.CAR,
    "van": Kind.CAR,
    "vehicle": Kind.CAR,
    "lorry": Kind.TRUCK,
    "motorbike": Kind.MOTORCYCLE,
    "bike": Kind.BICYCLE,
    "cyclist": Kind.BICYCLE,
    "person": Kind.PEDESTRIAN,
}
VEHICLES = (Kind.CAR, Kind.TRUCK, Kind.BUS, Kind.MOTORCYCLE)
BATCH_FRAMES = 1000
LATEST = 9e9  # s; later stamps overflow, and are milliseconds or nanoseconds anyway


class Table:
    """A whole table in memory, sorted by time."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._path, self._settings = path, settings
        self._notes = Notes()
        cells = Cells(path)
        if missing := [name for name in REQUIRED if name not in cells.names]:
            raise InputError(
                f"{path}: not a trajectory table: it lacks the column {', '.join(missing)}. It has"
                f" {', '.join(cells.names)[:200]}; it needs {','.join(REQUIRED)}."
            )
        self._columns = cells.names
        self._names, ids = cells.labels("id")
        time = cells.numbers("time")
        states = np.full((len(cells), STATE_SIZE), np.nan)
        for name, column in STATE_COLUMNS.items():
            states[:, column] = cells.numbers(name)
        rows = np.flatnonzero(self._sound_rows(time, ids, states))
        if len(rows) == 0:
            raise InputError(f"{path}: no row has a usable time, id, x and y. Fill them in.")
        # A float holds seconds since 1970 to a microsecond, and no finer.
        stamps = np.round(time[rows] * 1e6).astype(np.int64) * 1000
        order = np.lexsort((ids[rows], stamps))
        rows, stamps = rows[order], stamps[order]
        distinct = self._distinct_rows(rows, stamps, ids[rows], states[rows])
        rows, self._stamps = rows[distinct], stamps[distinct]
        self._ids, self._states = ids[rows], states[rows]
        self._kinds = self._read_kinds(cells, rows)
        self._check_angles()

    def _sound_rows(self, time: Floats, ids: Ints, states: Floats) -> Bools:
        bad = {"time": ~(np.abs(time) < LATEST), "id": (ids == 0) & (self._names[0] == "")}
        for name, column in STATE_COLUMNS.items():
            values = states[:, column]
            bad[name] = (np.abs(values) >= LARGEST) | (np.isnan(values) & (name in REQUIRED))
            if column in (LENGTH, WIDTH):
                bad[name] |= values < 0
                values[values == 0] = np.nan
        unsound: Bools = np.any(list(bad.values()), axis=0)
        if unsound.any():
            row = int(unsound.argmax())
            name = next(name for name in bad if bad[name][row])
            value = states[row, STATE_COLUMNS[name]] if name in STATE_COLUMNS else time[row]
            blank = name == "id" or np.isnan(value)
            problem = f"{name} is blank or NaN" if blank else f"{name} cannot be {value:g}"
            if name == "time" and np.isfinite(value):
                raise InputError(f"{self._path}, row {row + 1}: {problem}. Give it in seconds.")
            skip = self._settings.input.invalid == "skip"
            faults = Faults(f"{self._path}, row {row + 1}", skip, self._notes)
            faults.found(Note.INVALID_OBJECT, int(unsound.sum()), problem)
        return ~unsound

    def _distinct_rows(self, rows: Ints, stamps: Ints, ids: Ints, states: Floats) -> Bools:
        again = np.flatnonzero((np.diff(stamps) == 0) & (np.diff(ids) == 0))
        same = np.isclose(states[again], states[again + 1], 0, 0, equal_nan=True).all(axis=1)
        if not same.all():
            at = again[same.argmin()]
            raise InputError(
                f"{self._path}, rows {rows[at] + 1} and {rows[at + 1] + 1}: the id"
                f" {self._names[ids[at]]!r} has two states at {spell_stamp(stamps[at])} s. Give"
                " each object its own id, and each drive its own file."
            )
        self._notes[Note.REPEATED_ROW] += len(again)
        distinct = np.ones(len(rows), np.bool_)
        distinct[again + 1] = False
        return distinct

    def _read_kinds(self, cells: Cells, rows: Ints) -> Bytes:
        absent = [""], np.zeros(len(cells), np.int64)
        names, codes = cells.labels("class") if "class" in cells.names else absent
        for name, count in zip(names, np.bincount(codes[rows]).tolist(), strict=False):
            self._notes[Note.CLASS_ASSUMED] += count * (name == "")
            self._notes[Note.UNKNOWN_CLASS] += count * (name.lower() not in KINDS)
        kinds = np.array([KINDS.get(name.lower(), Kind.UNKNOWN) for name in names], np.uint8)
        return kinds[codes[rows]]

    def _check_angles(self) -> None:
        """Degrees read as radians would give numbers that look right. Unwrapped radians pass."""
        order = np.argsort(self._ids, kind="stable")
        states = self._states[order]
        if not (np.abs(states[:, HEADING]) > 2 * np.pi + 0.01).any():
            return
        step = np.diff(states[:, X] + 1j * states[:, Y])
        usable = (np.diff(self._ids[order]) == 0) & ~np.isnan(states[1:, HEADING])
        step, heading = step[usable], states[1:, HEADING][usable]
        radians, degrees = (
            np.abs((step * np.exp(-1j * angle)).imag).sum()
            for angle in (heading, np.radians(heading))
        )
        if degrees < radians / 2:
            raise InputError(
                f"{self._path}: the headings fit the motion as degrees. Give them in radians."
            )

    def describe(self) -> dict[str, Any]:
        """Say what the table holds."""
        _, first = np.unique(self._ids, return_index=True)
        kinds, counts = np.unique(self._kinds[first], return_counts=True)
        known = ["time", "id", *STATE_COLUMNS, "class"]
        return {
            "kind": "table",
            "seconds": int(self._stamps[-1] - self._stamps[0]) / SECOND,
            "rows": len(self._stamps),
            "columns": [name for name in self._columns if name in known],
            "absent_columns": [name for name in known if name not in self._columns],
            "ignored_columns": [name for name in self._columns if name not in known],
            "tracks": {Kind(k).name.lower(): int(n) for k, n in zip(kinds, counts, strict=True)},
        }

    def recordings(self, ego: str | None) -> list[Recording]:
        """Choose the ego, or each vehicle in turn."""
        present = np.unique(self._ids).tolist()
        if ego == "all":
            codes = np.unique(self._ids[np.isin(self._kinds, VEHICLES)]).tolist()
        else:
            codes = [code for code in present if self._names[code] == (ego or "ego")]
            codes = codes or [c for c in present if not ego and self._names[c].lower() == "ego"]
        if not codes:
            some = ", ".join(self._names[code] for code in present[:5])
            lack = "a vehicle's class" if ego == "all" else f"the id {ego or 'ego'!r}"
            other = "" if ego == "all" else ", or take each vehicle in turn with --ego all"
            raise InputError(
                f"{self._path}: no row has {lack}. Name the ego with --ego ID ({some}"
                f"{', ...' if len(present) > 5 else ''}){other}."
            )
        times = np.unique(self._stamps)
        recordings: list[Recording] = []
        for code in codes:
            own = np.flatnonzero(self._ids == code)
            first, last = np.searchsorted(times, self._stamps[own[[0, -1]]])
            stamps = times[first : last + 1]
            # What concerns the whole file is told once.
            notes = Notes() if recordings else self._notes.copy()
            notes[Note.NO_EGO] += (len(times) - len(stamps)) * (ego != "all")
            batches = partial(self._batches, own, stamps, notes)
            recordings.append(Recording(self._path, self._names[code], "", len(stamps), batches))
        return recordings

    def everything(self, ego: str | None) -> Recording:
        """All rows as objects, seen by an observer who stands at the origin."""
        times = np.unique(self._stamps)

        def batches(notes: Notes) -> Iterator[Scenes]:
            notes.update(self._notes)
            return self._scenes(times, np.zeros((len(times), STATE_SIZE)))

        return Recording(self._path, "", "", len(times), batches)

    def _batches(self, own: Ints, times: Ints, known: Notes, notes: Notes) -> Iterator[Scenes]:
        notes.update(known)
        max_age = round(self._settings.timing.max_ego_age * SECOND)
        egos, nearest = states_at(times, self._stamps[own], self._states[own], max_age)
        notes[Note.NO_EGO] += int((nearest < 0).sum())
        egos[nearest < 0] = np.nan
        for scenes in self._scenes(times, egos):
            others = scenes.keep_rows(scenes.ids[:, 0] != self._ids[own[0]])
            yield others.keep_frames(~np.isnan(scenes.ego[:, X]))

    def _scenes(self, times: Ints, egos: Floats) -> Iterator[Scenes]:
        offsets = np.searchsorted(self._stamps, np.append(times, times[-1] + 1))
        for start in range(0, len(times), BATCH_FRAMES):
            frames = slice(start, start + BATCH_FRAMES)
            bounds = offsets[start : start + BATCH_FRAMES + 1]
            rows = slice(bounds[0], bounds[-1])
            yield Scenes(
                times[frames],
                egos[frames],
                bounds - bounds[0],
                self._states[rows],
                np.stack([self._ids[rows], np.zeros_like(self._ids[rows])], axis=1),
                self._kinds[rows],
                self._names,
            )
