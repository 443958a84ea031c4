"""Which stretches of the path that the ego really drove were taken by others, and when."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Floats,
    Ints,
    X,
    Y,
)
from closecall.core.jit import helper, lean_kernel

AHEAD, BEHIND, PAST = range(3)
"""The nearest object ahead, the nearest follower, and what crossed the path behind the ego."""
NEAR, FAR, BLOCK_SPEED, BLOCK_ACCELERATION, ALONG = range(5)
"""The ego's centre touches it from NEAR to FAR. ALONG is the cosine of its course to the path."""
SAME_WAY = 0.866  # as the types of collision have it
_CELL, _MOVING, _UNSEEN = 2.0, 0.5, 5.0  # m, m/s, s


class Run(NamedTuple):
    """Unbroken frames in which the ego goes one way, with the objects that are believed."""

    time: Floats
    ego: Floats
    """Turned round if it reverses, so that its speed is never negative."""
    offsets: Ints
    objects: Floats
    keys: Ints
    spans: Ints
    """With ``corners``, as in ``Footprints``."""
    corners: Floats


@helper
def _clip(xs: Floats, ys: Floats, count: int, half: float) -> tuple[float, float]:
    """From where to where an outline lies within a strip along x."""
    low, high = math.inf, -math.inf
    for one in range(count):
        two = one - 1 if one else count - 1
        if abs(ys[one]) <= half:
            low, high = min(low, xs[one]), max(high, xs[one])
        for edge in (-half, half):
            if (ys[one] - edge) * (ys[two] - edge) < 0:
                x = xs[one] + (xs[two] - xs[one]) * (edge - ys[one]) / (ys[two] - ys[one])
                low, high = min(low, x), max(high, x)
    return low, high


@helper
def _outline(run: Run, row: int, aside: float, turn: float, xs: Floats, ys: Floats) -> int:
    """Put an object's corners into the axes of the path, and count them."""
    first, count = run.spans[row, 0], run.spans[row, 1] - run.spans[row, 0]
    cos, sin = math.cos(turn), math.sin(turn)
    for corner in range(count or 4):
        if count:
            ahead, left = run.corners[first + corner, 0], run.corners[first + corner, 1]
        else:
            ahead = run.objects[row, LENGTH] * (0.5 if corner < 2 else -0.5)
            left = run.objects[row, WIDTH] * (0.5 if corner % 3 else -0.5)
        xs[corner], ys[corner] = ahead * cos - left * sin, aside + ahead * sin + left * cos
    return int(count or 4)


@helper
def _bridge(run: Run, blocks: Floats, rows: Ints) -> None:
    """A lead that the sensor lost for a while was there all the same."""
    last = -1
    for frame in range(len(rows)):
        if rows[frame] < 0:
            continue
        lost = 0 <= last < frame - 1 and run.keys[rows[last]] == run.keys[rows[frame]]
        if lost and run.time[frame] - run.time[last] <= _UNSEEN:
            for between in range(last + 1, frame):
                share = (run.time[between] - run.time[last]) / (run.time[frame] - run.time[last])
                rows[between] = rows[last]
                for column in range(5):
                    before = blocks[last, column]
                    blocks[between, column] = before + share * (blocks[frame, column] - before)
        last = frame


def corridor(run: Run) -> tuple[Floats, Floats, Ints]:
    """Return the ego's distance along its path, and by side and frame the block and its row.

    Beyond the frames, the path runs straight on.
    """
    speed, heading, count = run.ego[:, SPEED], run.ego[:, HEADING], len(run.time)
    position = np.append(0.0, np.cumsum(np.diff(run.time) * (speed[1:] + speed[:-1]) / 2))
    frame_at = np.searchsorted(position, np.arange(int(position[-1] / _CELL) + 2) * _CELL)
    blocks, rows = np.full((3, count, 5), np.nan), np.full((3, count), -1)
    xs, ys = np.empty((2, len(run.corners) + 4))
    enter_blocks(run, (position, frame_at, np.cos(heading), np.sin(heading)), xs, ys, blocks, rows)
    return position, blocks, rows


@lean_kernel
def enter_blocks(
    run: Run,
    path: tuple[Floats, Ints, Floats, Floats],
    xs: Floats,
    ys: Floats,
    blocks: Floats,
    rows: Ints,
) -> None:
    """Fill ``blocks`` and ``rows``."""
    (position, frame_at, cos, sin), ego, count = path, run.ego, len(run.time)
    for frame in range(count):
        half = ego[frame, WIDTH] / 2
        for row in range(run.offsets[frame], run.offsets[frame + 1]):
            other, foot = run.objects[row], frame
            ahead = aside = 0.0
            for attempt in range(5):
                dx, dy = other[X] - ego[foot, X], other[Y] - ego[foot, Y]
                ahead, aside = dx * cos[foot] + dy * sin[foot], dy * cos[foot] - dx * sin[foot]
                cell = min(max(int((position[foot] + ahead) / _CELL), 0), len(frame_at) - 1)
                nearer = min(frame_at[cell], count - 1)
                if nearer == foot or abs(ahead) < 2 * _CELL or attempt == 4:
                    break
                foot = nearer
            if abs(aside) > half + (other[LENGTH] + other[WIDTH]) / 2:
                continue
            turn = other[HEADING] - ego[foot, HEADING]
            low, high = _clip(xs, ys, _outline(run, row, aside, turn, xs, ys), half)
            if low > high:
                continue
            centre, reach = position[foot] + ahead, ego[frame, LENGTH] / 2
            near, far = centre + low - reach, centre + high + reach
            speed_along = other[SPEED] * math.cos(turn) - other[LATERAL] * math.sin(turn)
            speed = math.hypot(other[SPEED], other[LATERAL])
            along = speed_along / speed if speed > _MOVING else 1.0
            side = (
                AHEAD if near + far > 2 * position[frame] else BEHIND if along > SAME_WAY else PAST
            )
            block = blocks[side, frame]
            if not (near >= block[NEAR] if side == AHEAD else far <= block[FAR]):
                block[NEAR], block[FAR], block[BLOCK_SPEED], block[ALONG] = (
                    near,
                    far,
                    speed_along,
                    along,
                )
                block[BLOCK_ACCELERATION], rows[side, frame] = (
                    other[ACCELERATION] * math.cos(turn),
                    row,
                )
    _bridge(run, blocks[AHEAD], rows[AHEAD])
