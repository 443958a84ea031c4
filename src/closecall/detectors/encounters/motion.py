"""How the two parties of an encounter moved, without the noise, and how they might have."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SECOND,
    SPEED,
    STATE_SIZE,
    WIDTH,
    YAW_RATE,
    Floats,
    Ints,
    Plane,
    RejectReason,
    Tracked,
    X,
    Y,
)
from closecall.detectors.collisions.jolts import GRIP
from closecall.detectors.collisions.sweep import places, velocities
from closecall.detectors.collisions.trails import STANDING, Trail, integral, line_weights
from closecall.detectors.hard_braking import deceleration
from closecall.detectors.manoeuvres import STEP, earlier
from closecall.detectors.swerve import lateral_change

DT = STEP / SECOND


class Party(NamedTuple):
    """One party at even steps. Where it was not seen, it keeps its velocity."""

    states: Floats
    velocity: Plane
    braking: Floats
    swerving: Floats
    """With ``braking``, in m/s² as the detectors of hard braking and of swerves measure them."""


def ego_motion(frames: Tracked, stamps: Ints) -> Party:
    """Odometry is good enough as it is, but for the frames in which it is in doubt."""
    scenes, sound = frames.scenes, frames.ego_doubt <= RejectReason.NEW_TRACK
    time, grid = _seconds(scenes.stamp[sound], stamps), _seconds(stamps, stamps)
    ego = scenes.ego[sound]
    ego[:, HEADING] = np.unwrap(ego[:, HEADING])
    states = np.column_stack([np.interp(grid, time, column) for column in ego.T])
    velocity = velocities(states)
    _put(states, places(states) + velocity * (grid - np.clip(grid, time[0], time[-1])))
    # Noise hides gentle braking from the test for hard braking, but not from a longer look.
    steps = np.diff(earlier(stamps, np.abs(velocity), *range(6)), axis=0) / DT
    braking = np.maximum(deceleration(stamps, np.abs(velocity)), np.sort(steps, axis=0)[2])
    braking[braking > GRIP] = 0
    swerving = lateral_change(stamps, states[:, SPEED] * states[:, YAW_RATE])
    return Party(states, velocity, braking, swerving)


def object_motion(trail: Trail, stamps: Ints) -> Party:
    """Fit a line to the believed sightings around each step. Noise is no braking or swerving."""
    good = trail.believed
    time, grid = _seconds(trail.stamp[good], stamps), _seconds(stamps, stamps)
    within = np.clip(grid, time[0], time[-1])
    value, slope = line_weights(time, within)
    slope *= (grid == within)[:, None]

    measured = trail.velocity[good]
    velocity, change, way = value @ measured, slope @ measured, integral(time, measured)
    place = value @ (trail.place[good] - way) + np.interp(within, time, way)
    states = np.zeros((len(grid), STATE_SIZE))
    _put(states, place + velocity * (grid - within))
    # An outline is in the axes of its own sighting, which may be half a turn from the others.
    axis = trail.axis[good] + trail.states[trail.seed, HEADING] - trail.axis[trail.seed]
    states[:, HEADING] = value @ axis if not len(trail.corners) else np.interp(grid, time, axis)
    states[:, [LENGTH, WIDTH]] = value @ trail.states[good][:, [LENGTH, WIDTH]]
    back = np.exp(-1j * states[:, HEADING])
    states[:, SPEED], states[:, LATERAL] = (velocity * back).real, (velocity * back).imag

    rough = np.abs(np.diff(measured, 2))
    noise = np.median(rough) / 2 if len(rough) else 0.0
    doubt = 2 * noise * np.sqrt((slope**2).sum(axis=1))
    change *= (np.abs(change) <= GRIP) * np.maximum(1 - doubt / (np.abs(change) + 1e-9), 0)
    states[:, ACCELERATION] = (change * back).real
    along = change * np.exp(-1j * np.angle(velocity)) * (np.abs(velocity) > STANDING)
    states[:, YAW_RATE] = along.imag / np.maximum(np.abs(velocity), STANDING)
    return Party(states, velocity, np.maximum(-along.real, 0), lateral_change(stamps, along.imag))


def carried_on(motion: Party, onset: int, on_arc: bool, acceleration: float = 0.0) -> Party:
    """The same party if it had kept its speed, or that acceleration, from a step on.

    It stays on the path that it really took, which knows the bends of the road. If that path was
    its response, it stays ``on_arc`` instead.
    """
    states, velocity = motion.states.copy(), motion.velocity.copy()
    start, count = states[onset], len(states) - onset
    time, speed = np.arange(count, dtype=np.float64) * DT, float(abs(velocity[onset]))
    speeds = np.maximum(speed + acceleration * time, 0)
    way = integral(time, speeds.astype(complex)).real
    if on_arc:
        turn = start[YAW_RATE] / max(speed, 1.0) * way
        course = np.exp(1j * np.angle(velocity[onset]))
        place = places(start) + course * way * np.sinc(turn / math.tau) * np.exp(0.5j * turn)
        course, heading = course * np.exp(1j * turn), start[HEADING] + turn
    else:
        moving = onset + np.flatnonzero(np.append(True, np.abs(velocity[onset + 1 :]) > STANDING))
        path, courses = places(states[moving]), np.exp(1j * np.angle(velocity[moving]))
        along = np.append(0, np.cumsum(np.abs(np.diff(path))))
        place = np.interp(way, along, path) + courses[-1] * np.maximum(way - along[-1], 0)
        course, heading = (np.interp(way, along, e) for e in (courses, states[moving, HEADING]))
    _put(states[onset:], place)
    states[onset:, HEADING], velocity[onset:] = heading, course * speeds
    return motion._replace(states=states, velocity=velocity)


def _seconds(stamps: Ints, grid: Ints) -> Floats:
    return np.asarray((stamps - grid[0]) / SECOND)


def _put(states: Floats, place: Plane) -> None:
    states[:, X], states[:, Y] = place.real, place.imag
