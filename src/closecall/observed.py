"""What the scenario studies start from: tables, a store's mined scenarios, and recordings."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from closecall.errors import InputError
from closecall.notes import Note, Notes, counted
from closecall.pipeline import Tracking
from closecall.scenarios.rare.drivers import STEP
from closecall.scenarios.risk import Category, Observed
from closecall.scene import SECOND, SPEED, Floats
from closecall.settings import Settings
from closecall.sources import Recording
from closecall.sources.recording import LARGEST
from closecall.sources.tables.cells import Cells
from closecall.store import Store, is_store
from closecall.store.surveys import read_scenarios, read_survey
from closecall.threat.neighbours import GAP, PACE, find_neighbours

_TIMES = ("t_start_s", "time")


def read_observed(
    path: Path,
    category: Category,
    hours: float | None = None,
    which: Sequence[str] = (),
    settings: Settings | None = None,
) -> Observed:
    """Read one category from a store, or from a table that comes from ``hours`` of driving."""
    if not path.is_file():
        raise InputError(f"{path}: no such file. Give a table of scenarios, or a store.")
    if not is_store(path):
        return _of_table(Cells(path, settings), category, hours)
    if hours:
        raise InputError(f"{path}: a store knows its own hours. Drop --hours.")
    with Store(path) as store:
        survey = read_survey(store, "mining", which)
        found = read_scenarios(store, survey, category.name)
    before = np.cumsum([0.0] + [recording["seconds"] for recording in survey.recordings])
    data = np.array([category.of_scenario(each) for _, each in found])
    starts = np.array([before[place] + each.elapsed for place, each in found])
    left = (
        f"No scenarios are kept for {counted(survey.unsurveyed, 'recording')}."
        " Analyse again to add them."
    )
    warnings = [left] * bool(survey.unsurveyed)
    notes = (json.loads(recording["notes"]) for recording in survey.recordings)
    if guessed := sum(Note.SPEED_ESTIMATED.name.lower() in each for each in notes):
        warnings.append(
            f"In {guessed} of {len(survey.recordings)} recordings, speeds were estimated from"
            " positions. That splits decelerations and makes some too hard; check the worst."
        )
    return Observed(
        str(path), data.reshape(-1, len(category.columns)).T, float(before[-1]) / 3600, starts,
        survey.simulated, warnings, survey.km,
    )  # fmt: skip


def _column(cells: Cells, name: str) -> Floats:
    values = cells.numbers(name)
    if not (sound := np.abs(values) < LARGEST).all():
        raise InputError(
            f"{cells.path}, row {cells.rows[sound.argmin()]}: {name} is blank or no real value."
            " Mend the row; leaving it out would lower the exposure."
        )
    return values


def _of_table(cells: Cells, category: Category, hours: float | None) -> Observed:
    columns = []
    for name, others in category.columns.items():
        present = [each for each in (name, *others) if each in cells.names]
        if len(present) != 1:
            wanted = ", ".join(f"{key} (or {o[0]})" for key, o in category.columns.items())
            cause = f"has both {' and '.join(present[:2])}" if present else f"has no column {name}"
            raise InputError(
                f"{cells.path}: {cause}. A table of {category.name} needs {wanted}. A trajectory"
                " table goes through `closecall analyze --store` first."
            )
        columns.append(_column(cells, present[0]))
    warnings = [f"{cells.notes[note]} {note.value}." for note in Note if cells.notes[note]]
    if copies := len(cells) - np.unique(columns, axis=1).shape[1]:
        warnings.append(f"{copies} rows repeat another, which narrows the density.")
    time = next((name for name in _TIMES if name in cells.names), None)
    starts = _column(cells, time) if time else None
    if hours is None and starts is not None and starts.min() >= 0:
        hours = float(starts.max() // 3600 + 1)
        warnings.append(
            f"Took {hours:g} h of driving, up to the last {time}. If not, give --hours."
        )
    if hours is None:
        raise InputError(f"{cells.path}: how much driving is it from? Give --hours.")
    if starts is not None and not 0 <= starts.min() <= starts.max() <= hours * 3600:
        raise InputError(
            f"{cells.path}: {time} runs from {starts.min():g} to {starts.max():g} s, outside"
            f" {hours:g} h. Count it from the start of all driving, or remove the column."
        )
    return Observed(str(cells.path), np.array(columns), hours, starts, warnings=warnings)


def spells_of(recording: Recording, settings: Settings, notes: Notes) -> Iterator[Floats]:
    """The gap and both speeds every ``STEP``, for each unbroken time behind one lead."""
    tracking, parts = Tracking(settings, notes, recording.zero_is_unset), [np.zeros((0, 7))]
    first, lap = None, 0
    for scenes in recording.batches(notes):
        for tracked, stretch in tracking.feed(scenes):
            near = find_neighbours(tracked.scenes, tracked.doubt, settings)
            led = near.lead[:, GAP] <= settings.mining.headway * near.ego_speed
            led &= not stretch.replay
            # Accelerations from estimated speeds show the estimate's noise, not the driver.
            reported = ~np.isnan(stretch.scenes.objects[near.lead_row[led], SPEED])
            notes[Note.LEAD_SPEED_UNKNOWN] += int((~reported).sum())
            led[led] = reported
            first, lap = first or int(scenes.stamp[0]) + 1, lap + stretch.fresh
            ids = tracked.scenes.ids[near.lead_row[led]] % 2**52
            time = (tracked.scenes.stamp[led] - first) / SECOND
            series = near.lead[led, GAP], near.ego_speed[led], near.lead[led, PACE]
            parts.append(np.column_stack([time, *series, ids, np.full(len(time), lap)]))
    rows = np.concatenate(parts)
    change = np.diff(rows, axis=0)
    for spell in np.split(
        rows, np.flatnonzero((change[:, 0] > STEP) | change[:, 4:].any(axis=1)) + 1
    ):
        if len(spell) and spell[-1, 0] - spell[0, 0] >= 3 * STEP:
            time = np.arange(spell[0, 0], spell[-1, 0], STEP)
            yield np.array([np.interp(time, spell[:, 0], values) for values in spell.T[1:4]])
