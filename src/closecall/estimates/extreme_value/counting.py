"""What counting collisions shows, with no model of the tail."""

import math
from dataclasses import dataclass

from scipy import special

from closecall.core.numbers import IntervalRecord, interval


@dataclass(frozen=True)
class Interval:
    """NaN stands for no answer."""

    estimate: float = math.nan
    lower: float = math.nan
    upper: float = math.nan

    def record(self) -> IntervalRecord:
        """As JSON."""
        return interval(self.estimate, self.lower, self.upper)


def between(exposure: float, *counts: float) -> Interval:
    """Turn the expected, the most and the fewest events into the exposure between events."""
    return Interval(*(exposure / float(count) if count > 0 else math.inf for count in counts))


def counting_interval(events: int, exposure: float, confidence: float) -> Interval:
    """The exact Poisson interval for the exposure between events."""
    tail = (1 - confidence) / 2
    fewest = special.gammaincinv(events, tail) if events else 0.0
    return between(exposure, events, special.gammaincinv(events + 1, 1 - tail), fewest)
