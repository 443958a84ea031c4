"""The default method: bounds that hold whichever of several thresholds is the right one."""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from closecall.core.frames import Floats
from closecall.core.spool import Series
from closecall.estimates.extreme_value.checks import goodness_of_fit
from closecall.estimates.extreme_value.tail import (
    ABRUPT,
    FEWEST_TO_FIT,
    NoFitError,
    ThresholdTail,
    threshold_for,
)

FEWEST_TO_TRUST = 30
REACH = 15
"""No bound goes beyond this multiple of the exposure, which is how far Åsljung extrapolates.

A rarer cause than any seen would make a bound too high, and this limits by how much.
"""


def usual_count(values: float) -> float:
    """How many values the tail takes: more as the sample grows, but a falling share of it."""
    return max(2 * math.sqrt(values), min(values / 4, 40))


class Envelope(ThresholdTail):
    """One fit for the estimate, and the widest bounds of it and its two neighbours."""

    def __init__(self, ordered: Floats, count: float, limit: float, confidence: float) -> None:
        super().__init__(ordered, threshold_for(ordered, count), limit, confidence)
        self._ordered, self._count = ordered, count

    def _at(self, *counts: float) -> list[ThresholdTail]:
        tails = []
        for count in counts:
            with suppress(NoFitError):
                threshold = threshold_for(self._ordered, count)
                tails.append(ThresholdTail(self._ordered, threshold, self.limit, self._confidence))
        return tails

    @cached_property
    def _members(self) -> list[ThresholdTail]:
        return self._at(self._count / 2, self._count, self._count * 2)

    @cached_property
    def _top(self) -> ThresholdTail:
        return (self._at(max(self._count / 4, 1.5 * FEWEST_TO_FIT)) or self._members)[0]

    def fewest(self, levels: Floats) -> Floats:
        bounds = np.full(len(levels), np.inf)
        for tail in self._members:
            above = levels >= tail.threshold
            bounds[above] = np.minimum(bounds[above], tail.fewest(levels[above]))
        return bounds

    def most(self, levels: Floats) -> Floats:
        return np.maximum(self.most_at_any_reach(levels), 1 / REACH)

    def most_at_any_reach(self, levels: Floats) -> Floats:
        """The upper bound before it is held within ``REACH``."""
        bounds = np.zeros(len(levels))
        curves = [(tail.threshold, tail.most_as_fitted) for tail in self._members]
        # The bound never rests on the tail's having an end.
        for threshold, curve in (*curves, (self._top.threshold, self._top.most_if_exponential)):
            above = levels >= threshold
            bounds[above] = np.maximum(bounds[above], curve(levels[above]))
        return bounds


def fit_default(values: Series, limit: float, confidence: float) -> Envelope:
    """Halve the usual number of values until they fit; failing that, take the best fit."""
    count = usual_count(len(values))
    ordered = values.top(2 * count + 2)
    tried = [Envelope(ordered, count, limit, confidence)]
    chances = []
    with suppress(NoFitError):
        while True:
            chances.append(goodness_of_fit(tried[-1]) if tried[-1].shape > ABRUPT else -1.0)
            count /= 2
            if chances[-1] >= 0.05 or count < FEWEST_TO_TRUST:
                break
            tried.append(Envelope(ordered, count, limit, confidence))
    return tried[int(np.argmax(chances))]
