"""Classify each frame's errors: their type, their cause, and whether they matter."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Bools,
    Floats,
    Frames,
    Ints,
    Plane,
    X,
    Y,
)
from closecall.core.jit import kernel
from closecall.metrics.neighbours import Neighbours, find_neighbours
from closecall.perception.pairs import Pair, Side

if TYPE_CHECKING:
    from closecall.settings import Settings
    from closecall.settings.declared import Rss

CAUSES = ("miss", "false_alarm", "distance", "speed")
MISS, FALSE_ALARM, DISTANCE, VELOCITY = range(4)
NONE = -1


def rss_distance(ego: Floats, lead: Floats, rss: Rss) -> Floats:
    """The least gap from which the ego can stop whatever the lead does."""
    time = rss.response_time
    stopping = (ego + time * rss.acceleration) ** 2 / (2 * rss.min_braking)
    needed = ego * time + rss.acceleration * time**2 / 2 + stopping
    return np.maximum(needed - lead**2 / (2 * rss.max_braking), 0.0)


class FrameErrors(NamedTuple):
    """Errors of single objects, in the order of their frames."""

    frame: Ints
    row: Ints
    """Among the perceived objects for a false alarm, and else among the true ones."""
    cause: Ints
    type: Ints


class Relevant(NamedTuple):
    """The frames in which one type of error changes the decision about the nearest danger."""

    frame: Ints
    cause: Ints
    row: Ints
    """Of that danger: a true object for Type II, a perceived one for Type I."""
    gap: Floats
    speed: Floats
    safe: Floats
    """Its RSS distance."""


class Verdicts(NamedTuple):
    """All that is found in some frames."""

    errors: FrameErrors
    relevant: dict[int, Relevant]
    near: Neighbours
    """Of the truth."""
    gaps: Floats
    """For each frame: the nearest true gap, the nearest perceived one, and the RSS distance."""
    counts: dict[str, int]


class _View:
    """One side as the true ego sees it."""

    def __init__(self, side: Side, ego: Floats, settings: Settings) -> None:
        scenes, rules = side.tracked.scenes, settings.perception
        self.states, self.frame = scenes.objects, scenes.frame_of_row
        self.position: Plane = self.states[:, X] + 1j * self.states[:, Y]
        self.position -= (ego[:, X] + 1j * ego[:, Y])[self.frame]
        self.range = np.abs(self.position)
        self.judged = np.isin(scenes.kind, rules.kinds()) & (self.range <= rules.range)
        if rules.field_of_view < 360:
            bearing = np.angle(self.position * np.exp(-1j * ego[:, HEADING])[self.frame], deg=True)
            self.judged &= np.abs(bearing) <= rules.field_of_view / 2
        self.sure = side.reported | (side.tracked.doubt == 0)
        scenes = replace(scenes, ego=ego)
        self.near = find_neighbours(scenes, side.tracked.doubt, settings)

    def nearest(self, among: Bools) -> Ints:
        """For each frame, the row with the least gap, or -1."""
        rows = np.flatnonzero(among & np.isfinite(self.near.gap))
        rows = rows[np.lexsort((self.near.gap[rows], self.frame[rows]))]
        frames, first = np.unique(self.frame[rows], return_index=True)
        found = np.full(len(self.near.ego_speed), -1)
        found[frames] = rows[first]
        return found

    def velocity(self, rows: Ints) -> Plane:
        states = self.states[rows]
        turn: Plane = np.exp(1j * states[:, HEADING])
        return turn * (states[:, SPEED] + 1j * states[:, LATERAL])


def _at(values: Floats | Ints | Bools, rows: Ints, absent: float) -> Any:
    """Index with -1 for no row."""
    return np.append(values, np.array(absent, values.dtype))[rows]


def judge(pair: Pair, settings: Settings) -> Verdicts:
    """Compare frames with the same stamps."""
    truth, perceived = pair.truth.tracked.scenes, pair.perceived.tracked.scenes
    true, seen = _View(pair.truth, truth.ego, settings), _View(pair.perceived, truth.ego, settings)
    forth, back = match(truth.frames, perceived.frames, settings.perception.gate)
    leads = true.nearest(true.judged), seen.nearest(seen.judged)
    # Two leads left over are one object at a very wrong distance, not two errors.
    left = (_at(forth, leads[0], 0) < 0) & (_at(back, leads[1], 0) < 0)
    forth[leads[0][left]], back[leads[1][left]] = leads[1][left], leads[0][left]

    rows = np.flatnonzero(forth >= 0)
    others = forth[rows]
    seen.judged[others] = true.judged[rows]
    # A speed that closecall estimated is not the perception's error.
    timed = pair.perceived.reported[others] & true.sure[rows]
    speeds = _speeds(true, seen, rows[~timed], others[~timed])
    cause, kind = np.where(forth < 0, MISS, NONE), np.full(len(forth), 2)
    cause[rows], kind[rows] = _deviations(true, seen, rows, others, timed, settings)
    ghosts = np.where(back < 0, FALSE_ALARM, NONE)

    views = true, seen
    safe = [
        rss_distance(view.near.ego_speed[view.frame], speed, settings.rss)
        for view, speed in zip(views, speeds, strict=True)
    ]
    unsafe = [view.near.gap < each for view, each in zip(views, safe, strict=True)]
    causes = cause, np.where(back < 0, ghosts, _at(cause, back, NONE))
    relevant, borderline = {}, 0
    for error_type, own, partner in ((2, 0, forth), (1, 1, back)):
        view = views[own]
        danger = view.nearest(unsafe[own] & view.judged)
        danger = danger[danger >= 0]
        flipped = danger[~_at(unsafe[1 - own], partner[danger], False)]
        row = flipped[causes[own][flipped] != NONE]
        borderline += len(flipped) - len(row)
        relevant[error_type] = Relevant(
            view.frame[row], causes[own][row], row,
            view.near.gap[row], speeds[own][row], safe[own][row],
        )  # fmt: skip
        # What flips the decision has that type, whichever way the object is displaced.
        true_rows = row if own == 0 else partner[row]
        kind[true_rows[true_rows >= 0]] = error_type

    wrong = np.flatnonzero((cause != NONE) & true.judged)
    false = np.flatnonzero((ghosts != NONE) & seen.judged)
    columns = [
        np.append(true.frame[wrong], seen.frame[false]),
        np.append(wrong, false),
        np.append(cause[wrong], ghosts[false]),
        np.append(kind[wrong], np.ones(len(false), np.int64)),
    ]
    order = np.argsort(columns[0], kind="stable")
    gaps = [_at(view.near.gap, lead, np.nan) for view, lead in zip(views, leads, strict=True)]
    needed = np.where(leads[0] < 0, _at(safe[1], leads[1], np.nan), _at(safe[0], leads[0], np.nan))
    counts = {
        "true": true.judged.sum(),
        "perceived": seen.judged.sum(),
        "matched": true.judged[rows].sum(),
        "true_anywhere": len(forth),
        "perceived_anywhere": len(back),
        "matched_anywhere": len(rows),
        "speed_not_judged": (~timed & true.judged[rows]).sum(),
        "within_tolerance": borderline,
    }
    return Verdicts(
        FrameErrors(*(column[order] for column in columns)),
        relevant,
        true.near,
        np.column_stack([*gaps, needed]),
        {name: int(count) for name, count in counts.items()},
    )


def _speeds(true: _View, seen: _View, rows: Ints, others: Ints) -> tuple[Floats, Floats]:
    """Speeds along the path, with one for both where a pair's speeds cannot be compared."""
    speeds = true.near.speed.copy(), seen.near.speed.copy()
    both = np.isfinite(true.near.gap[rows]) & np.isfinite(seen.near.gap[others])
    rows, others = rows[both], others[both]
    speeds[0][rows] = speeds[1][others] = np.where(
        true.sure[rows], speeds[0][rows], speeds[1][others]
    )
    return speeds


def _deviations(
    true: _View, seen: _View, rows: Ints, others: Ints, timed: Bools, settings: Settings
) -> tuple[Ints, Ints]:
    """The cause and the type of matched objects' errors. Type II makes them seem safer."""
    rules = settings.perception
    sight = true.position[rows] / np.maximum(true.range[rows], 1e-9)
    shift = seen.position[others] - true.position[rows]
    further, error = (shift * sight.conj()).real, np.abs(shift)
    # In the path, a box of the wrong size moves its bumper and its side too.
    ahead = np.flatnonzero(np.isfinite(np.minimum(true.near.gap[rows], seen.near.gap[others])))
    grown = (seen.states[others[ahead]] - true.states[rows[ahead]]) / 2
    further[ahead] -= grown[:, LENGTH]
    error[ahead] = np.max([error[ahead], np.abs(further[ahead]), np.abs(grown[:, WIDTH])], axis=0)

    slip = np.zeros(len(rows), np.complex128)
    slip[timed] = seen.velocity(others[timed]) - true.velocity(rows[timed])
    misplaced = error > rules.distance_tolerance
    cause = np.where(np.abs(slip) > rules.speed_tolerance, VELOCITY, NONE)
    safer = np.where(misplaced, further, (slip * sight.conj()).real) > 0
    return np.where(misplaced, DISTANCE, cause), np.where(safer, 2, 1)


RANGE_SHARE = 0.1
"""Sensors err most along the line of sight, and more so far away."""


@kernel
def match(truth: Frames, perceived: Frames, gate: float) -> tuple[Ints, Ints]:
    """Return each true row's perceived row, and the reverse; -1 where there is none."""
    (egos, true_offsets, true, _), (_, seen_offsets, seen, _) = truth, perceived
    forth, back = np.full(len(true), -1), np.full(len(seen), -1)
    xs, ys = seen[:, X].copy(), seen[:, Y].copy()
    for frame in range(len(egos)):
        costs, pairs = [], []
        for row in range(true_offsets[frame], true_offsets[frame + 1]):
            x, y = true[row, X], true[row, Y]
            ux, uy = x - egos[frame, X], y - egos[frame, Y]
            distance = math.sqrt(ux * ux + uy * uy)
            ux, uy = (ux / distance, uy / distance) if distance > 0 else (1.0, 0.0)
            depth = gate + RANGE_SHARE * distance
            for other in range(seen_offsets[frame], seen_offsets[frame + 1]):
                dx, dy = xs[other] - x, ys[other] - y
                if dx * dx + dy * dy <= depth * depth:
                    cost = ((dx * ux + dy * uy) / depth) ** 2 + ((dy * ux - dx * uy) / gate) ** 2
                    if cost <= 1:
                        costs.append(cost)
                        pairs.append((row, other))
        for index in np.argsort(np.array(costs)):
            row, other = pairs[index]
            if forth[row] < 0 and back[other] < 0:
                forth[row], back[other] = other, row
    return forth, back
