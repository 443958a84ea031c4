"""One level for the driver, from the worst threat on any side, held long enough to be read."""

import cmath
import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    LENGTH,
    WIDTH,
    Floats,
    FrameBatch,
    Ints,
    ObjectClass,
    RejectReason,
    X,
    Y,
)
from closecall.core.measures import COLUMN, MEASURES
from closecall.pipeline.chain import AssessedBatch
from closecall.settings.declared import Live

DIRECTIONS = (
    "ahead", "ahead left", "left", "behind left", "behind", "behind right", "right", "ahead right",
)  # fmt: skip
"""Anticlockwise."""
CLOSE = MEASURES["ttc_2d"].near_miss or 0.0
SOON = 10.0  # s; a later contact is not worth the words
READING_TIME = 1.0  # s for which an object stays named while another is no higher in level
NO_OBSTACLE = RejectReason.EGO_ITSELF, RejectReason.OTHER_LEVEL
TTC, TTC_2D, BTN, RISK = (COLUMN[name] for name in ("ttc", "ttc_2d", "btn", "risk"))


class Level(IntEnum):
    """As in the message Alert."""

    NONE = 0
    CAUTION = 1
    DANGER = 2
    UNKNOWN = 3


class Alert(NamedTuple):
    """What the message Alert says."""

    level: Level
    stamp: int
    cause: str = ""
    """Why the level is unknown."""
    held: bool = False
    object_id: str = ""
    object_class: str = ""
    direction: str = ""
    bearing: float = math.nan
    distance: float = math.nan
    time_to_collision: float = math.nan
    unconfirmed: bool = False

    @property
    def what(self) -> str:
        """The object's class, as a word for the driver."""
        return "object" if self.object_class == "unknown" else self.object_class

    @property
    def figures(self) -> str:
        """How far the object is, and how soon it would be touched."""
        if self.time_to_collision == 0:
            return "contact"
        soon = f", {self.time_to_collision:.1f} s to contact" * (self.time_to_collision < SOON)
        return f"{self.distance:.0f} m{soon}"

    @property
    def reason(self) -> str:
        """All of it in words. They describe, and never tell the driver what to do."""
        if not self.direction:
            return self.cause or "no threat"
        return f"{'unconfirmed ' * self.unconfirmed}{self.what} {self.direction}, {self.figures}"


def levels_of(step: AssessedBatch, given: Live) -> Ints:
    """The level of each object. One that is set aside may be real, so it is only a level lower."""
    values, doubt = step.threats.objects, step.tracked.doubt
    levels = np.searchsorted([given.caution_risk, given.danger_risk], _score(values), side="right")
    levels = np.maximum(levels, _time(values) <= CLOSE) - (doubt != 0)
    return np.where((doubt == NO_OBSTACLE[0]) | (doubt == NO_OBSTACLE[1]), 0, np.maximum(levels, 0))


def _score(values: Floats) -> Floats:
    """BTN 1 is as bad as risk 1. Its square puts gentle braking far below that."""
    return np.nan_to_num(np.fmax(values[:, RISK], values[:, BTN] ** 2))


def _time(values: Floats) -> Floats:
    return np.asarray(np.fmin(values[:, TTC], values[:, TTC_2D]))


class Alerter:
    """Follows the frames. Times are seconds, by the clock by which the driver reads."""

    def __init__(self, given: Live) -> None:
        self.given = given
        self._last: dict[Level, tuple[float, Alert]] = {}
        """Of each level: when it last had a cause, and which."""
        self._named_at, self._assessed_at = -math.inf, -math.inf
        self._present: list[Alert] = []
        self._stamp, self._cause = 0, "no object list yet"

    def add(self, stamp: int, step: AssessedBatch | None, cause: str, now: float) -> None:
        """Take in a frame, if one was assessed, and the ``cause`` if it may lack a threat."""
        if step and self.is_blind(now) and self._assessed_at > -math.inf:
            self._last = {Level.UNKNOWN: (now, self.alert(now))}  # or stuttering lists flicker
        self._stamp, self._cause = stamp, cause
        self._present = [Alert(Level.UNKNOWN, stamp, cause)] if cause else []
        if step:
            self._assessed_at = now
            levels = levels_of(step, self.given)
            if level := Level(levels.max(initial=0)):
                row = self._choose(step, np.flatnonzero(levels == level), level, now)
                self._present.append(_describe(step, row, level))
        self._last |= {each.level: (now, each) for each in self._present}

    def _choose(self, step: AssessedBatch, rows: Ints, level: Level, now: float) -> int:
        values, scenes = step.threats.objects[rows], step.tracked.scenes
        ranked = rows[np.lexsort((_time(values), -_score(values), step.tracked.doubt[rows] != 0))]
        named = self._last[level][1].object_id if level in self._last else None
        kept = next((row for row in ranked.tolist() if scenes.name(row) == named), None)
        if kept is not None and (kept == ranked[0] or now - self._named_at < READING_TIME):
            return int(kept)
        self._named_at = now
        return int(ranked[0])

    def is_blind(self, now: float) -> bool:
        """Whether the last frame is too old to go by."""
        return now - self._assessed_at > self.given.stale_after

    def alert(self, now: float) -> Alert:
        """The level rises at once, and falls when it has had no cause for ``live.alert_hold``."""
        if self.is_blind(now):
            return Alert(Level.UNKNOWN, self._stamp, self._cause or "no object list")
        for level in (Level.DANGER, Level.CAUTION, Level.UNKNOWN):
            when, alert = self._last.get(level, (-math.inf, None))
            present = any(each is alert for each in self._present)
            if alert and (present or now - when <= self.given.alert_hold):
                cause = alert.cause if present else self._cause or alert.cause
                return alert._replace(held=not present, cause=cause)
        return Alert(Level.NONE, self._stamp)


def _describe(step: AssessedBatch, row: int, level: Level) -> Alert:
    scenes = step.tracked.scenes
    near, (length, width) = _nearest(scenes, row), scenes.ego[0, [LENGTH, WIDTH]].tolist()
    ahead, aside = max(abs(near.real) - length / 2, 0), max(abs(near.imag) - width / 2, 0)
    # Within 6° of the ego's lane is ahead or behind, and within 22° of its sides is beside it.
    if ahead == aside == 0:  # the boxes overlap, so the nearest edge may be the far one
        x, y = scenes.objects[row, [X, Y]] - scenes.ego[0, [X, Y]]
        near = complex(x, y) / cmath.exp(1j * scenes.ego[0, HEADING])
        sector = round(cmath.phase(near) / (math.pi / 2)) * 2
    else:
        along = 0 if ahead <= 0.4 * aside else math.copysign(1, near.real)
        across = 0 if aside <= 0.1 * ahead else math.copysign(1, near.imag)
        sector = round(math.atan2(across, along) / (math.pi / 4))
    return Alert(
        level,
        int(scenes.stamp[0]),
        object_id=scenes.name(row),
        object_class=ObjectClass(scenes.kind[row]).name.lower(),
        direction=DIRECTIONS[sector % 8],
        bearing=cmath.phase(near),
        distance=math.hypot(ahead, aside),
        time_to_collision=float(_time(step.threats.objects)[row]),
        unconfirmed=bool(step.tracked.doubt[row]),
    )


def _nearest(scenes: FrameBatch, row: int) -> complex:
    """The point of an object's edge that is nearest to the ego's centre, in the ego's axes."""
    state, ego = scenes.objects[row], scenes.ego[0]
    corners = scenes.outline(row)
    if not len(corners):
        corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * state[[LENGTH, WIDTH]] / 2
    centre = complex(state[X] - ego[X], state[Y] - ego[Y])
    starts = (corners @ [1, 1j] * cmath.exp(1j * state[HEADING]) + centre) / cmath.exp(
        1j * ego[HEADING]
    )
    edges = np.roll(starts, -1) - starts
    shares = -(starts * edges.conj()).real / np.maximum(np.abs(edges) ** 2, 1e-12)
    points = starts + np.clip(shares, 0, 1) * edges
    return complex(points[np.abs(points).argmin()])
