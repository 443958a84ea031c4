"""The one estimator and the one stopping rule."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.studies.records import Probability, RareEstimate

CONFIDENCE = 0.8
FIRST_RUNS, MOST_RUNS = 200, 20_000
"""In one batch."""
FEWEST_EFFECTIVE = 30
"""With a smaller effective sample size, the variance itself is unknown."""


class Estimator:
    """The mean of weight times outcome. Its sums are logarithms, so that nothing underflows."""

    def __init__(self, confidence: float = CONFIDENCE) -> None:
        self.confidence = confidence
        self.runs = self.events = 0
        self._powers, self._natural = np.full(4, -math.inf), -math.inf
        self.history: list[tuple[int, float, float]] = []
        """After each batch: the runs, the estimate and its relative half-width."""

    def add(self, runs: int, log_weights: Floats, outcomes: Floats) -> None:
        """Take in a batch, given by the runs that had the event."""
        self.runs, self.events = self.runs + runs, self.events + len(outcomes)
        logs = np.log(outcomes)
        terms = log_weights + logs
        more = np.logaddexp.reduce(np.arange(1, 5)[:, None] * terms, axis=1, initial=-math.inf)
        self._powers = np.logaddexp(self._powers, more)
        self._natural = float(np.logaddexp.reduce(terms + logs, initial=self._natural))
        self.history.append((self.runs, self.probability, self.half_width))

    @property
    def probability(self) -> float:
        """The estimate."""
        return math.exp(self._powers[0]) / self.runs if self.runs else math.nan

    def _shares(self, power: int) -> float:
        """The sum of a power of each run's share in the estimate."""
        return math.exp(self._powers[power - 1] - power * self._powers[0])

    @property
    def effective(self) -> float:
        """The effective sample size of the runs with the event."""
        return 1 / self._shares(2) if self.events else 0.0

    @property
    def _variance(self) -> float:
        """Of the estimate, relative to its square."""
        return max(self._shares(2) - 1 / self.runs, 0.0)

    @property
    def ends(self) -> tuple[float, float]:
        """Of the interval, as multiples of the estimate.

        Skewed weights give a low estimate a small variance too, and a plain interval then ends the
        runs early and misses. Hall's transformation takes the skew out, and Student's quantile
        allows for a variance that rests on the few largest weights.
        """
        if not self.events:
            return 0.0, math.inf
        if (sigma := math.sqrt(self._variance)) < 1e-7:
            return 1.0, 1.0
        second, third, fourth = map(self._shares, (2, 3, 4))
        skew = (third - 3 * second / self.runs + 2 / self.runs**2) / sigma**3
        ends = special.stdtrit(2 * second**2 / fourth, (1 + self.confidence) / 2) * np.array(
            [1, -1]
        )
        if abs(skew) > 1e-6:
            ends = 3 / skew * (np.cbrt(1 + skew * (ends - skew / 6)) - 1)
        lower, upper = (1 - sigma * ends).tolist()
        return max(lower, 0.0), upper

    @property
    def half_width(self) -> float:
        """Of the interval, relative to the estimate."""
        lower, upper = self.ends
        return (upper - lower) / 2

    def meets(self, half_width: float) -> bool:
        """Whether to stop."""
        return self.effective >= FEWEST_EFFECTIVE and self.half_width <= half_width

    def run(
        self,
        batch: Callable[[int], tuple[Floats, Floats]],
        half_width: float,
        budget: int,
        whole: bool = False,
    ) -> None:
        """Ask for batches until the precision or the budget is reached.

        ``whole`` cuts none short, so that a larger budget can go on from the same batches.
        """
        while not self.meets(half_width) and self.runs < budget:
            # Few looks: each is a chance to stop on a lucky variance.
            count = min(max(FIRST_RUNS, self.runs // 2), MOST_RUNS)
            if whole and self.runs + count > budget:
                break
            count = min(count, budget - self.runs)
            self.add(count, *batch(count))

    def interval(self, known: bool) -> Probability:
        """The estimate and its ends, or NaN."""
        chance, (lower, upper) = self.probability if known else math.nan, self.ends
        return {"probability": chance, "lower": chance * lower, "upper": min(chance * upper, 1.0)}

    def describe(self, half_width: float, tuning: int = 0) -> RareEstimate:
        """The result as JSON. Without convergence, it holds no probability."""
        converged, runs, width = self.meets(half_width), self.runs + tuning, self.half_width
        crude = math.nan
        if converged and width:
            log_variance = self._natural - 2 * self._powers[0] + math.log(self.runs)
            crude = (math.exp(min(log_variance, 700)) - 1) / self._variance
        return {
            "converged": converged,
            **self.interval(converged),
            "confidence": self.confidence,
            "relative_half_width": width,
            "runs": runs,
            "tuning_runs": tuning,
            "events": self.events,
            "effective_sample_size": self.effective,
            "crude_runs": crude,
            "speedup": crude / runs if runs and crude > 0 else math.nan,
            "history": [list(each) for each in self.history[:: len(self.history) // 100 + 1]],
        }
