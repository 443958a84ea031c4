"""When an object's box is where the ego's was or will be, exactly for straight steps."""

import math
from typing import Any, NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Bools,
    Floats,
    Ints,
    Plane,
    Records,
    X,
    Y,
)
from closecall.core.jit import helper, inline, lean_kernel

REACH = 6.0  # s; the ego's trail is searched this far before and after a sighting
ALIGNED, OPPOSED = math.radians(20), math.radians(170)
"""Boxes that pass one place at a smaller or a greater angle drive along one line."""

MARK = np.dtype(
    [
        ("row", np.int64),
        ("own_in", np.float64),  # when the object's step enters the ego's trail, and leaves it
        ("own_out", np.float64),
        ("ego_in", np.float64),  # when the ego enters that step's area, and leaves it
        ("ego_out", np.float64),
        ("least_lag", np.float64),  # of the object after the ego, at any one place
        ("most_lag", np.float64),
        ("angle", np.float64),  # the least between their directions
    ]
)


class Trail(NamedTuple):
    """The ego's states. Times are in seconds."""

    time: Floats
    states: Floats
    joined: Bools
    """Whether the step from the state before was really driven."""
    distance: Floats


class Sightings(NamedTuple):
    """Some frames' objects."""

    first: int
    """The index of the first frame in the trail."""
    offsets: Ints
    objects: Floats
    wanted: Bools


def mark_touches(trail: Trail, seen: Sightings, marks: Records) -> int:
    """Mark each wanted row whose last step touches the trail at an angle, and count the marks."""
    return _mark(trail, seen, marks, np.empty((2, 16), np.complex128))


@lean_kernel
def _mark(trail: Trail, seen: Sightings, marks: Records, room: Plane) -> int:
    count, start, stop = 0, 1, 1
    for frame in range(len(seen.offsets) - 1):
        now = seen.first + frame
        if not trail.joined[now]:
            continue
        while start < now and trail.time[start] < trail.time[now] - REACH:
            start += 1
        while stop < len(trail.time) and trail.time[stop] <= trail.time[now] + REACH:
            stop += 1
        heading, turned = trail.states[now, HEADING], 0.0
        for step in range(start, stop):
            turned = max(turned, _apart(trail.states[step, HEADING], heading))
        for row in range(seen.offsets[frame], seen.offsets[frame + 1]):
            if not seen.wanted[row]:
                continue
            state = seen.objects[row]
            slip = (
                math.atan2(state[LATERAL], state[SPEED])
                if state[LATERAL] or state[SPEED] < 0
                else 0.0
            )
            course = state[HEADING] + slip
            angle = _apart(course, heading)
            if trail.states[now, SPEED] >= 0 and not ALIGNED - turned <= angle <= OPPOSED + turned:
                continue
            marks[count].row = row
            count += _touch(trail, now, start, stop, state, course, marks[count], room)
    return count


@inline
def _apart(one: float, other: float) -> float:
    turn = abs(one - other)
    return turn if turn <= math.pi else abs((turn + math.pi) % (2 * math.pi) - math.pi)


@helper
def _touch(
    trail: Trail,
    now: int,
    step: int,
    stop: int,
    state: Floats,
    course: float,
    mark: Any,
    room: Plane,
) -> bool:
    time, dt = trail.time[now - 1], trail.time[now] - trail.time[now - 1]
    axis = complex(math.cos(state[HEADING]), math.sin(state[HEADING]))
    move = complex(state[SPEED], state[LATERAL]) * axis * dt
    place = complex(state[X], state[Y]) - move
    mark.own_in = mark.ego_in = mark.least_lag = mark.angle = math.inf
    mark.own_out = mark.ego_out = mark.most_lag = -math.inf
    size = math.hypot(state[LENGTH], state[WIDTH])
    size += math.hypot(trail.states[now, LENGTH], trail.states[now, WIDTH])
    reach = size / 2 + abs(move)
    while step < stop:
        before, ego = trail.states[step - 1], trail.states[step]
        apart = place - complex(before[X], before[Y])
        # The ego has to go this far before it can touch.
        near = trail.distance[step - 1] + math.sqrt(apart.real**2 + apart.imag**2) - reach
        if trail.distance[step] < near:
            while step < stop and trail.distance[step] < near:
                step += 1
            continue
        angle = _apart(course, ego[HEADING] + (math.pi if ego[SPEED] < -0.5 else 0.0))
        if trail.joined[step] and ALIGNED <= angle <= OPPOSED:
            own = complex(ego[X] - before[X], ego[Y] - before[Y])
            begins, lasts = trail.time[step - 1], trail.time[step] - trail.time[step - 1]
            for corner in range(_shares(apart, move, own, state, axis, ego, room)):
                theirs, ours = (
                    time + dt * room[0, corner].real,
                    begins + lasts * room[0, corner].imag,
                )
                mark.own_in, mark.own_out = min(mark.own_in, theirs), max(mark.own_out, theirs)
                mark.ego_in, mark.ego_out = min(mark.ego_in, ours), max(mark.ego_out, ours)
                mark.least_lag = min(mark.least_lag, theirs - ours)
                mark.most_lag = max(mark.most_lag, theirs - ours)
                mark.angle = min(mark.angle, angle)
        step += 1
    return bool(mark.angle < math.inf)


@helper
def _shares(
    apart: complex,
    move: complex,
    own: complex,
    state: Floats,
    axis: complex,
    ego: Floats,
    room: Plane,
) -> int:
    """The polygon of the shares of both steps at which the boxes overlap; it is in ``room[0]``."""
    own_axis = complex(math.cos(ego[HEADING]), math.sin(ego[HEADING]))
    turn = axis * own_axis.conjugate()
    cos, sin = abs(turn.real), abs(turn.imag)
    la, wa, lb, wb = ego[LENGTH] / 2, ego[WIDTH] / 2, state[LENGTH] / 2, state[WIDTH] / 2
    room[0, 0], room[0, 1], room[0, 2], room[0, 3], count = 0j, 1 + 0j, 1 + 1j, 1j, len(room) + 2
    for direction, reach in (
        (1j * own_axis, wa + lb * sin + wb * cos),
        (1j * axis, wb + la * sin + wa * cos),
        (own_axis, la + lb * cos + wb * sin),
        (axis, lb + la * cos + wa * sin),
    ):
        back = direction.conjugate()
        start, theirs, ours = (apart * back).real, (move * back).real, (own * back).real
        count = _clip(room[0], room[1], count, reach - start, -theirs, ours)
        count = _clip(room[1], room[0], count, reach + start, theirs, -ours)
    return count


@inline
def _clip(given: Plane, kept: Plane, count: int, offset: float, a: float, b: float) -> int:
    """Keep the part of a convex polygon where ``offset + a·x + b·y`` is not negative."""
    size = 0
    for index in range(min(count, len(kept) - 2)):
        p, q = given[index - 1 if index else count - 1], given[index]
        u, v = offset + a * p.real + b * p.imag, offset + a * q.real + b * q.imag
        if (u >= 0) != (v >= 0) and size < len(kept):
            kept[size], size = p + (q - p) * (u / (u - v)), size + 1
        if v >= 0 and size < len(kept):
            kept[size], size = q, size + 1
    return size
