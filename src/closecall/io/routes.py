"""A line that the ego's box is to follow, and the part of it that lies ahead of the ego."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import HEADING, LATERAL, SPEED, Floats, Plane, X, Y

OFF_THE_LINE, OFF_THE_HEADING = 1.0, math.radians(20)  # m and rad; more is not following it
SPACING, SMOOTH = 1.0, 0.5  # m; nearer points show more noise than direction
LEAD_IN, LEAST_LEFT = 5.0, 2.0  # m
MERGE_TIME, MERGE_WAY = 2.0, 10.0  # s and m; the ego takes the longer to get back on the line
_STEPS = np.append(np.arange(25.0), 25 * 1.04 ** np.arange(60))
"""The distances at which poses are handed on, to 250 m."""


class Route(NamedTuple):
    """Poses of the box's centre, close together."""

    distance: Floats
    positions: Plane
    headings: Floats
    """Without wraps."""
    speeds: Floats

    def find(self, ego: Floats) -> float | None:
        """How far along it the ego is; None if the ego is not on it."""
        apart = (complex(ego[X], ego[Y]) - self.positions) * np.exp(-1j * self.headings)
        facing = np.cos(self.headings - ego[HEADING]) > math.cos(OFF_THE_HEADING)
        near = facing & (abs(apart.imag) <= OFF_THE_LINE) & (abs(apart.real) <= self._step())
        if not near.any():
            return None
        # Of a route that passes here twice, the first pass.
        rows = np.flatnonzero(near)
        rows = rows[self.distance[rows] < self.distance[rows[0]] + LEAD_IN]
        index = min(rows[abs(apart[rows]).argmin()], len(apart) - 2)
        leg = self.positions[index + 1] - self.positions[index]
        share = ((complex(ego[X], ego[Y]) - self.positions[index]) / leg).real
        return float(self.distance[index] + share * abs(leg))

    def _step(self) -> Floats:
        steps = np.diff(self.distance)
        return np.append(steps, steps[-1])

    def ahead(self, ego: Floats) -> Floats | None:
        """The poses from the ego's own on, as ``Paths`` holds them; None if there are none."""
        here = self.find(ego)
        if here is None or here > self.distance[-1] - LEAST_LEFT:
            return None
        steps = _STEPS[here + _STEPS <= self.distance[-1]]
        stops = self.distance[(self.speeds == 0) & (self.distance > here)][:1] - here
        if len(stops) and stops[0] < steps[-1]:  # so that the ego stops where it is to
            steps = np.sort(np.append(steps[(abs(steps - stops) > 0.3) | (steps == 0)], stops))
        positions = np.interp(here + steps, self.distance, self.positions)
        headings = np.interp(here + steps, self.distance, self.headings)
        speeds = np.sqrt(np.interp(here + steps, self.distance, self.speeds**2))
        left = np.maximum(1 - steps / max(MERGE_WAY, MERGE_TIME * speed_of(ego)), 0)
        positions += left * (complex(ego[X], ego[Y]) - positions[0])
        headings += left * cmath.phase(cmath.rect(1, ego[HEADING] - headings[0]))
        return np.column_stack([positions.real, positions.imag, headings, speeds])


def speed_of(ego: Floats) -> float:
    """The size of a state's velocity; 0 if it is not known."""
    return float(np.hypot(*np.nan_to_num(ego[[SPEED, LATERAL]])))


def spaced(positions: Plane, spacing: float) -> list[int]:
    """Choose points that lie about this far apart or more, with the first and the last."""
    points = positions.tolist()
    kept = [0]
    for index, point in enumerate(points):
        if abs(point - points[kept[-1]]) >= spacing:
            kept.append(index)
    if len(kept) > 1:
        kept[-1] = len(points) - 1
    return kept


def route_through(positions: Plane, speeds: Floats, backwards: bool, offset: float) -> Route | None:
    """A smooth route for a box whose centre is ``offset`` ahead of a point that does not slip.

    The headings come from the places, as many planners leave them out. It ends where it turns back.
    """
    kept = spaced(positions, SPACING)
    legs = np.diff(positions[kept])
    cusps = np.flatnonzero((legs[1:] * legs[:-1].conj()).real < -1e-9)
    kept = kept[: cusps[0] + 2] if len(cusps) else kept
    if len(kept) < 2:
        return None
    points = positions[kept]
    knots = np.append(0, abs(np.diff(points)).cumsum())
    tangents = np.gradient(points, knots, edge_order=2 if len(kept) > 2 else 1)
    tangents /= abs(tangents)

    # A cubic between each two points, and a straight lead-in for a plan that starts ahead.
    given = np.interp(np.arange(kept[-1] + 1), kept, knots)
    along = np.linspace(0, knots[-1], min(math.ceil(knots[-1] / SMOOTH), 100_000) + 1)
    stops = given[speeds[: len(given)] == 0][:1]
    along = np.sort(np.append(along[~(abs(along[:, None] - stops) < 0.1).any(axis=1)], stops))
    leg = np.minimum(np.searchsorted(knots, along, "right") - 1, len(kept) - 2)
    size = np.diff(knots)[leg]
    t, chord = (along - knots[leg]) / size, np.diff(points)[leg]
    a, b = tangents[leg] * size, tangents[leg + 1] * size
    square, cube = 3 * chord - 2 * a - b, a + b - 2 * chord
    curve = np.append(
        points[0] - LEAD_IN * tangents[0], points[leg] + t * (a + t * (square + t * cube))
    )
    direction = np.append(tangents[0], a + t * (2 * square + 3 * t * cube))
    headings = np.unwrap(np.angle(direction)) + math.pi * backwards
    centres = curve + offset * np.exp(1j * headings)
    planned = np.sqrt(np.interp(np.append(0, along), given, speeds[: len(given)] ** 2))
    return Route(np.append(0, abs(np.diff(centres)).cumsum()), centres, headings, planned)
