"""Two causal Kalman filters that adapt to how rough their input is.

Each assumes the declared noise for a rough signal and less for a smooth one, so that ground
truth from a simulator is followed with little lag. Roughness is the largest recent miss of an
exact extrapolation. It rises at once and fades slowly, because a coarsely rounded signal looks
smooth between its steps.
"""

import math
from typing import Any

import numpy as np

from closecall.core.jit import helper

SMOOTHEST = 1 / 30
"""The least share of the declared noise that is ever assumed."""
ROUGHNESS_MEMORY = 10.0  # s
UNKNOWN_SPEED = 100.0  # m/s, standard deviation before the second position
USUAL_ACCELERATION = 1.5  # m/s², standard deviation before any is seen


def _record(names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float64) for name in names.split()], align=True)


# Both axes share one covariance, so that no direction is special. The numbered fields are the
# last three measurements, newest first, and the times between them.
POSITION = _record("x y vx vy ax ay pp pv pa vv va aa rough n x1 y1 x2 y2 x3 y3 dt1 dt2")
SLOPE = _record("value rate pp pr rr rough miss n z1 z2 dt1 age")


@helper
def assumed_variance(f: Any, noise: float) -> float:
    """Measurement variance: the declared one until there are enough samples to know better."""
    deviation: float = min(noise, max(f.rough, SMOOTHEST * noise)) if f.n >= 6 else noise
    return deviation**2


@helper
def _adapt(f: Any, miss: float, dt: float, noise: float) -> float:
    """Take in one extrapolation miss, and return the measurement variance to use."""
    before = assumed_variance(f, noise)
    f.rough = max(f.rough * math.exp(-dt / ROUGHNESS_MEMORY), min(miss, 2 * noise))
    f.n += 1
    after = assumed_variance(f, noise)
    # Noise that shows only now was in the earlier measurements too.
    f.pp += max(after - before, 0.0)
    return after


@helper
def start_position(f: Any, x: float, y: float, noise: float) -> None:
    """Begin at a first position."""
    f.x = f.x1 = x
    f.y = f.y1 = y
    f.vx = f.vy = f.ax = f.ay = f.pv = f.pa = f.va = f.rough = 0.0
    f.x2 = f.y2 = f.dt1 = 0.0
    f.pp, f.vv, f.aa = noise**2, UNKNOWN_SPEED**2, USUAL_ACCELERATION**2
    f.n = 1


@helper
def update_position(f: Any, x: float, y: float, dt: float, noise: float, jerk: float) -> None:
    """Advance a constant-acceleration model by ``dt`` and take in a position."""
    mx = my = 0.0
    if f.n >= 3:
        # Lagrange weights of the parabola through the last three positions.
        t2, t3 = dt + f.dt1, dt + f.dt1 + f.dt2
        w2 = -dt * t3 / (f.dt1 * f.dt2)
        w3 = dt * t2 / ((f.dt1 + f.dt2) * f.dt2)
        mx = x - f.x1 - w2 * (f.x2 - f.x1) - w3 * (f.x3 - f.x1)
        my = y - f.y1 - w2 * (f.y2 - f.y1) - w3 * (f.y3 - f.y1)
    variance = _adapt(f, math.sqrt(mx * mx + my * my), dt, noise)
    f.x3, f.y3, f.x2, f.y2, f.x1, f.y1 = f.x2, f.y2, f.x1, f.y1, x, y
    f.dt2, f.dt1 = f.dt1, dt

    h = dt * dt / 2
    pa = f.pa + dt * f.va + h * f.aa
    pv = f.pv + dt * f.vv + h * f.va
    va = f.va + dt * f.aa
    pp = f.pp + dt * f.pv + h * f.pa + dt * pv + h * pa + jerk * h * h * dt / 5
    vv = f.vv + dt * f.va + dt * va + jerk * h * dt * 2 / 3
    pv += dt * pa + jerk * h * h / 2
    pa += jerk * h * dt / 3
    va += jerk * h
    aa = f.aa + jerk * dt

    total = pp + variance
    kp, kv, ka = pp / total, pv / total, pa / total
    ex, ey = x - (f.x + dt * f.vx + h * f.ax), y - (f.y + dt * f.vy + h * f.ay)
    f.x, f.y = x - (1 - kp) * ex, y - (1 - kp) * ey
    f.vx += dt * f.ax + kv * ex
    f.vy += dt * f.ay + kv * ey
    f.ax += ka * ex
    f.ay += ka * ey
    f.pp, f.pv, f.pa = pp - kp * pp, pv - kp * pv, pa - kp * pa
    f.vv, f.va, f.aa = vv - kv * pv, va - kv * pa, aa - ka * pa


@helper
def update_slope(f: Any, z: float, noise: float, density: float, usual_rate: float) -> None:
    """Take in a value measured ``f.age`` after the last, to estimate its rate of change."""
    dt, f.age = f.age, 0.0
    if f.n == 0:
        f.value = f.z1 = z
        f.rate = f.pr = f.rough = f.miss = 0.0
        f.pp, f.rr, f.n = noise**2, usual_rate**2, 1
        return
    miss = z - f.z1 - (f.z1 - f.z2) * dt / f.dt1 if f.n >= 2 else 0.0
    # Noise swings to and fro. A miss to one side only is a manoeuvre, and is not remembered.
    swing = min(abs(miss), abs(f.miss)) if miss * f.miss < 0 else 0.0
    # Until the frame after next, a step in the signal looks just like such a manoeuvre.
    wary = min(max(abs(miss), abs(f.miss)) / 2, noise)
    variance = max(_adapt(f, swing, dt, noise), wary**2)
    f.miss = miss
    f.z2, f.z1, f.dt1 = f.z1, z, dt

    pp = f.pp + dt * (2 * f.pr + dt * f.rr) + density * dt * dt * dt / 3
    pr = f.pr + dt * f.rr + density * dt * dt / 2
    rr = f.rr + density * dt
    kp, kr = pp / (pp + variance), pr / (pp + variance)
    error = z - (f.value + dt * f.rate)
    f.value = z - (1 - kp) * error
    f.rate += kr * error
    f.pp, f.pr, f.rr = pp - kp * pp, pr - kp * pr, rr - kr * pr
