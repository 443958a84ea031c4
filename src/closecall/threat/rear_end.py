"""TTC, THW and BTN for objects in the ego's path, after Åsljung et al."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import Frames, Outlines, Records, Tracked, X, Y
from closecall.support.jit import helper, lean_kernel
from closecall.threat.body import Body, Encounter, Rules, viewpoint
from closecall.threat.measuring import Setup, record_of
from closecall.threat.polygon import in_lane, is_polygon, meet, outlines_of

MAX_BTN = 10.0
"""BTN grows without bound as the gap closes. Past 1 its size tells little, so it ends here."""
_NOTHING = math.inf, math.inf, 0.0
_RECORD = record_of("rear_end")


def measure(tracked: Tracked, setup: Setup) -> Records:
    """Look at every object ahead."""
    found = np.empty(len(tracked.scenes.objects), _RECORD)
    _measure(tracked.scenes.frames, outlines_of(tracked.scenes), setup.rules, found)
    return found


@lean_kernel
def _measure(frames: Frames, outlines: Outlines, rules: Rules, found: Records) -> None:
    for frame in range(len(frames.ego)):
        view = viewpoint(frames.ego[frame], rules)
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            state, polygon, own = frames.objects[row], is_polygon(outlines, row), found[row]
            own.ttc, own.thw, own.btn = _NOTHING
            if polygon or (state[X] - view.x) * view.ex + (state[Y] - view.y) * view.ey > 0:
                own.ttc, own.thw, own.btn = _rear_end(meet(view, frames, outlines, row, rules))


@helper
def _first_root(gap: float, speed: float, acceleration: float) -> float:
    """When a gap that closes at this speed and acceleration is gone."""
    discriminant = speed * speed + 2 * acceleration * gap
    if discriminant < 0:
        return math.inf
    # This form stays exact as the acceleration nears 0.
    denominator = speed + math.sqrt(discriminant)
    return 2 * gap / denominator if denominator > 1e-9 else math.inf


@helper
def time_to_collision(
    gap: float, v_ego: float, a_ego: float, v_lead: float, a_lead: float, stop_at_zero: bool
) -> float:
    """When the gap closes at constant accelerations."""
    time = _first_root(gap, v_ego - v_lead, a_ego - a_lead)
    if not stop_at_zero:
        return time
    ego_stops = v_ego / -a_ego if a_ego < 0 else math.inf
    lead_stops = v_lead / -a_lead if a_lead < 0 else math.inf
    if time <= min(ego_stops, lead_stops):
        return time
    if lead_stops < ego_stops:
        return _first_root(gap + v_lead * lead_stops / 2, v_ego, a_ego)
    return math.inf


@helper
def required_deceleration(
    gap: float, v_ego: float, v_lead: float, a_lead: float, stop_at_zero: bool
) -> float:
    """The least constant braking that keeps the gap open."""
    closing = max(v_ego - v_lead, 0.0)
    if stop_at_zero and a_lead < 0 and 2 * gap * -a_lead >= closing * v_lead:
        # The lead stops before the speeds match.
        return v_ego**2 / (2 * gap + v_lead**2 / -a_lead)
    return max(closing**2 / (2 * gap) - a_lead, 0.0)


class OnPath(NamedTuple):
    """A box in the path's own coordinates: along it, and to its left."""

    along: float
    left: float
    cos: float
    sin: float
    half_length: float
    half_width: float


@helper
def extent_in_lane(box: OnPath, shift: float, half_lane: float) -> tuple[float, float]:
    """Where the part of the box that lies in the lane begins and ends, once moved sideways."""
    near, far = math.inf, -math.inf
    a, b = box.half_length, -box.half_width
    for corner in range(4):
        s0, d0 = a * box.cos - b * box.sin, box.left + shift + a * box.sin + b * box.cos
        a, b = (a, -b) if corner % 2 == 0 else (-a, b)
        s1, d1 = a * box.cos - b * box.sin, box.left + shift + a * box.sin + b * box.cos
        if abs(d0) <= half_lane:
            near, far = min(near, s0), max(far, s0)
        for edge in (-half_lane, half_lane):
            if (d0 - edge) * (d1 - edge) < 0:
                s = s0 + (s1 - s0) * (edge - d0) / (d1 - d0)
                near, far = min(near, s), max(far, s)
    return box.along + near, box.along + far


@helper
def on_path(curvature: float, other: Body) -> tuple[OnPath, float, float, float]:
    """Place a box on the ego's arc, within a quarter turn.

    Returns:
        The box, the cosine and sine of its travel from the path, and its radius over the path's.
    """
    nx, ny = curvature * other.x, 1 - curvature * other.y
    stretch = math.sqrt(nx * nx + ny * ny)
    tx, ty = ny / stretch, nx / stretch
    along = math.atan(nx / ny) / curvature if abs(curvature) > 1e-12 else other.x
    left = (2 * other.y - curvature * (other.x**2 + other.y**2)) / (1 + stretch)

    cos, sin = other.ux * tx + other.uy * ty, other.uy * tx - other.ux * ty
    box_cos, box_sin = cos * other.bx - sin * other.by, sin * other.bx + cos * other.by
    box = OnPath(along, left, box_cos, box_sin, other.half_length, other.half_width)
    return box, cos, sin, stretch


@helper
def _rear_end(pair: Encounter) -> tuple[float, float, float]:
    """Return TTC, THW and BTN for a polygon, or for a box whose centre is ahead."""
    ego, curvature, other, outline, rules = pair
    front, side, stop = ego.half_length, ego.half_width, rules.stop_at_zero
    # The path is an arc, followed for a quarter turn at most. The object begins at ``first``
    # along it, and its part in the lane at ``near``.
    if len(outline):  # its centre tells nothing: it may wrap round the ego
        near, _, first, frontal, nearest = in_lane(pair, 0.0)
        if math.isinf(first):
            return _NOTHING
        box, cos, sin, stretch = on_path(curvature, nearest)
        touching = near <= front
    else:
        if curvature * other.y >= 1:
            return _NOTHING
        box, cos, sin, stretch = on_path(curvature, other)
        first = box.along - (box.half_length * abs(box.cos) + box.half_width * abs(box.sin))
        near, far = extent_in_lane(box, 0.0, side)
        touching = near <= front and far > -front
        frontal = box.along > front or box.along * side > abs(box.left) * front
    if other.speed > rules.crawl_speed and cos < rules.crossing_cosine:
        return _NOTHING
    v, drift = other.speed * cos / stretch, other.speed * sin
    a = other.acceleration * cos / stretch if cos > 0 else 0.0
    if touching:  # at the side, that is for the risk to tell
        return (0.0, 0.0, MAX_BTN if ego.speed > max(v, 0.0) else 0.0) if frontal else _NOTHING
    thw = (near - front) / ego.speed if near > front and ego.speed > 0 else math.inf

    ttc, btn = math.inf, 0.0
    for for_btn in (False, True):
        # BTN asks how much braking is needed, so it looks at an ego that does not brake.
        a_ego, v = (0.0, max(v, 0.0)) if for_btn else (ego.acceleration, v)
        gap = first - front
        time = time_to_collision(gap, ego.speed, a_ego, v, a, stop) if gap > 0 else 0.0
        if math.isinf(time):
            continue
        # What counts is the part that is in the lane when the ego gets there.
        shift, gap = drift * time, near - front
        if shift and len(outline):
            gap = in_lane(pair, shift).near - front
        elif shift:
            gap = extent_in_lane(box, shift, side)[0] - front
        if 0 < gap < math.inf and for_btn:
            btn = required_deceleration(gap, ego.speed, v, a, stop) / rules.max_deceleration
        elif 0 < gap < math.inf:
            ttc = time_to_collision(gap, ego.speed, a_ego, v, a, stop)
    return ttc, thw, min(btn, MAX_BTN)
