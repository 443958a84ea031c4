"""Hindsight as a stand-in for a plan: give each frame the path that the ego went on to drive."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from closecall.core.frames import (
    HEADING,
    SECOND,
    Floats,
    FrameBatch,
    Ints,
    PathSource,
    X,
    Y,
    paths_from,
)
from closecall.core.notes import Note, Notes
from closecall.io.routes import route_through, spaced

AHEAD = 8 * SECOND
SPACING = 2.0  # m; further apart than a plan's points, as positions are noisy
SWERVING, HARD = 1.5, 4.0
"""Lateral accelerations, in m/s²: the first to both sides makes a swerve, as does the second."""


def with_driven_paths(
    batches: Iterable[FrameBatch], max_gap: float, notes: Notes
) -> Iterator[FrameBatch]:
    """Hold each batch back until what follows it is known."""
    waiting: deque[FrameBatch] = deque()
    for scenes in batches:
        waiting += [scenes] * bool(len(scenes))
        while len(waiting) > 1 and not 0 < waiting[-1].stamp[-1] - waiting[0].stamp[-1] < AHEAD:
            yield _first_of(waiting, round(max_gap * SECOND), notes)
    while waiting:
        yield _first_of(waiting, round(max_gap * SECOND), notes)


def _first_of(waiting: deque[FrameBatch], max_gap: int, notes: Notes) -> FrameBatch:
    stamps = np.concatenate([each.stamp for each in waiting])
    egos, scenes = np.concatenate([each.ego for each in waiting]), waiting.popleft()
    steps = np.diff(stamps)
    breaks = np.append(np.flatnonzero((steps <= 0) | (steps > max_gap)) + 1, len(stamps))
    poses = []
    for frame in range(len(scenes)):
        end = breaks[np.searchsorted(breaks, frame, "right")]
        end = frame + np.searchsorted(stamps[frame:end], stamps[frame] + AHEAD, "right")
        poses.append(_poses(stamps[frame:end], egos[frame:end], notes))
    return replace(scenes, paths=paths_from(PathSource.DRIVEN, poses))


def _poses(stamps: Ints, egos: Floats, notes: Notes) -> Floats | None:
    positions = egos[:, X] + 1j * egos[:, Y]
    kept = spaced(positions, SPACING)
    if len(kept) < 3:
        return None
    if _swerves(stamps, positions):
        notes[Note.SWERVE] += 1
        return None
    route = route_through(positions[kept], np.full(len(kept), np.nan), False, 0.0)
    if route is None:
        return None
    ego = egos[0].copy()
    if np.isnan(egos[kept, HEADING]).any():
        ego[HEADING] = route.headings[0]
    else:  # the body's own headings, which lag its centre's course
        along = route.distance[1] + np.append(0, abs(np.diff(positions[kept])).cumsum())
        route = route._replace(
            headings=np.interp(route.distance, along, np.unwrap(egos[kept, HEADING]))
        )
    return route.ahead(ego)


def _swerves(stamps: Ints, positions: Floats) -> bool:
    """A path that avoids something no longer leads to it, and so would hide the threat."""
    time = (stamps - stamps[0]) / SECOND
    step = 0.5
    velocity = np.diff(np.interp(np.arange(0, time[-1] + 1e-9, step), time, positions)) / step
    mean = (velocity[1:] + velocity[:-1]) / 2
    lateral = (np.diff(velocity) / step * mean.conj()).imag / np.maximum(abs(mean), 1.0)
    left, right = lateral.max(initial=0), -lateral.min(initial=0)
    return bool(min(left, right) > SWERVING or max(left, right) > HARD)
