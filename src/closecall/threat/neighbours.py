"""Who is in the ego's path, ahead and behind."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import (
    LENGTH,
    WIDTH,
    Bools,
    Bytes,
    Floats,
    Frames,
    Ints,
    Outlines,
    Scenes,
    X,
    Y,
)
from closecall.settings import Settings
from closecall.support.jit import lean_kernel
from closecall.threat.body import Rules, rules_of, viewpoint
from closecall.threat.polygon import in_lane, is_polygon, meet, outlines_of
from closecall.threat.rear_end import extent_in_lane, on_path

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
        np.full((frames, 3), (np.inf, 0.0, 0.0)),
        np.full(frames, np.inf),
    )
    _find(scenes.frames, outlines_of(scenes), doubt, rules_of(settings), found)
    return found


@lean_kernel
def _find(
    frames: Frames, outlines: Outlines, doubt: Bytes, rules: Rules, found: Neighbours
) -> None:
    states = frames.objects
    for frame in range(len(frames.ego)):
        view = viewpoint(frames.ego[frame], rules)
        ego, curvature, ex, ey = view.ego, view.curvature, view.ex, view.ey
        found.ego_speed[frame] = ego.speed
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            dx, dy = states[row, X] - view.x, states[row, Y] - view.y
            y, squared = dy * ex - dx * ey, dx * dx + dy * dy
            # Most objects are far to the side, which shows without a sine or a root.
            reach = ego.half_width + (states[row, LENGTH] + states[row, WIDTH]) / 2
            aside = abs(2 * y - curvature * squared)
            found.around[row] = aside < 2 * _AROUND and dx * ex + dy * ey > -_BEHIND
            if aside > reach * (2 + abs(curvature) * reach):
                continue
            polygon = is_polygon(outlines, row)
            if curvature * y >= 1 and not polygon:
                continue
            pair = meet(view, frames, outlines, row, rules)
            other = pair.other
            if polygon:
                part = in_lane(pair, 0.0)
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
