"""Tell a cut-in from the ego's own lane change, by the two vehicles' trails and without a map."""

from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats, Ints, Plane

BESIDE, INSIDE = 2.5, 1.0  # m between the trails: in the next lane, and in the same one
ENTRY = 1.75  # m; half a lane
_SPACING = 0.099  # s; more points add work and nothing else
_FLANK = 2.0  # s of the ego's trail on either side, which show the road's own course
_NEAR = 4.0  # s between the entry and the moment at which the path first held the vehicle


class Trail(NamedTuple):
    """Where a vehicle has been."""

    time: Floats
    place: Plane


def entry_time(ego: Trail, heading: Floats, other: Trail, around: float) -> float | None:
    """When the other vehicle crossed into the ego's lane, if it did so near ``around``."""
    own, theirs = (
        np.unique(np.floor(each.time / _SPACING), return_index=True)[1] for each in (ego, other)
    )
    if min(len(own), len(theirs)) < 10:
        return None
    path, heading, place = ego.place[own], np.unwrap(heading[own]), other.place[theirs]
    time = other.time[theirs]
    # The ego later drives past where the other was, which gives their offset on any road.
    nearest = np.abs(place[:, None] - path).argmin(axis=1)
    offset = (place - path[nearest]) * np.exp(-1j * heading[nearest])
    steps = np.abs(np.diff(path))
    passed = np.abs(offset.real) <= max(steps.max(), 1.0)
    time, nearest, offset = time[passed], nearest[passed], offset[passed]
    aside = np.abs(offset.imag)

    for crossing in np.flatnonzero((aside[:-1] > ENTRY) & (aside[1:] <= ENTRY)):
        share = (aside[crossing] - ENTRY) / (aside[crossing] - aside[crossing + 1])
        entry = float(time[crossing] + share * (time[crossing + 1] - time[crossing]))
        beside = np.flatnonzero(aside[: crossing + 1] >= BESIDE)
        inside = crossing + np.flatnonzero(aside[crossing:] <= INSIDE)
        if abs(entry - around) > _NEAR or not (len(beside) and len(inside)):
            continue
        flank = _FLANK + (time[inside[0]] - time[beside[-1]]) / 2
        part = (time >= time[beside[-1]] - flank) & (time <= time[inside[0]] + flank)
        at = nearest[part]
        distance = np.append(0, np.cumsum(steps))
        step = np.tanh(2 * (time[part] - entry) / (time[inside[0]] - time[beside[-1]] + 0.5))
        if _ego_share(distance, heading, at, offset.imag[part], step) < 0.5:
            return entry
    return None


def _ego_share(distance: Floats, heading: Floats, at: Ints, offset: Floats, step: Floats) -> float:
    """How much of the change in offset shows as a swerve in the ego's own trail."""
    sideways = np.append(0, np.cumsum(np.diff(distance) * (heading[1:] + heading[:-1]) / 2))[at]
    along = distance[at] - distance[at].mean()
    if len(at) < 10 or np.ptp(along) < 1:
        return 1.0
    # A road bends smoothly over this distance, and a lane change does not.
    # Both are measured by a clean step, as the offset's noise would pull the share towards 0.
    terms = np.column_stack([np.vander(along / np.ptp(along), 5), step])
    own, apart = np.linalg.lstsq(terms, np.column_stack([sideways, offset]), rcond=None)[0][-1]
    return float(-own / apart) if apart else 1.0
