"""Who is in the ego's path, ahead and behind."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import (
    LENGTH,
    WIDTH,
    Bools,
    Bytes,
    Floats,
    Footprints,
    FrameBatch,
    Frames,
    Ints,
    X,
    Y,
)
from closecall.core.jit import lean_kernel
from closecall.metrics.body import Rules, rules_of, viewpoint
from closecall.metrics.course import Courses, courses_of, gap_ahead, gap_on, is_frontal, lay, locate
from closecall.metrics.polygon import is_polygon, meet, outlines_of
from closecall.metrics.rear_end import is_reversing

if TYPE_CHECKING:
    from closecall.settings import Settings

GAP, LEAD_SPEED, LEAD_ACCELERATION = range(3)
"""Columns of a lead: the gap between the bumpers, its speed and its acceleration along the path."""
_AROUND, _BEHIND = 9.0, 30.0  # m


class Neighbours(NamedTuple):
    """The path is that of THW. Behind the ego, it is the present arc."""

    gap: Floats
    """For each object row; infinite unless it is ahead in the path and not oncoming."""
    speed: Floats
    """For each object row with a gap: its speed along the path."""
    around: Bools
    """For each object row: it is within two lanes of the path, and not far behind."""
    ego_speed: Floats
    """For each frame, as all below."""
    lead_row: Ints
    """The nearest believed object that stands in the path or moves along it, or -1."""
    lead: Floats
    follower_headway: Floats


def find_neighbours(scenes: FrameBatch, doubt: Bytes, settings: Settings) -> Neighbours:
    """Look along the path of complete scenes."""
    rows, frames = len(scenes.objects), len(scenes)
    found = Neighbours(
        np.full(rows, np.inf),
        np.zeros(rows),
        np.zeros(rows, np.bool_),
        np.zeros(frames),
        np.full(frames, -1),
        np.full((frames, 3), (np.inf, 0.0, 0.0)),
        np.full(frames, np.inf),
    )
    _find(scenes.frames, outlines_of(scenes), courses_of(scenes), doubt, rules_of(settings), found)
    return found


@lean_kernel
def _find(
    frames: Frames,
    outlines: Footprints,
    courses: Courses,
    doubt: Bytes,
    rules: Rules,
    found: Neighbours,
) -> None:
    states = frames.objects
    for frame in range(len(frames.ego)):
        view = viewpoint(frames.ego[frame], rules)
        ego, curvature, ex, ey = view.ego, view.curvature, view.ex, view.ey
        course, found.ego_speed[frame] = courses.pieces[lay(courses, frame, view)], ego.speed
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            dx, dy = states[row, X] - view.x, states[row, Y] - view.y
            y, squared = dy * ex - dx * ey, dx * dx + dy * dy
            # Most objects are far to the side, which shows without a sine or a root.
            reach = ego.half_width + ego.half_length * abs(ego.by)
            reach += (states[row, LENGTH] + states[row, WIDTH]) / 2
            aside, x = abs(2 * y - curvature * squared), dx * ex + dy * ey
            found.around[row] = aside < 2 * _AROUND and x > -_BEHIND
            far = aside > 2 * reach + abs(curvature) * (reach + ego.half_length) ** 2
            if far and len(course) == 1:
                continue
            pair, polygon = (
                meet(view, course, frames, outlines, row, rules),
                is_polygon(outlines, row),
            )
            other, (where, _) = pair.other, locate(pair)
            moves = other.speed > rules.crawl_speed and not is_reversing(pair, where)
            if moves and where.cos < -rules.crossing_cosine:
                continue
            along = max(other.speed * where.cos / where.stretch, 0.0)
            counts = not doubt[row] and not (moves and where.cos < rules.crossing_cosine)
            gap = (
                gap_ahead(pair, 0j)
                if polygon or where.along > -reach - ego.half_length
                else math.inf
            )
            if gap < math.inf and (gap > 0 or (is_frontal(pair) if polygon else x > 0)):
                found.gap[row], found.speed[row], found.around[row] = gap, along, True
                if counts and gap < found.lead[frame, GAP]:
                    found.lead_row[frame] = row
                    found.lead[frame, GAP], found.lead[frame, LEAD_SPEED] = gap, along
                    acceleration = other.acceleration * max(where.cos, 0.0) / where.stretch
                    found.lead[frame, LEAD_ACCELERATION] = acceleration
            elif counts and moves and x <= 0 and curvature * y < 1:
                behind = min(gap, gap_on(courses.pieces[0], pair, 0j, -1.0))
                found.follower_headway[frame] = min(found.follower_headway[frame], behind / along)
