"""What is done to every row before and after tracking: sizes, footprints and the ego's own box."""

import math

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Bytes,
    Floats,
    Footprints,
    Frames,
    Ints,
    RejectReason,
    X,
    Y,
)
from closecall.core.jit import lean_kernel


@lean_kernel
def assume_sizes(
    egos: Floats, objects: Floats, kinds: Bytes, own: tuple[float, float], usual: Floats
) -> tuple[int, bool]:
    """Fill missing sizes. Return how many objects lacked one, and whether a heading is missing."""
    count, headless = 0, False
    for frame in range(len(egos)):
        headless |= math.isnan(egos[frame, HEADING])
        for side in range(2):
            if math.isnan(egos[frame, LENGTH + side]):
                egos[frame, LENGTH + side] = own[side]
    for row in range(len(objects)):
        headless |= math.isnan(objects[row, HEADING])
        count += math.isnan(objects[row, LENGTH] + objects[row, WIDTH])
        for side in range(2):
            if math.isnan(objects[row, LENGTH + side]):
                objects[row, LENGTH + side] = usual[kinds[row], side]
    return count, headless


@lean_kernel
def mark_ego(frames: Frames, spans: Ints, ego_doubt: Bytes, doubt: Bytes) -> None:
    """Pass on a doubt about the ego, and find rows that sit inside it and move with it.

    A crash touches long before that. ``spans`` is empty if all are boxes.
    """
    egos, offsets, states, _ = frames
    for frame in range(len(egos)):
        ego = egos[frame]
        for row in range(offsets[frame], offsets[frame + 1]):
            if ego_doubt[frame] and not doubt[row]:
                doubt[row] = RejectReason.EGO_STATE.value
            state = states[row]
            dx, dy = state[X] - ego[X], state[Y] - ego[Y]
            if not (abs(dx) < 10 and abs(dy) < ego[LENGTH] + ego[WIDTH]):
                continue
            # The centre of a wall that wraps round the ego is no part of it.
            polygon = len(spans) > 0 and spans[row, 1] > spans[row, 0]
            if polygon and state[LENGTH] * state[WIDTH] >= 2 * ego[LENGTH] * ego[WIDTH]:
                continue
            cos, sin = math.cos(ego[HEADING]), math.sin(ego[HEADING])
            ahead, left = abs(dx * cos + dy * sin), abs(dy * cos - dx * sin)
            turn = state[HEADING] - ego[HEADING]
            cos, sin = math.cos(turn), math.sin(turn)
            vx = state[SPEED] * cos - state[LATERAL] * sin - ego[SPEED]
            vy = state[SPEED] * sin + state[LATERAL] * cos - ego[LATERAL]
            if ahead < ego[LENGTH] / 3 and left < ego[WIDTH] / 3 and vx * vx + vy * vy < 1:
                doubt[row] = RejectReason.EGO_ITSELF.value


def refit(outlines: Footprints, given: Floats, states: Floats) -> Footprints:
    """Move outlines from the ``given`` headings to those of ``states``, and fit the boxes."""
    spans, owner, corners = outlines.gathered()
    turn = np.nan_to_num(given) - states[:, HEADING]
    turned = (corners[:, 0] + 1j * corners[:, 1]) * np.exp(1j * turn[owner])
    corners, rows = np.column_stack([turned.real, turned.imag]), np.unique(owner)
    if len(rows):
        needed = 2 * np.maximum.reduceat(abs(corners), spans[rows, 0])
        size = np.where(turn[rows, None] == 0, states[rows, LENGTH : WIDTH + 1], 0.0)
        states[rows, LENGTH : WIDTH + 1] = np.maximum(size, needed)
    return Footprints(spans, corners)
