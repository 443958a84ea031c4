"""What every model of the tail offers, and the one over a threshold."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import optimize

from closecall.core.frames import Floats
from closecall.estimates.extreme_value.pareto import Excesses, ProfileLikelihood, fit_pareto

FEWEST_TO_FIT = 10
ABRUPT = -0.5
"""At this shape or below, the likelihood gives no sound interval."""


class NoFitError(Exception):
    """The values allow no fit. The text says why."""


class Tail(ABC):
    """A fit that says how often a level is passed in the whole exposure. Larger is worse."""

    threshold = location = math.nan
    shape: float
    scale: float
    sample: Floats
    """The values fitted, rising."""
    limit: float
    """Of a value this large, only that is known."""
    start: float
    """The lowest level that the fit speaks of."""
    fit_chance: float | None = None
    """Kept by ``goodness_of_fit``, which is slow."""

    @abstractmethod
    def passes(self, levels: Floats) -> Floats:
        """The expected number of values beyond each level."""

    @abstractmethod
    def fewest(self, levels: Floats) -> Floats:
        """Its lower bound."""

    @abstractmethod
    def most(self, levels: Floats) -> Floats:
        """Its upper bound."""

    @abstractmethod
    def probability(self, levels: Floats) -> Floats:
        """The distribution function of the values fitted."""

    @abstractmethod
    def quantile(self, probabilities: Floats) -> Floats:
        """Its inverse."""

    @abstractmethod
    def refit(self, sample: Floats) -> "Tail":
        """Fit the same kind of tail to another sample."""

    def levels(self, passes: float) -> tuple[float, ...]:
        """The level that is passed this many times, and its lower and upper bound."""
        return tuple(self._level(curve, passes) for curve in (self.passes, self.fewest, self.most))

    def _level(self, curve: Callable[[Floats], Floats], passes: float) -> float:
        def surplus(position: float) -> float:
            return float(curve(self.start + self.scale * np.exp([position]))[0] - passes)

        if surplus(-20) <= 0:
            return math.nan
        if surplus(60) >= 0:
            return math.inf
        return self.start + self.scale * math.exp(optimize.brentq(surplus, -20, 60, xtol=1e-9))


def below(sample: Floats, limit: float) -> Floats:
    """The values of a rising sample that are known exactly."""
    return sample[: sample.searchsorted(limit)]


def need_distinct(sample: Floats, limit: float, what: str) -> None:
    """Refuse a rising sample that has too few different values below the limit."""
    exact, distinct, at = below(sample, limit), 0, 0
    while at < len(exact) and distinct < FEWEST_TO_FIT:
        at, distinct = int(exact.searchsorted(exact[at], "right")), distinct + 1
    if distinct < FEWEST_TO_FIT:
        raise NoFitError(f"a fit needs {FEWEST_TO_FIT} different {what}, and has {distinct}")


class ThresholdTail(Tail):
    """A generalized Pareto distribution for the values above a threshold."""

    def __init__(self, ordered: Floats, threshold: float, limit: float, confidence: float) -> None:
        self.sample = ordered[np.searchsorted(ordered, threshold, side="right") :]
        need_distinct(self.sample, limit, "values above the threshold")
        self.start = self.threshold = float(threshold)
        self.limit, self._confidence = limit, confidence
        self._excesses = Excesses(self.sample, limit, threshold)
        self.fit = fit_pareto(self._excesses)
        self.shape, self.scale = self.fit.shape, self.fit.scale

    @cached_property
    def _profile(self) -> ProfileLikelihood:
        return ProfileLikelihood(self._excesses, self.fit, self._confidence)

    def passes(self, levels: Floats) -> Floats:
        return len(self.sample) * self.fit.survival(levels - self.threshold)

    def fewest(self, levels: Floats) -> Floats:
        return self._profile.fewest(levels - self.threshold)

    def most(self, levels: Floats) -> Floats:
        most = self.most_as_fitted(levels)
        # That a fitted tail ends does not show that nothing lies beyond its end.
        ended = self.passes(levels) == 0
        return np.maximum(most, ended * self.most_if_exponential(levels)) if ended.any() else most

    def most_as_fitted(self, levels: Floats) -> Floats:
        """The upper bound from the likelihood alone, which may be 0."""
        return self._profile.most(levels - self.threshold)

    def most_if_exponential(self, levels: Floats) -> Floats:
        """The upper bound for the lightest tail that has no end."""
        return self._profile.most_if_exponential(levels - self.threshold)

    def probability(self, levels: Floats) -> Floats:
        return 1 - self.fit.survival(levels - self.threshold)

    def quantile(self, probabilities: Floats) -> Floats:
        return self.threshold + self.fit.excess(1 - probabilities)

    def refit(self, sample: Floats) -> "ThresholdTail":
        return ThresholdTail(sample, self.threshold, self.limit, self._confidence)


def threshold_for(ordered: Floats, count: float) -> float:
    """The threshold that leaves this many values above it, or fewer where some are equal."""
    return float(ordered[max(len(ordered) - 1 - int(count), 0)]) if len(ordered) else math.nan
