"""Match true and perceived objects in space, nearest first."""

import math

import numpy as np

from closecall.core.frames import Frames, Ints, X, Y
from closecall.core.jit import kernel

RANGE_SHARE = 0.1
"""Sensors err most along the line of sight, and more so far away."""


@kernel
def match(truth: Frames, perceived: Frames, gate: float) -> tuple[Ints, Ints]:
    """Return each true row's perceived row, and the reverse; -1 where there is none."""
    (egos, true_offsets, true, _), (_, seen_offsets, seen, _) = truth, perceived
    forth, back = np.full(len(true), -1), np.full(len(seen), -1)
    xs, ys = seen[:, X].copy(), seen[:, Y].copy()
    for frame in range(len(egos)):
        costs, pairs = [], []
        for row in range(true_offsets[frame], true_offsets[frame + 1]):
            x, y = true[row, X], true[row, Y]
            ux, uy = x - egos[frame, X], y - egos[frame, Y]
            distance = math.sqrt(ux * ux + uy * uy)
            ux, uy = (ux / distance, uy / distance) if distance > 0 else (1.0, 0.0)
            depth = gate + RANGE_SHARE * distance
            for other in range(seen_offsets[frame], seen_offsets[frame + 1]):
                dx, dy = xs[other] - x, ys[other] - y
                if dx * dx + dy * dy <= depth * depth:
                    cost = ((dx * ux + dy * uy) / depth) ** 2 + ((dy * ux - dx * uy) / gate) ** 2
                    if cost <= 1:
                        costs.append(cost)
                        pairs.append((row, other))
        for index in np.argsort(np.array(costs)):
            row, other = pairs[index]
            if forth[row] < 0 and back[other] < 0:
                forth[row], back[other] = other, row
    return forth, back
