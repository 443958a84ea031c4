"""Quaternions as rows x, y, z, w, and poses as a translation above one."""

import numpy as np

from closecall.core.frames import Floats

IDENTITY = np.array([0, 0, 0, 0, 0, 0, 1.0])


def yaw_of(x: Floats, y: Floats, z: Floats, w: Floats) -> Floats:
    """The heading of a quaternion of any length; NaN for one that was left all zero."""
    sin, cos = 2 * (w * z + x * y), w * w + x * x - y * y - z * z
    return np.where((sin == 0) & (cos == 0), np.nan, np.arctan2(sin, cos))


def upward(x: Floats, y: Floats, z: Floats, w: Floats) -> Floats:
    """How far up each of the three turned axes points. All zero turns nothing."""
    scale = 2 / np.maximum(x * x + y * y + z * z + w * w, 1e-300)
    return np.array([scale * (x * z - w * y), scale * (y * z + w * x), 1 - scale * (x * x + y * y)])


def about(axis: int, angle: Floats | float) -> Floats:
    """The turn about the x, y or z axis."""
    turn = np.zeros((4, *np.shape(angle)))
    turn[axis], turn[3] = np.sin(np.divide(angle, 2)), np.cos(np.divide(angle, 2))
    return turn


def _cross(a: Floats, b: Floats) -> Floats:
    return np.array([a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))])


def multiply(a: Floats, b: Floats) -> Floats:
    """The turn ``b``, and then ``a``."""
    vector = a[3] * b[:3] + b[3] * a[:3] + _cross(a, b)
    return np.array([*vector, a[3] * b[3] - (a[:3] * b[:3]).sum(axis=0)])


def rotate(turn: Floats, vector: Floats) -> Floats:
    """Turn vectors by quaternions of any length. One that is all zero turns nothing."""
    twice = 2 * _cross(turn, vector) / np.maximum((turn**2).sum(axis=0), 1e-300)
    return np.asarray(vector + turn[3] * twice + _cross(turn, twice))


def compose(outer: Floats, inner: Floats) -> Floats:
    """The pose ``inner``, given in ``outer``, in the frame that ``outer`` is given in."""
    return np.concatenate(
        [outer[:3] + rotate(outer[3:], inner[:3]), multiply(outer[3:], inner[3:])]
    )


def invert(pose: Floats) -> Floats:
    """The parent's pose in the child's frame."""
    back = pose[3:] * [-1, -1, -1, 1]
    return np.concatenate([-rotate(back, pose[:3]), back])
