"""Who is in the ego's path, ahead and behind."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import LENGTH, WIDTH, Bools, Bytes, Floats, Ints, Scenes, X, Y
from closecall.settings import Settings
from closecall.support.jit import kernel
from closecall.threat.body import body_of, course, curvature_of
from closecall.threat.polygon import in_lane, outlines_of, span_of
from closecall.threat.rear_end import RearEnd, extent_in_lane, on_path, rear_end_rules

GAP, PACE, GAIN = range(3)
"""Columns of a lead: the gap between the bumpers, its speed and its acceleration along the path."""
_AROUND, _BEHIND = 9.0, 30.0  # m


class Neighbours(NamedTuple):
    """The path is that of THW: the ego's width along its present arc."""

    gap: Floats
    """For each object row; infinite unless it is ahead in the path and not oncoming."""
    pace: Floats
    """For each object row with a gap: its speed along the path."""
    around: Bools
    """For each object row: it is within two lanes of the path, and not far behind."""
    ego_speed: Floats
    """For each frame, as all below."""
    lead_row: Ints
    """The nearest believed object that stands in the path or moves along it, or -1."""
    lead: Floats
    follower_headway: Floats


def find_neighbours(scenes: Scenes, doubt: Bytes, settings: Settings) -> Neighbours:
    """Look along the path of complete scenes."""
    rows, frames = len(scenes.objects), len(scenes)
    found = Neighbours(
        np.full(rows, np.inf),
        np.zeros(rows),
        np.zeros(rows, np.bool_),
        np.zeros(frames),
        np.full(frames, -1),
        np.tile([np.inf, 0.0, 0.0], (frames, 1)),
        np.full(frames, np.inf),
    )
    _find(
        scenes.ego, scenes.offsets, scenes.objects, *outlines_of(scenes), doubt,
        rear_end_rules(settings), settings.risk.standing_speed, settings.ego.turning_radius, found,
    )  # fmt: skip
    return found


@kernel
def _find(
    egos: Floats,
    offsets: Ints,
    states: Floats,
    spans: Ints,
    corners: Floats,
    doubt: Bytes,
    rules: RearEnd,
    standing: float,
    turning_radius: float,
    found: Neighbours,
) -> None:
    for frame in range(len(egos)):
        ex, ey = course(egos[frame], standing)
        ego = body_of(egos[frame], egos[frame], ex, ey, standing)
        curvature = curvature_of(ego, turning_radius)
        found.ego_speed[frame] = ego.speed
        for row in range(offsets[frame], offsets[frame + 1]):
            dx, dy = states[row, X] - egos[frame, X], states[row, Y] - egos[frame, Y]
            y, squared = dy * ex - dx * ey, dx * dx + dy * dy
            # Most objects are far to the side, which shows without a sine or a root.
            reach = ego.half_width + (states[row, LENGTH] + states[row, WIDTH]) / 2
            aside = abs(2 * y - curvature * squared)
            found.around[row] = aside < 2 * _AROUND and dx * ex + dy * ey > -_BEHIND
            if aside > reach * (2 + abs(curvature) * reach):
                continue
            start, stop = span_of(spans, row)
            if curvature * y >= 1 and stop == start:
                continue
            other = body_of(states[row], egos[frame], ex, ey, standing)
            if stop > start:
                part = in_lane(ego, curvature, other, corners[start:stop], 0.0)
                _, cos, _, stretch = on_path(curvature, part.nearest)
                ahead = part.frontal or 0 < part.near < math.inf
                near = far = part.near if part.near < math.inf else part.behind
                found.around[row] |= ahead
            else:
                box, cos, _, stretch = on_path(curvature, other)
                near, far = extent_in_lane(box, 0.0, ego.half_width)
                ahead = other.x > 0
            moves = other.speed > rules.crawl_speed
            if math.isinf(near) or (moves and cos < -rules.crossing_cosine):
                continue
            pace = max(other.speed * cos / stretch, 0.0)
            counts = not doubt[row] and not (moves and cos < rules.crossing_cosine)
            if ahead:
                gap = max(near - ego.half_length, 0.0)
                found.gap[row], found.pace[row] = gap, pace
                if counts and gap < found.lead[frame, GAP]:
                    found.lead_row[frame] = row
                    found.lead[frame, GAP], found.lead[frame, PACE] = gap, pace
                    found.lead[frame, GAIN] = other.acceleration * max(cos, 0.0) / stretch
            elif counts and moves:
                headway = max(-far - ego.half_length, 0.0) / pace
                found.follower_headway[frame] = min(found.follower_headway[frame], headway)
