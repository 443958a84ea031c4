"""The four ways in which Åsljung chooses a threshold, from fits at many of them."""

from contextlib import suppress

import numpy as np
from scipy import special

from closecall.evt.tail import ABRUPT, NoFitError, ThresholdTail, threshold_for
from closecall.scene import Floats

SMALLEST, SMALLEST_CHOICE, STEPS = 15, 40, 80
BETA = 0.25
"""The paper asks for a weight between 0 and 0.5, and does not give its own."""
WIDTHS = range(5, 21)
"""Of the stability regressions, in steps of the scan."""


class Scan:
    """Fits to more and more values, up to the paper's eighth of them."""

    def __init__(self, ordered: Floats, limit: float, confidence: float) -> None:
        largest = max(len(ordered) / 8, min(len(ordered) / 2, 200), 1)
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
        counts = np.arange(self.counts[0], self.counts[at] + 1)
        shapes = np.interp(counts, self.counts, self.shapes)
        errors = abs(shapes - np.median(shapes)) if method == "a" else (shapes - shapes[-1]) ** 2
        return float((counts**BETA * errors).mean())

    def _discrepancy(self, at: int) -> float:
        """Method C: how far the fitted probabilities are from uniform."""
        tail = self.tails[at]
        uniform = np.arange(1, len(tail.sample) + 1) / (len(tail.sample) + 1)
        exact = tail.sample < tail.limit
        return float(((tail.probability(tail.sample[exact]) - uniform[exact]) ** 2).mean())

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
