"""Which sightings are worth a look in hindsight. It errs on the side of looking."""

import numpy as np

from closecall.core.frames import (
    HEADING,
    LENGTH,
    SPEED,
    WIDTH,
    Bools,
    Floats,
    Ints,
    ObjectClass,
    Plane,
)
from closecall.core.measures import COLUMN
from closecall.detectors.collisions.sweep import places, velocities
from closecall.detectors.conflicts.approaches import FORESIGHT, MOVING
from closecall.detectors.history import Measured
from closecall.detectors.injury import UNPROTECTED

SOON, NEEDED = 3.0, 0.2  # s to contact, and the share of full braking
TOWN_SPEED = 50 / 3.6
ROOM, ROOM_UNPROTECTED = 0.5, 1.0  # m at that speed
CLOSE = 1.5
"""A pass is close within this many times the room: 1.5 m from a cyclist, as many laws ask."""
BETWEEN_FRAMES = 0.5  # s
TIME_GAP = 1.0  # s
_COLUMNS = [COLUMN[name] for name in ("ttc", "ttc_2d", "btn", "thw", "clearance")]
_ROOMS = np.array(
    [ROOM_UNPROTECTED if k.name.lower() in UNPROTECTED else ROOM for k in ObjectClass]
)


def room_needed(kind: Ints | int, own: Plane, other: Plane, parked: bool = False) -> Floats:
    """The clearance under which a pass is serious. It shrinks below the speed of a town.

    It shrinks faster for something parked, which makes no false move.
    """
    speed = np.maximum(np.abs(own - other), np.maximum(np.abs(own), np.abs(other)))
    return np.asarray(_ROOMS[kind] * np.minimum(speed / TOWN_SPEED, 1) ** (1 if parked else 0.5))


def screen(batch: Measured, takeovers: Ints) -> tuple[Ints, Ints, Floats]:
    """The rows, their frames, and a rough measure of how tight each is."""
    tracked, scenes = batch.tracked, batch.tracked.scenes
    frame, values = scenes.frame_of_row, batch.threats.objects
    ttc, ttc_2d, btn, thw, clearance = (values[:, column] for column in _COLUMNS)
    soon = np.where(np.isin(scenes.stamp, takeovers), FORESIGHT, SOON)[frame]
    speed, own_speed = np.abs(scenes.objects[:, SPEED]), np.abs(scenes.ego[:, SPEED])[frame]
    moving = (speed > MOVING) & ~tracked.resting
    # In a bend the ego points at standing things that are not in its path.
    ahead = (ttc < soon) | (btn >= NEEDED) | ((ttc_2d < soon) & (moving | (thw < np.inf)))
    near = clearance < 2 * ROOM_UNPROTECTED + TIME_GAP * np.maximum(speed, own_speed)
    rows = np.flatnonzero((ahead | near) & (tracked.doubt == 0))
    ego, other = scenes.ego[frame[rows]], scenes.objects[rows]
    back = np.exp(-1j * ego[:, HEADING])
    place, own, theirs = (
        each * back for each in (places(other) - places(ego), velocities(ego), velocities(other))
    )
    turn = other[:, HEADING] - ego[:, HEADING]
    cos, sin = np.abs(np.cos(turn)), np.abs(np.sin(turn))
    along = ego[:, LENGTH] + other[:, LENGTH] * cos + other[:, WIDTH] * sin
    across = ego[:, WIDTH] + other[:, LENGTH] * sin + other[:, WIDTH] * cos
    reach = np.asarray(along + 1j * across, complex) / 2
    room = CLOSE * room_needed(scenes.kind[rows].astype(np.int64), own, theirs) * (1 + 1j)
    passes = _touches(place, (theirs - own) * BETWEEN_FRAMES, np.asarray(reach + room))
    passes &= np.maximum(np.abs(own), np.abs(theirs)) > 2 * MOVING
    crosses = _touches(place, theirs * TIME_GAP, reach) | _touches(place, own * TIME_GAP, reach)
    crosses &= moving[rows] & (np.abs(theirs - own) > 4 * MOVING) & (np.abs(own) > 2 * MOVING)
    rows = rows[ahead[rows] | passes | crosses]
    soonest = np.minimum(ttc[rows], ttc_2d[rows])
    tight = np.maximum(1 / (1 + np.minimum(soonest, clearance[rows])), np.minimum(btn[rows], 1))
    return rows, frame[rows], tight.round(6)


def _touches(place: Plane, way: Plane, reach: Plane) -> Bools:
    """Whether a point comes within a box at the origin if it goes some way, forth or back."""
    across = reach.real * np.abs(way.imag) + reach.imag * np.abs(way.real)
    return np.asarray(
        (np.abs(place.real) <= reach.real + np.abs(way.real))
        & (np.abs(place.imag) <= reach.imag + np.abs(way.imag))
        & (np.abs(place.real * way.imag - place.imag * way.real) <= across)
    )
