"""The one estimator and the one stopping rule."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from closecall.scene import Floats

CONFIDENCE = 0.8
Z = float(special.ndtri((1 + CONFIDENCE) / 2))
FIRST_RUNS, MOST_RUNS = 200, 20_000
"""In one batch."""
FEWEST_EFFECTIVE = 30
"""With a smaller effective sample size, the variance itself is unknown."""


class Estimator:
    """The mean of weight times outcome. Its sums are logarithms, so that nothing underflows."""

    def __init__(self) -> None:
        self.runs = self.events = 0
        self._first = self._second = self._natural = -math.inf
        self.history: list[tuple[int, float, float]] = []
        """After each batch: the runs, the estimate and its relative half-width."""

    def add(self, runs: int, log_weights: Floats, outcomes: Floats) -> None:
        """Take in a batch, given by the runs that had the event."""
        self.runs, self.events = self.runs + runs, self.events + len(outcomes)
        logs = np.log(outcomes)
        terms = log_weights + logs

        def added(total: float, more: Floats) -> float:
            return float(np.logaddexp.reduce(more, initial=total))

        self._first, self._second = added(self._first, terms), added(self._second, 2 * terms)
        self._natural = added(self._natural, terms + logs)
        self.history.append((self.runs, self.probability, self.half_width))

    @property
    def probability(self) -> float:
        """The estimate."""
        return math.exp(self._first) / self.runs if self.runs else math.nan

    @property
    def effective(self) -> float:
        """The effective sample size of the runs with the event."""
        return math.exp(2 * self._first - self._second) if self.events else 0.0

    @property
    def half_width(self) -> float:
        """Of the interval, relative to the estimate."""
        if not self.events:
            return math.inf
        return Z * math.sqrt(max(1 / self.effective - 1 / self.runs, 0.0))

    def meets(self, half_width: float) -> bool:
        """Whether to stop."""
        return self.effective >= FEWEST_EFFECTIVE and self.half_width <= half_width

    def run(
        self, batch: Callable[[int], tuple[Floats, Floats]], half_width: float, budget: int
    ) -> None:
        """Ask for batches until the precision or the budget is reached."""
        while not self.meets(half_width) and self.runs < budget:
            # Few looks: each is a chance to stop on a lucky variance.
            count = min(max(FIRST_RUNS, self.runs // 2), MOST_RUNS, budget - self.runs)
            self.add(count, *batch(count))

    def describe(self, half_width: float, tuning: int = 0) -> dict[str, Any]:
        """The result as JSON. Without convergence, it holds no probability."""
        converged, runs, width = self.meets(half_width), self.runs + tuning, self.half_width
        chance = self.probability if converged else math.nan
        crude = math.nan
        if converged and width:
            log_variance = self._natural - 2 * self._first + math.log(self.runs)
            crude = (Z / width) ** 2 * (math.exp(min(log_variance, 700)) - 1)
        return {
            "converged": converged,
            "probability": chance,
            "lower": chance * max(1 - width, 0),
            "upper": min(chance * (1 + width), 1.0),
            "confidence": CONFIDENCE,
            "relative_half_width": width,
            "runs": runs,
            "tuning_runs": tuning,
            "events": self.events,
            "effective_sample_size": self.effective,
            "crude_runs": crude,
            "speedup": crude / runs if runs and crude > 0 else math.nan,
            "history": [list(each) for each in self.history[:: len(self.history) // 100 + 1]],
        }
