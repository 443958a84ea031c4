"""Demands as arrays, with the braking that the vehicle has shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from closecall.events.margins import Demand
from closecall.events.margins.demand import COAST, CUES, EGO, HOLD, TICK, UNIT, WEAK, ZERO
from closecall.events.margins.ghost import HORIZON
from closecall.scene import Floats, Ints, Records

BUILD_UP = 0.3
"""Seconds of every margin that the brakes need to take hold."""
_NUMBERS = "margin", "weak_margin", "reserve", "weak_reserve", "braking", "delay"
_ROW = np.dtype([*((name, "f8") for name in _NUMBERS), ("role", "U13"), ("type", "U18")])
_ALIKE, _AT_CEILING = 0.97, 3


class Moments(NamedTuple):
    """The time spent at each margin."""

    demand: Ints
    seconds: Floats
    hold: Floats
    coast: Floats


@dataclass(frozen=True)
class Margins:
    """The demands and cues of some driving."""

    rows: Records
    packed: Sequence[bytes]
    full: float
    """The braking that the margins were worked out with."""

    @classmethod
    def of(cls, demands: Sequence[Demand], full: float) -> "Margins":
        """Put them into arrays."""
        rows = [(*each[3:8], each.delay or 0.0, each.role, each.type) for each in demands]
        return cls(np.array(rows, _ROW), [each.moments for each in demands], full)

    def without(self, index: int) -> "Margins":
        """The same without one row, and without their moments."""
        return Margins(np.delete(self.rows, index), [], self.full)

    def of_role(self, role: str) -> Records:
        """The rows of one role."""
        return np.asarray(self.rows[self.rows["role"] == role])

    @cached_property
    def _hardest(self) -> Floats:
        return np.sort(self.of_role(EGO)["braking"])[::-1]

    @cached_property
    def at_ceiling(self) -> bool:
        """Whether the ego's hardest brakings are all alike, as if it could do no more."""
        hardest = self._hardest
        return len(hardest) >= _AT_CEILING and hardest[_AT_CEILING - 1] > _ALIKE * hardest[0] > 1

    @cached_property
    def braking(self) -> float:
        """The hardest that it has shown. Short of a ceiling, the weaker level is granted."""
        least = 1.0 if self.at_ceiling else WEAK * self.full
        return float(min(self._hardest.max(initial=least), self.full))

    def _shown(self, full: Floats, weak: Floats) -> Floats:
        """A margin falls with the time to brake, which goes as 1 over the braking."""
        full, weak = np.minimum(full, HORIZON), np.minimum(weak, HORIZON)
        return full + (weak - full) * (self.full / self.braking - 1) / (1 / WEAK - 1)

    def slack(self, role: str) -> Floats:
        """For each demand: by how much a later response would have been too late."""
        rows = self.of_role(role)
        margin = self._shown(rows["margin"], rows["weak_margin"]) if role == EGO else rows["margin"]
        return np.asarray(np.maximum(margin - BUILD_UP, UNIT))

    def reserves(self, role: str) -> Floats:
        """For each demand: how near it came. Brakes are doubted only if they show a ceiling."""
        rows = self.of_role(role)
        if role == EGO and self.at_ceiling:
            return self._shown(rows["reserve"], rows["weak_reserve"])
        return np.asarray(rows["reserve"])

    def lapses(self, role: str) -> Floats:
        """For each cue: how much later than usual the response came."""
        delays = self.of_role(CUES[role])["delay"]
        return np.asarray(np.maximum(delays - np.median(delays), 0) if len(delays) else delays)

    @cached_property
    def moments(self) -> Moments:
        """With the braking that was shown, and less its build-up."""
        raw = np.frombuffer(b"".join(self.packed), np.uint8).reshape(-1, 5).astype(np.float64)
        values = np.where(raw == 255, np.inf, (raw - ZERO) * UNIT)
        hold, coast = (
            np.maximum(self._shown(values[:, at], values[:, at + 1]) - BUILD_UP, 0)
            for at in (HOLD, COAST)
        )
        hold[np.isinf(values[:, HOLD + 1])] = np.inf
        demand = np.arange(len(self.packed)).repeat([len(each) // 5 for each in self.packed])
        return Moments(demand, raw[:, 4] * TICK, hold, coast)
