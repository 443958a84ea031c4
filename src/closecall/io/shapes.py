"""Place what a list says beyond its boxes in the plane: outlines and heights."""

import numpy as np

from closecall.core.frames import (
    GRADE,
    HEADING,
    SHARED,
    Bools,
    Elevation,
    Floats,
    Footprints,
    X,
    Y,
    Z,
)
from closecall.io.messages import objects as rows
from closecall.io.messages.objects import Lists
from closecall.io.recording import LARGEST
from closecall.io.rotations import rotate, upward


def outlines_of(
    lists: Lists, states: Floats, egos: Floats, poses: Floats | None, riding: Bools
) -> Footprints | None:
    """Take each corner the way that its position went, and then into the axes of its box."""
    if lists.outlines is None:
        return None
    spans, row, corners = lists.outlines.gathered()
    points = rotate(lists.values[rows.TURN, row], np.pad(corners.T, [(0, 1), (0, 0)]))
    points += lists.values[rows.POSITION, row]
    frame = lists.owner[row]
    if poses is not None:
        points = poses[:3, frame] + rotate(poses[3:, frame], points)
    place, ego = points[0] + 1j * points[1], egos[frame]
    carried = place * np.exp(1j * ego[:, HEADING]) + ego[:, X] + 1j * ego[:, Y]
    place = np.where(riding[frame], carried, place) - states[row, X] - 1j * states[row, Y]
    place *= np.exp(-1j * np.nan_to_num(states[row, HEADING]))
    return Footprints(spans, np.column_stack([place.real, place.imag]))


def levels_of(lists: Lists, own: Floats, poses: Floats | None, riding: Bools) -> Elevation | None:
    """The heights of the objects, beside the ego's ``own``."""
    if not own.shape[1]:
        return None
    values, owner, own = lists.values, lists.owner, own.copy()
    position, turn, lift = values[rows.POSITION], values[rows.TURN], values[rows.LIFT]
    z, height = position[2], values[rows.HEIGHT]
    up = np.array([[0], [0], [1.0]])
    if poses is not None:
        up = upward(*poses[3:])[:, owner]
        z = poses[2, owner] + (up * position).sum(axis=0)
    if poses is not None or turn[:2].any():
        # A tilted box reaches further up and down than its own height.
        up = rotate(turn * np.array([[-1], [-1], [-1], [1]]), up)
        height = abs(up[2]) * height + (abs(up[:2]) * np.nan_to_num(values[rows.SIZE])).sum(axis=0)
    # A list on board gives heights over the ego's ground, wherever that is.
    own[riding, Z], own[riding, SHARED] = np.nan_to_num(own[riding, Z]), 1.0
    own[riding, GRADE] = 0.0
    z = z + up[2] * np.where(abs(lift) < LARGEST, lift, np.nan)
    z += np.where(riding, own[:, Z], 0.0)[owner]
    # A z of exactly 0 is that of a list in the plane.
    return Elevation(own, np.column_stack([np.where(position[2] == 0, np.nan, z), height]))
