"""Make one conflict of all that the measures and the paths say of an encounter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from closecall.core.frames import Tracked
from closecall.detectors.collisions.collision import CROSSING
from closecall.detectors.conflicts.approaches import QUIET, Approach, ApproachFinder
from closecall.detectors.conflicts.conflict import Conflict
from closecall.detectors.conflicts.crossings import Crossing, CrossingFinder
from closecall.metrics import Threats

if TYPE_CHECKING:
    from closecall.settings import Settings


class Encounter(NamedTuple):
    """A conflict, with its time and all the names that its object had."""

    conflict: Conflict
    start: int
    end: int
    names: frozenset[str]


class ConflictFinder:
    """Follows one pass of rising stamps."""

    def __init__(self, settings: Settings) -> None:
        self._pet = settings.conflicts.pet
        self._approaches = ApproachFinder(settings)
        self._paths = CrossingFinder(settings.timing.max_gap)
        self._loose: list[Crossing] = []
        self.settled: list[Encounter] = []
        self.crossings: list[Crossing] = []
        """All that are over, whatever their PET."""

    @property
    def done(self) -> int:
        """The stamp up to which the paths have been compared."""
        return self._paths.done

    def add(self, tracked: Tracked, threats: Threats) -> None:
        """Take in the next frames."""
        self._approaches.add(tracked, threats)

    def settle(self, recent: Sequence[Tracked]) -> list[Conflict]:
        """Compare the paths as far as can be, and return the conflicts that are still open."""
        over = self._paths.advance(recent, ended=False)
        self.crossings += over
        self._loose += over
        going = self._approaches.found
        ready = [
            a for a in going if self.done > a.end + QUIET and a.names.isdisjoint(self._paths.open)
        ]
        going[:] = [each for each in going if not any(each is other for other in ready)]
        waiting = [
            c for c in self._loose if c.stamp >= self.done or any(_belongs(c, a) for a in going)
        ]
        shared = [c for c in waiting if any(_belongs(c, each) for each in ready)]
        self.settled += self._merged(ready, [c for c in self._loose if c not in waiting] + shared)
        self._loose = waiting
        return [each.conflict for each in self._merged(going, waiting + self._paths.pending())]

    def rest(self, recent: Sequence[Tracked]) -> tuple[list[Encounter], list[Crossing]]:
        """What is not settled, as it stands if the frames end here."""
        over = self._paths.copy().advance(recent, ended=True) if recent else []
        return self._merged(self._approaches.found, self._loose + over), over

    def _merged(
        self, approaches: Sequence[Approach], crossings: Sequence[Crossing]
    ) -> list[Encounter]:
        found = []
        for each in approaches:
            pet = min((c.pet for c in crossings if _belongs(c, each)), default=math.inf)
            worst = replace(each.worst, pet=pet, type=CROSSING) if pet < math.inf else each.worst
            found.append(Encounter(worst, each.start, each.end, frozenset(each.names)))
        for c in crossings:
            if c.pet < self._pet and not any(_belongs(c, each) for each in approaches):
                values = math.inf, math.inf, c.pet, 0.0, 0.0, 0.0, c.ego_speed, c.object_speed
                alone = Conflict(
                    c.stamp, CROSSING, c.object_id, c.object_class, *values, c.ego_x, c.ego_y
                )
                found.append(Encounter(alone, c.stamp, c.stamp, frozenset([c.object_id])))
        return found


def _belongs(crossing: Crossing, approach: Approach) -> bool:
    in_time = approach.start - QUIET <= crossing.stamp <= approach.end + QUIET
    return in_time and crossing.object_id in approach.names
