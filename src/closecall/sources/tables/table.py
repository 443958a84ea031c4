"""The plain trajectory table: a row for each object at each time, the ego among them."""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from closecall.scene import (
    EGO_SIZE,
    SECOND,
    SHARED,
    STATE_SIZE,
    Bytes,
    Floats,
    Ints,
    Kind,
    Levels,
    Scenes,
    X,
    Z,
)
from closecall.settings import Settings
from closecall.sources.ego_matching import states_at
from closecall.sources.id_assignment import IdAssigner
from closecall.sources.messages.ego import ego_levels
from closecall.sources.messages.objects import NO_ID
from closecall.sources.recording import Recording
from closecall.sources.tables.columns import without_unit
from closecall.sources.tables.rows import STATE_COLUMNS, Rows
from closecall.support.errors import InputError
from closecall.support.notes import Note, Notes

VEHICLES = (Kind.CAR, Kind.TRUCK, Kind.BUS, Kind.MOTORCYCLE)
BATCH_FRAMES = 1000


class Table:
    """A table's recordings."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._path, self._settings = path, settings
        rows = self._rows = Rows(path, settings)
        self._stamps, self._ids, self._states = rows.stamps, rows.ids, rows.states
        self._names, self._kinds, self._notes = rows.names, rows.kinds, rows.notes

    def _mends(self) -> dict[str, list[str]]:
        units = {"speed": ("km/h", "mph", "ft/s", "m/s"), "time": ("ms",), "heading": ("deg",)}
        mends = [
            shlex.quote(f"table.{role}={without_unit(self._rows.columns[role].name)[0]} [{unit}]")
            for role in units
            if role in self._rows.columns
            for unit in units[role]
        ]
        return {who: [*mends, "input.velocity=ignore"] for who in ("objects", "ego")}

    def describe(self) -> dict[str, Any]:
        """Say what the table holds."""
        _, first = np.unique(self._ids, return_index=True)
        kinds, counts = np.unique(self._kinds[first], return_counts=True)
        used = {role: column.name for role, column in self._rows.columns.items()}
        return {
            "kind": "table",
            "format": self._rows.dataset.name,
            "seconds": int(self._stamps[-1] - self._stamps[0]) / SECOND,
            "rows": len(self._stamps),
            "columns": used,
            "absent_columns": [r for r in (*STATE_COLUMNS, "kind") if r not in used],
            "ignored_columns": [name for name in self._rows.header if name not in used.values()],
            "warnings": [],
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
        mends = self._mends()
        for code in codes:
            own = np.flatnonzero(self._ids == code)
            if not np.diff(self._stamps[own]).all():
                raise InputError(
                    f"{self._path}: the ego {self._names[code]!r} has two states at one time. Give"
                    " it an id of its own."
                )
            first, last = np.searchsorted(times, self._stamps[own[[0, -1]]])
            stamps = times[first : last + 1]
            # What concerns the whole file is told once.
            notes = Notes() if recordings else self._notes.copy()
            notes[Note.NO_EGO] += (len(times) - len(stamps)) * (ego != "all")
            modes = self._rows.modes(own, notes)
            batches = partial(self._batches, own, stamps, modes, notes)
            told = [] if modes is None else [self._rows.columns["engaged"].name]
            about = self._path, self._names[code], "", len(stamps), batches
            recordings.append(Recording(*about, mends=mends, modes=told))
        return recordings

    def everything(self) -> Recording:
        """All rows as objects, seen by an observer who stands at the origin."""
        times = np.unique(self._stamps)

        def batches(notes: Notes) -> Iterator[Scenes]:
            notes.update(self._notes)
            egos = np.zeros((len(times), EGO_SIZE))
            egos[:, STATE_SIZE:] = np.nan
            return self._named(self._scenes(times, egos), notes)

        return Recording(self._path, "", "", len(times), batches)

    def _batches(
        self, own: Ints, times: Ints, modes: Bytes | None, known: Notes, notes: Notes
    ) -> Iterator[Scenes]:
        notes.update(known)
        max_age = round(self._settings.timing.max_ego_age * SECOND)
        z, height = self._rows.levels[own].T
        # A centre at exactly 0 is a point on the ground, or a stand-in.
        half = np.nan_to_num(height, nan=self._settings.ego.height) / 2 * (z != 0)
        levels = ego_levels(z - half, height, np.zeros(len(own)))
        levels[:, SHARED] = z != 0
        states = np.column_stack([self._states[own], levels])
        egos, nearest = states_at(times, self._stamps[own], states, max_age)
        notes[Note.NO_EGO] += int((nearest < 0).sum())
        egos[nearest < 0] = np.nan
        code = self._ids[own[0]]
        if modes is not None:  # a frame between two of the ego's rows takes the earlier
            modes = modes[np.searchsorted(self._stamps[own], times, "right") - 1]
        others = (
            scenes.keep_rows(scenes.ids[:, 0] != code).keep_frames(~np.isnan(scenes.ego[:, X]))
            for scenes in self._scenes(times, egos, modes)
        )
        yield from self._named(others, notes)

    def _named(self, batches: Iterator[Scenes], notes: Notes) -> Iterator[Scenes]:
        """Give the objects new ids, if the table's are to be ignored."""
        if self._settings.input.ids == "use":
            return batches
        assigner = IdAssigner(self._settings, notes)
        return (assigner(replace(s, ids=np.full_like(s.ids, NO_ID), names=None)) for s in batches)

    def _scenes(self, times: Ints, egos: Floats, modes: Bytes | None = None) -> Iterator[Scenes]:
        offsets = np.searchsorted(self._stamps, np.append(times, times[-1] + 1))
        for start in range(0, len(times), BATCH_FRAMES):
            frames = slice(start, start + BATCH_FRAMES)
            bounds = offsets[start : start + BATCH_FRAMES + 1]
            rows = slice(bounds[0], bounds[-1])
            levels = self._rows.levels[rows].copy()
            levels[levels[:, Z] == 0, Z] = np.nan  # as in a list, that is no measurement
            yield Scenes(
                times[frames],
                egos[frames, :STATE_SIZE].copy(),
                bounds - bounds[0],
                self._states[rows],
                np.stack([self._ids[rows], np.zeros_like(self._ids[rows])], axis=1),
                self._kinds[rows],
                self._names,
                levels=Levels(egos[frames, STATE_SIZE:], levels)
                if "z" in self._rows.columns
                else None,
                mode=None if modes is None else modes[frames],
            )
