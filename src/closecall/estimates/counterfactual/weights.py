"""Expected collisions as a sum of weights, with room for what the sample happens to lack."""

import math
from typing import NamedTuple

from scipy import special

from closecall.core.frames import Floats


class Expected(NamedTuple):
    """Of the number of collisions in the driving at hand."""

    mean: float = 0.0
    variance: float = 0.0
    unseen: float = 0.0
    """The most that one more event could weigh."""

    @classmethod
    def of(cls, weights: Floats, unseen: float) -> "Expected":
        """From events that come independently, each with its chance of being a collision."""
        return cls(float(weights.sum()), float(weights @ weights), unseen)

    def plus(self, other: "Expected") -> "Expected":
        """Of both. The next event is of one kind only, so it weighs as much as the heavier."""
        variance = self.variance + other.variance
        return Expected(self.mean + other.mean, variance, max(self.unseen, other.unseen))

    def most(self, confidence: float) -> float:
        """The upper end of a two-sided interval. With weights of 1 it is the Poisson bound."""
        mean, variance = self.mean + self.unseen, self.variance + self.unseen**2
        return _gamma(mean, variance, (1 + confidence) / 2)

    def fewest(self, confidence: float) -> float:
        """Its lower end."""
        return _gamma(self.mean, self.variance, (1 - confidence) / 2)


def _gamma(mean: float, variance: float, share: float) -> float:
    if not (variance > 1e-200 and math.isfinite(variance)):
        return mean
    return float(special.gammaincinv(mean**2 / variance, share)) * variance / mean
