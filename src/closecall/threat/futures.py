"""An object's weighted futures and the time to react to each, after Wagner et al."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import Floats, Ints, Kind
from closecall.support.jit import helper, kernel
from closecall.threat.body import Body
from closecall.threat.escape import ANY, BRAKE, KICK_DOWN, Abilities, Plans, last_escape
from closecall.threat.motion import AX, AY, PX, PY, advance, drive, first_touch, walk

VEHICLE, CYCLIST, PEDESTRIAN, PARKED = range(4)

PULLING_AWAY = 1.0  # m/s²; a standing vehicle that accelerates this much is not parked
VEHICLE_LENGTH = 2.0  # m; a shorter unknown object that moves is taken to be on foot
VEHICLE_CURVATURE, CYCLIST_CURVATURE = 1 / 4.0, 1 / 2.0  # 1/m, at full lock


class Prediction(NamedTuple):
    """How futures are made."""

    dt: float
    standing_speed: float
    nodes: Floats
    """The grid along one input, in standard deviations."""
    weights: Floats
    speeds: Floats
    laws: Floats
    """By model, input and speed: offset and slope of the mean, then of the deviation."""


@helper
def model_of(kind: int, length: float, parked: bool) -> int:
    """Choose an object's motion model. People and animals may set off at any time."""
    if kind == Kind.PEDESTRIAN or kind == Kind.ANIMAL:
        return PEDESTRIAN
    if parked:
        return PARKED
    if kind == Kind.UNKNOWN and length < VEHICLE_LENGTH:
        return PEDESTRIAN
    return CYCLIST if kind == Kind.BICYCLE else VEHICLE


@helper
def model_for(body: Body, kind: int, resting: bool, standing_speed: float) -> int:
    """Choose a body's motion model."""
    # A box that drifts as it leaves the sensor's view shows speed but goes nowhere.
    parked = resting or (body.speed <= standing_speed and body.acceleration < PULLING_AWAY)
    return model_of(kind, 2 * body.half_length, parked)


@kernel
def models_of(kinds: Ints, lengths: Floats) -> Ints:
    """The motion models of objects that move."""
    models = np.empty(len(kinds), np.int64)
    for row in range(len(kinds)):
        models[row] = model_of(kinds[row], lengths[row], False)
    return models


@helper
def _gaussian(
    prediction: Prediction, model: int, which: int, speed: float, present: float
) -> tuple[float, float]:
    """Mean and standard deviation of a future input, given speed and its present value."""
    speeds, law = prediction.speeds, prediction.laws[model, which]
    upper = 1
    while upper < len(speeds) - 1 and speeds[upper] < speed:
        upper += 1
    b = min(max((speed - speeds[upper - 1]) / (speeds[upper] - speeds[upper - 1]), 0.0), 1.0)
    a, low, high = 1 - b, law[upper - 1], law[upper]
    mean = a * low[0] + b * high[0] + (a * low[1] + b * high[1]) * present
    spread, growth = a * low[2] + b * high[2], (a * low[3] + b * high[3]) * present
    return mean, math.sqrt(spread**2 + growth**2)


@helper
def _window(
    path: Floats,
    ego: Body,
    other: Body,
    speeds: tuple[float, float],
    accelerations: tuple[float, float],
    yaw_rates: tuple[float, float],
    sideways: float,
    dt: float,
) -> tuple[int, int]:
    """The first and last step in which any future could touch the ego; (1, 0) if none.

    Bounds the futures by a rectangle in the object's own axes. It spares most objects, and most
    steps of the rest, the work for each future.
    """
    radius = math.sqrt(other.half_length**2 + other.half_width**2)
    slow, fast = speeds
    to_right, to_left = max(-yaw_rates[0], 0.0), max(yaw_rates[1], 0.0)
    near = far = right = left = 0.0
    x1, y1 = -other.x * other.ux - other.y * other.uy, other.x * other.uy - other.y * other.ux
    first, last = 1, 0
    for step in range(1, len(path)):
        dx, dy = path[step, PX] - other.x, path[step, PY] - other.y
        x0, y0 = x1, y1
        x1, y1 = dx * other.ux + dy * other.uy, dy * other.ux - dx * other.uy
        least, slow = advance(slow, accelerations[0], dt)
        most, fast = advance(fast, accelerations[1], dt)
        time = (step - 0.5) * dt
        turn = max(to_left, to_right) * time
        cos = max(1 - turn * turn / 2, -1.0)
        before = near
        near += (least if cos > 0 else most) * cos - sideways * dt
        far += most + sideways * dt
        # Past half a turn, turning left leads to the right too.
        wide = turn > math.pi
        left += most * (1.0 if wide else min(to_left * time, 1.0)) + sideways * dt
        right += most * (1.0 if wide else min(to_right * time, 1.0)) + sideways * dt

        c = abs(path[step, AX] * other.ux + path[step, AY] * other.uy)
        s = abs(path[step, AY] * other.ux - path[step, AX] * other.uy)
        tilt = min(turn + abs(other.by), 1.0)
        along = ego.half_length * c + ego.half_width * s + radius
        across = ego.half_length * s + ego.half_width * c
        across += min(other.half_width + other.half_length * tilt, radius) + 1e-9
        if max(x0, x1) + along < min(before, near) or min(x0, x1) - along > far:
            continue
        if max(y0, y1) + across < -right or min(y0, y1) - across > left:
            continue
        if last == 0:
            first = step
        last = step
    return first, last


@helper
def react(
    plans: Plans,
    ego: Body,
    curvature: float,
    can: Abilities,
    other: Body,
    outline: Floats,
    model: int,
    prediction: Prediction,
    future: Floats,
    chance: Floats,
    hits: Floats,
) -> tuple[float, float, float, float, float]:
    """Return TTB, TTS, TTK, TTR and worst-case TTC. The first four are of the least TTR's future.

    ``chance`` receives the probability of each TTR, by step, if any future collides, and
    ``hits`` each colliding future's two inputs, step of contact and TTR step; a step 0 ends them.
    """
    dt, nodes, weights = prediction.dt, prediction.nodes, prediction.weights
    count, edge = len(nodes), nodes[-1]
    hits[0, 2] = 0
    if model == PARKED:
        count = 1
        mean0, sd0, mean1, sd1 = -other.speed, 0.0, 0.0, 0.0
    else:
        wheeled = model != PEDESTRIAN
        mean0, sd0 = _gaussian(prediction, model, 0, other.speed, other.acceleration * wheeled)
        mean1, sd1 = _gaussian(prediction, model, 1, other.speed, other.yaw_rate * wheeled)

    if model >= PEDESTRIAN:
        speed, none = other.speed + mean0, (0.0, 0.0)
        slack = max(edge * sd0 - min(speed, 0.0), abs(mean1) + edge * sd1)
        speeds = max(speed, 0.0), max(speed, 0.0)
        first, last = _window(plans.path, ego, other, speeds, none, none, slack, dt)
    else:
        speeds = other.speed, other.speed
        accelerations = mean0 - edge * sd0, mean0 + edge * sd0
        yaw_rates = mean1 - edge * sd1, mean1 + edge * sd1
        first, last = _window(plans.path, ego, other, speeds, accelerations, yaw_rates, 0.0, dt)
    if last == 0:
        return math.inf, math.inf, math.inf, math.inf, math.inf

    future[0, PX], future[0, PY] = other.x, other.y
    # Numba would compile each helper again for each literal number that it is given.
    end, zero = len(future) - 1, len(future) * 0
    chance[:] = 0.0
    found = 0
    wttc = math.inf
    worst, worst_time, worst_crash, worst0, worst1 = end, math.inf, zero, 0.0, 0.0
    for i in range(count):
        input0 = mean0 + nodes[i] * sd0
        for j in range(count):
            input1 = mean1 + nodes[j] * sd1
            later = unroll(future, zero, last, other, model, input0, input1, dt)
            crash, share = first_touch(plans.path, future, first, last, ego, other, outline)
            if crash == 0:
                continue
            unroll(future, last, end, later, model, input0, input1, dt)
            start = last_escape(
                plans, ego, curvature, can, other, outline, future, crash, zero + ANY, dt
            )
            chance[start] += 1.0 if model == PARKED else weights[i] * weights[j]
            hits[found, 0], hits[found, 1], hits[found, 2] = input0, input1, crash
            hits[found, 3], hits[found + 1, 2] = start, 0
            found += 1
            time = (crash - 1 + share) * dt
            wttc = min(wttc, time)
            if start < worst or (start == worst and time < worst_time - 1e-9):
                worst, worst_time, worst_crash, worst0, worst1 = start, time, crash, input0, input1
    if worst_crash == 0:
        return math.inf, math.inf, math.inf, math.inf, math.inf

    unroll(future, zero, end, other, model, worst0, worst1, dt)
    brake = steer = kick = 0.0
    for way in range(ANY):
        time = dt * last_escape(
            plans, ego, curvature, can, other, outline, future, worst_crash, way, dt
        )
        if way == BRAKE:
            brake = time
        elif way == KICK_DOWN:
            kick = time
        else:
            steer = max(steer, time)
    return brake, steer, kick, worst * dt, wttc


@helper
def unroll(
    future: Floats,
    first: int,
    last: int,
    body: Body,
    model: int,
    input0: float,
    input1: float,
    dt: float,
) -> Body:
    """Fill a future up to step ``last``, and return the body to carry on from."""
    if model >= PEDESTRIAN:
        walk(future, last, body, input0, input1, dt)
        return body
    lock = CYCLIST_CURVATURE if model == CYCLIST else VEHICLE_CURVATURE
    return drive(future, first, last, body, input0, input1, lock, math.inf, dt)
