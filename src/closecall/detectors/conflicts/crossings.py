"""Post-encroachment times, from the paths that the ego and an object really took."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import LATERAL, SECOND, SPEED, Ints, ObjectClass, Tracked, X, Y
from closecall.detectors.collisions.collision import CROSSING
from closecall.detectors.conflicts.approaches import CALM, MOVING, SAME_WAY, with_values
from closecall.detectors.conflicts.shared_area import MARK, REACH, Sightings, Trail, mark_touches

LONGEST = 5.0  # s; a longer PET is none, as in FHWA's SSAM
PAUSE = 2 * SECOND
"""An object that has been off the ego's trail for this long has crossed it."""
SLANT = math.radians(44.9)
LATE = round(REACH * SECOND)


class Crossing(NamedTuple):
    """Taken when the second enters the shared area. The object's speed is as it enters."""

    stamp: int
    pet: float
    object_id: str
    object_class: str
    ego_speed: float
    object_speed: float
    ego_x: float
    ego_y: float
    distance: float
    """How far the first has gone on since it left the area, at its speed."""

    def event(self) -> Event:
        """As a conflict that has no TTC."""
        where = self.ego_speed, self.ego_x, self.ego_y
        event = Event("conflict", self.stamp, self.stamp, self.stamp, *where, CALM)._replace(
            type=CROSSING, object_id=self.object_id, object_class=self.object_class
        )
        return with_values(event, pet=self.pet, object_speed=self.object_speed)


@dataclass(frozen=True)
class _Passage:
    """One object on the ego's trail. The fields from ``own_in`` on are those of its marks."""

    kind: ObjectClass
    speed: float
    last: int
    own_in: float
    own_out: float
    ego_in: float
    ego_out: float
    least_lag: float
    most_lag: float
    angle: float
    ego: tuple[float, float, float] = (math.nan,) * 3
    """Its speed and place at ``entry``."""

    @property
    def entry(self) -> float:
        return max(self.own_in, self.ego_in)

    @property
    def pet(self) -> float:
        on_foot = self.kind in (ObjectClass.PEDESTRIAN, ObjectClass.ANIMAL)
        if self.angle > math.pi - SAME_WAY or (self.angle < SAME_WAY and not on_foot):
            return math.inf  # they follow, merge or meet
        between = max(self.own_in - self.ego_out, self.ego_in - self.own_out)
        # At a slant the area is long, and both can be in it while they are far apart.
        if between <= 0 or self.angle < SLANT:
            between = max(self.least_lag, -self.most_lag, 0.0)
        return round(between, 9)


class CrossingFinder:
    """Follows one pass of rising stamps. Each sighting is judged ``LATE`` after its time."""

    def __init__(self, max_gap: float) -> None:
        self._max_gap = max_gap
        self._origin: int | None = None
        self.done = -(2**62)
        """All frames up to this stamp have been judged."""
        self.open: dict[str, _Passage] = {}

    def copy(self) -> "CrossingFinder":
        """One that can be run to an early end."""
        twin = CrossingFinder(self._max_gap)
        twin._origin, twin.done, twin.open = self._origin, self.done, dict(self.open)
        return twin

    def advance(self, recent: Sequence[Tracked], ended: bool) -> list[Crossing]:
        """Judge what can be, and return the crossings that are over.

        ``recent`` has to reach back to ``LATE`` before ``done``.
        """
        stamps = np.concatenate([each.scenes.stamp for each in recent])
        origin = self._origin = int(stamps[0]) if self._origin is None else self._origin
        until, trail = int(stamps[-1]) - LATE * (not ended), self._trail(recent, stamps - origin)
        over, first = [], 0
        for tracked in recent:
            for name, passage in self._passages(tracked, trail, first, until):
                known = self.open.get(name)
                if known and passage.last > known.last + PAUSE:
                    over += self._close(name)
                elif known:
                    passage = _joined(known, passage)
                if name not in self.open or passage.entry != self.open[name].entry:
                    at = min(int(np.searchsorted(trail.time, passage.entry)), len(stamps) - 1)
                    speed, x, y = trail.states[at, [SPEED, X, Y]].tolist()
                    passage = replace(passage, ego=(abs(speed), x, y))
                self.open[name] = passage
            first += len(tracked.scenes)
        self.done = max(self.done, until)
        for name in [n for n, each in self.open.items() if ended or until > each.last + PAUSE]:
            over += self._close(name)
        return over

    def pending(self) -> list[Crossing]:
        """Those that are under way, as they stand."""
        return [found for name in self.open for found in self._crossing(name)]

    def _trail(self, recent: Sequence[Tracked], since: Ints) -> Trail:
        states = np.concatenate([each.scenes.ego for each in recent])
        sound = np.concatenate([each.ego_doubt for each in recent]) == 0
        joined = np.append(False, sound[1:] & (np.diff(since) <= self._max_gap * SECOND))
        steps = np.hypot(np.diff(states[:, X]), np.diff(states[:, Y]))
        return Trail(since / SECOND, states, joined, np.append(0, steps.cumsum()))

    def _passages(
        self, tracked: Tracked, trail: Trail, first: int, until: int
    ) -> Iterator[tuple[str, _Passage]]:
        scenes = tracked.scenes
        if scenes.stamp[-1] <= self.done or scenes.stamp[0] > until:
            return
        start, stop = np.searchsorted(scenes.stamp, [self.done, until], "right").tolist()
        objects = scenes.objects
        wanted = (tracked.doubt == 0) & ~tracked.resting
        wanted &= objects[:, SPEED] ** 2 + objects[:, LATERAL] ** 2 > MOVING**2
        seen = Sightings(first + start, scenes.offsets[start : stop + 1], objects, wanted)
        marks = np.empty(len(objects) + 1, MARK)
        for row, *values in marks[: mark_touches(trail, seen, marks)].tolist():
            stamp = int(scenes.stamp[np.searchsorted(scenes.offsets, row, "right") - 1])
            speed = math.hypot(objects[row, SPEED], objects[row, LATERAL])
            yield scenes.name(row), _Passage(ObjectClass(scenes.kind[row]), speed, stamp, *values)

    def _close(self, name: str) -> list[Crossing]:
        found = self._crossing(name)
        del self.open[name]
        return found

    def _crossing(self, name: str) -> list[Crossing]:
        own = self.open[name]
        if own.pet > LONGEST:
            return []
        stamp, (speed, x, y) = (self._origin or 0) + round(own.entry * 1000) * 10**6, own.ego
        distance = own.pet * (speed if own.ego_in < own.own_in else own.speed)
        return [
            Crossing(stamp, own.pet, name, own.kind.name.lower(), speed, own.speed, x, y, distance)
        ]


def _joined(known: _Passage, later: _Passage) -> _Passage:
    least, most = ("own_in", "ego_in", "least_lag", "angle"), ("own_out", "ego_out", "most_lag")
    ends = {name: min(getattr(known, name), getattr(later, name)) for name in least}
    ends |= {name: max(getattr(known, name), getattr(later, name)) for name in most}
    return replace(known, last=later.last, **ends)
