"""Tell where a tight turn will end, once the ego has begun to steer out of it."""

import math
from dataclasses import replace

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    SECOND,
    SPEED,
    YAW_RATE,
    Floats,
    FrameBatch,
    Paths,
    PathSource,
    X,
    Y,
    paths_from,
)

TURNING, TIGHT = 1 / 100, 1 / 25  # 1/m; a turn begins with the first, and counts with the second
UNWOUND = 0.97
"""The share of its greatest curvature below which a turn is ending."""
CORNER, PAST_CORNER, LEAST = math.pi / 2, 0.3, 0.1  # rad


class Turns:
    """Follows the ego through one pass. A steady arc stays an arc."""

    def __init__(self, turning_radius: float) -> None:
        self._tightest = 1 / turning_radius
        self._stamp, self._curvature = 0, 0.0
        self._turned = self._peak = self._since_peak = 0.0

    def __call__(self, scenes: FrameBatch) -> FrameBatch:
        """Give the frames that have no path one that straightens, where a turn is ending."""
        ego = scenes.ego
        if len(ego) == 1 and abs(ego[0, YAW_RATE]) < TURNING * abs(ego[0, SPEED]):
            self._curvature = 0.0  # as below, but a live frame is spared the arrays
            return scenes
        speed = np.hypot(ego[:, SPEED], ego[:, LATERAL])
        curvature = np.clip(
            ego[:, YAW_RATE] / np.maximum(speed, 1), -self._tightest, self._tightest
        )
        turning = abs(curvature) > TURNING
        poses: list[Floats | None] = [None] * len(scenes)
        for frame in np.flatnonzero(turning).tolist():
            if frame and not turning[frame - 1]:
                self._curvature = 0.0
            left = self._left(int(scenes.stamp[frame]), speed[frame], curvature[frame])
            if left < math.inf and not (scenes.paths and scenes.paths.way[frame]):
                poses[frame] = _straightening(ego[frame], curvature[frame], left)
        if len(scenes) and not turning[-1]:
            self._curvature = 0.0
        ending = paths_from(PathSource.TURN_ENDING, poses)
        return replace(scenes, paths=_joined(scenes.paths, ending)) if ending else scenes

    def _left(self, stamp: int, speed: float, curvature: float) -> float:
        """The angle that is left of the turn, or infinity if it shows no end."""
        way, now = speed * (stamp - self._stamp) / SECOND, abs(curvature)
        if curvature * self._curvature <= 0:
            way = self._turned = self._peak = 0.0
        self._stamp, self._curvature = stamp, curvature
        self._turned += way * now
        self._since_peak += way
        if now >= self._peak:
            self._peak, self._since_peak = now, 0.0
        # Below 1 m/s the curvature fades with the speed, whatever the wheels do.
        if self._peak < TIGHT or now >= UNWOUND * self._peak or speed < 1:
            return math.inf
        # It goes on unwinding as it has, and a turn at a junction ends near a right angle.
        left = now**2 * self._since_peak / (2 * (self._peak - now))
        if self._turned < CORNER + PAST_CORNER:
            left = min(left, max(CORNER - self._turned, LEAST))
        return left if left < CORNER else math.inf


def _straightening(ego: Floats, curvature: float, angle: float) -> Floats:
    """Poses along the present arc for an angle, and then straight on."""
    turn, velocity = math.copysign(angle, curvature), complex(ego[SPEED], ego[LATERAL])
    direction = velocity / abs(velocity) * np.exp(1j * (ego[HEADING] + turn / 2))
    start, heading = complex(ego[X], ego[Y]), ego[HEADING] + turn
    end = start + direction * 2 * math.sin(turn / 2) / curvature
    on = end + math.copysign(1, ego[SPEED]) * np.exp(1j * heading)
    positions = np.array([start, end, on])
    return np.column_stack(
        [positions.real, positions.imag, [ego[HEADING], heading, heading], [np.nan] * 3]
    )


def _joined(first: Paths | None, second: Paths) -> Paths:
    if first is None:
        return second
    spans = np.where(second.way[:, None] > 0, second.spans + len(first.poses), first.spans)
    return Paths(first.way + second.way, spans, np.concatenate([first.poses, second.poses]))
