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
                pair = meet(view, frames, outlines, row, rules)
                own.ttc, own.thw, own.btn = _of_outline(pair) if polygon else _of_box(pair)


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
def _gap_on_arrival(
    ego: Body, box: OnPath, a_ego: float, v: float, a: float, drift: float, stop: bool
) -> float:
    """The gap to the part of the box that is in the lane when the ego gets there, or infinity."""
    reach = box.half_length * abs(box.cos) + box.half_width * abs(box.sin)
    gap = box.along - reach - ego.half_length
    time = time_to_collision(gap, ego.speed, a_ego, v, a, stop) if gap > 0 else 0.0
    if math.isinf(time):
        return math.inf
    gap = extent_in_lane(box, drift * time, ego.half_width)[0] - ego.half_length
    return gap if gap > 0 else math.inf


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
def _of_box(pair: Encounter) -> tuple[float, float, float]:
    """Return TTC, THW and BTN for a box whose centre is ahead."""
    ego, curvature, other, _, rules = pair
    # The path is an arc, followed for a quarter turn at most.
    if curvature * other.y >= 1:
        return _NOTHING
    box, cos, sin, stretch = on_path(curvature, other)
    if other.speed > rules.crawl_speed and cos < rules.crossing_cosine:
        return _NOTHING
    along, left = box.along, box.left
    v, drift = other.speed * cos / stretch, other.speed * sin
    a = other.acceleration * cos / stretch if cos > 0 else 0.0
    stop = rules.stop_at_zero

    near, far = extent_in_lane(box, 0.0, ego.half_width)
    if near <= ego.half_length and far > -ego.half_length:
        # Touching. At the side, that is for the risk to tell.
        frontal = along > ego.half_length or along * ego.half_width > abs(left) * ego.half_length
        if not frontal:
            return _NOTHING
        return 0.0, 0.0, MAX_BTN if ego.speed > max(v, 0.0) else 0.0
    ahead = near > ego.half_length and ego.speed > 0
    thw = (near - ego.half_length) / ego.speed if ahead else math.inf

    ttc, btn = math.inf, 0.0
    gap = _gap_on_arrival(ego, box, ego.acceleration, v, a, drift, stop)
    if gap < math.inf:
        ttc = time_to_collision(gap, ego.speed, ego.acceleration, v, a, stop)
    # BTN asks how much braking is needed, so it looks at an ego that does not brake.
    v = max(v, 0.0)
    gap = _gap_on_arrival(ego, box, 0.0, v, a, drift, stop)
    if gap < math.inf:
        btn = required_deceleration(gap, ego.speed, v, a, stop) / rules.max_deceleration
    return ttc, thw, min(btn, MAX_BTN)


@helper
def _of_outline(pair: Encounter) -> tuple[float, float, float]:
    """The same for a polygon. Its centre tells nothing: it may wrap round the ego."""
    ego, curvature, other, _, rules = pair
    now, front, stop = in_lane(pair, 0.0), ego.half_length, rules.stop_at_zero
    if math.isinf(now.first):
        return _NOTHING
    _, cos, sin, stretch = on_path(curvature, now.nearest)
    if other.speed > rules.crawl_speed and cos < rules.crossing_cosine:
        return _NOTHING
    v, drift = other.speed * cos / stretch, other.speed * sin
    a = other.acceleration * cos / stretch if cos > 0 else 0.0
    if now.near <= front:
        return (0.0, 0.0, MAX_BTN if ego.speed > max(v, 0.0) else 0.0) if now.frontal else _NOTHING
    thw = (now.near - front) / ego.speed if ego.speed > 0 else math.inf

    ttc, btn = math.inf, 0.0
    for for_btn in (False, True):
        a_ego, v = (0.0, max(v, 0.0)) if for_btn else (ego.acceleration, v)
        gap = now.first - front
        time = time_to_collision(gap, ego.speed, a_ego, v, a, stop) if gap > 0 else 0.0
        if math.isinf(time):
            continue
        then = in_lane(pair, drift * time) if drift * time else now
        gap = then.near - front
        if 0 < gap < math.inf and for_btn:
            btn = required_deceleration(gap, ego.speed, v, a, stop) / rules.max_deceleration
        elif 0 < gap < math.inf:
            ttc = time_to_collision(gap, ego.speed, a_ego, v, a, stop)
    return ttc, thw, min(btn, MAX_BTN)
