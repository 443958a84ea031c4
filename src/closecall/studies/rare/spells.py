"""Spells of following one lead, which the driver models are fitted to."""

from collections.abc import Iterable, Iterator

import numpy as np

from closecall.core.frames import SECOND, SPEED, Floats, Tracked
from closecall.core.notes import Note, Notes
from closecall.metrics.neighbours import GAP, LEAD_SPEED, find_neighbours
from closecall.settings import Settings
from closecall.studies.rare.drivers import STEP
from closecall.tracking import Segment


def spells_of(
    frames: Iterable[tuple[Tracked, Segment]], settings: Settings, notes: Notes
) -> Iterator[Floats]:
    """The gap and both speeds every ``STEP``, for each unbroken time behind one lead."""
    parts, first, lap = [np.zeros((0, 7))], None, 0
    for tracked, stretch in frames:
        near = find_neighbours(tracked.scenes, tracked.doubt, settings)
        led = near.lead[:, GAP] <= settings.mining.headway * near.ego_speed
        led &= not stretch.replay
        # Accelerations from estimated speeds show the estimate's noise, not the driver.
        reported = ~np.isnan(stretch.scenes.objects[near.lead_row[led], SPEED])
        notes[Note.LEAD_SPEED_UNKNOWN] += int((~reported).sum())
        led[led] = reported
        first, lap = first or int(tracked.scenes.stamp[0]) + 1, lap + stretch.fresh
        ids = tracked.scenes.ids[near.lead_row[led]] % 2**52
        time = (tracked.scenes.stamp[led] - first) / SECOND
        series = near.lead[led, GAP], near.ego_speed[led], near.lead[led, LEAD_SPEED]
        parts.append(np.column_stack([time, *series, ids, np.full(len(time), lap)]))
    rows = np.concatenate(parts)
    change = np.diff(rows, axis=0)
    for spell in np.split(
        rows, np.flatnonzero((change[:, 0] > STEP) | change[:, 4:].any(axis=1)) + 1
    ):
        if len(spell) and spell[-1, 0] - spell[0, 0] >= 3 * STEP:
            time = np.arange(spell[0, 0], spell[-1, 0], STEP)
            yield np.array([np.interp(time, spell[:, 0], values) for values in spell.T[1:4]])
