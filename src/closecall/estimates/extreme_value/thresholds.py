"""Fits at many thresholds: Åsljung's four ways to choose one, and bounds that hold for several."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.core.spool import Series
from closecall.estimates.extreme_value.checks import goodness_of_fit
from closecall.estimates.extreme_value.tail import (
    ABRUPT,
    FEWEST_TO_FIT,
    NoFitError,
    ThresholdTail,
    below,
    threshold_for,
)

SMALLEST, SMALLEST_CHOICE, STEPS = 15, 40, 80
BETA = 0.25
"""The paper asks for a weight between 0 and 0.5, and does not give its own."""
WIDTHS = range(5, 21)
"""Of the stability regressions, in steps of the scan."""
_AT_ONCE = 100_000


class Scan:
    """Fits to more and more values, up to the paper's eighth of them."""

    def __init__(self, values: Floats | Series, limit: float, confidence: float) -> None:
        largest = max(len(values) / 8, min(len(values) / 2, 200), 1)
        ordered = Series.of(values).top(largest + 2)
        counts = np.geomspace(min(SMALLEST, largest), largest, STEPS)
        self.tails: list[ThresholdTail] = []
        for threshold in sorted({threshold_for(ordered, count) for count in counts}, reverse=True):
            with suppress(NoFitError):
                self.tails.append(ThresholdTail(ordered, threshold, limit, confidence))
        self.counts = np.array([len(tail.sample) for tail in self.tails])
        self.thresholds = np.array([tail.threshold for tail in self.tails])
        self.shapes = np.array([tail.shape for tail in self.tails])
        self.scales = np.array([tail.scale for tail in self.tails])

    def standard_errors(self) -> tuple[Floats, Floats]:
        """Of the shapes and the modified scales, by the expected information."""
        weight, u = np.where(self.shapes > ABRUPT, 1 + self.shapes, np.nan), self.thresholds
        modified = 2 * self.scales**2 + 2 * self.scales * u + weight * u**2
        return weight / np.sqrt(self.counts), np.sqrt(weight * modified / self.counts)

    def choose(self, method: str) -> ThresholdTail:
        """Take the fit with the least deviation. A tie goes to the one with more values."""
        if not self.tails:
            raise NoFitError("no threshold leaves enough different values for a fit")
        # A and B would otherwise always stop at once, where there is nothing to deviate from.
        first = min(int(np.searchsorted(self.counts, SMALLEST_CHOICE)), len(self.tails) - 1)
        deviation = {"stability": self._instability, "c": self._discrepancy}.get(method)
        candidates = range(len(self.tails) - 1, first - 1, -1)
        if deviation:
            return self.tails[min(candidates, key=deviation)]
        return self.tails[min(candidates, key=lambda at: self._wandering(at, method))]

    def _wandering(self, at: int, method: str) -> float:
        """Reiss and Thomas's measures A and B, with shapes interpolated between the fits."""
        first, size = self.counts[0], self.counts[at] + 1 - self.counts[0]

        def parts() -> Iterator[tuple[Floats, Floats]]:
            for start in range(first, first + size, _AT_ONCE):
                counts = np.arange(start, min(start + _AT_ONCE, first + size), dtype=np.float64)
                yield counts, np.interp(counts, self.counts, self.shapes)

        centre, power = self.shapes[at], 2
        if method == "a":
            upper = Series(lambda: (shapes for _, shapes in parts()), size).top(size // 2 + 1)
            centre, power = upper[: 2 - size % 2].mean(), 1
        return float(sum(c**BETA @ abs(shapes - centre) ** power for c, shapes in parts()) / size)

    def _discrepancy(self, at: int) -> float:
        """Method C: how far the fitted probabilities are from uniform."""
        tail, total = self.tails[at], 0.0
        exact = Series.of(below(tail.sample, tail.limit))
        for start, part in exact:
            uniform = np.arange(start + 1, start + 1 + len(part)) / (len(tail.sample) + 1)
            total += ((tail.probability(part) - uniform) ** 2).sum()
        return total / len(exact)

    def _instability(self, at: int) -> float:
        """Minus the number of windows above a threshold in which neither parameter has a slope."""
        # Thresholds are measured from this one, so that an offset of the values changes nothing.
        above = self.thresholds - self.thresholds[at]
        parameters = np.array([self.shapes, self.scales - self.shapes * above])
        passed = 0
        for width in (width for width in WIDTHS if width <= at + 1):
            window = slice(at + 1 - width, at + 1)
            x = above[window] - above[window].mean()
            y = parameters[:, window] - parameters[:, window].mean(axis=1, keepdims=True)
            t = special.stdtrit(width - 2, 0.975)
            critical = t**2 / (t**2 + width - 2)  # the squared correlation at that t
            passed += ((y @ x) ** 2 <= critical * (x @ x) * (y**2).sum(axis=1)).all()
        return -float(passed)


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
