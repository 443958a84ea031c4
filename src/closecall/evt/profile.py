"""Profile-likelihood intervals for how often an excess is passed.

The number of exceedances is a Poisson count with a mean of its own, so the intervals include
the uncertainty of the exceedance rate.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from closecall.evt.pareto import POSITIONS, Excesses, Pareto, stretch
from closecall.scene import Floats

RAREST = -80.0
"""The logarithm of an expected count that is taken for none at all."""


class Profile:
    """The likelihood of "this excess is passed so many times in the observed exposure"."""

    def __init__(self, excesses: Excesses, fit: Pareto, confidence: float) -> None:
        self._excesses, self._fit = excesses, fit
        count = excesses.count
        self._floor = fit.log_likelihood - special.ndtri((1 + confidence) / 2) ** 2 / 2
        low, high = self._plausible_positions()
        self._positions = np.linspace(low, high, 129)
        self._theta = excesses.theta(self._positions)
        self._total, self._logs = excesses.sums(self._theta)
        self._floor += count * math.log(count) - count

    def _plausible_positions(self) -> tuple[float, float]:
        """The range of θ that the interval can draw on."""

        def margin(position: float) -> float:
            return float(self._excesses.profile(self._excesses.theta(position))[0] - self._floor)

        low, high = (
            end if margin(end) >= 0 else optimize.brentq(margin, end, self._fit.position)
            for end in (POSITIONS[0], POSITIONS[-1])
        )
        return low, high

    def _margins(self, excess: float, log_count: float) -> Floats:
        """For each θ, the best log-likelihood that fits the claim, less the interval's floor."""
        exact, count, total = len(self._excesses.exact), self._excesses.count, self._total
        reach = stretch(self._theta, excess)
        inside = np.isfinite(reach)
        reach = np.where(inside, reach, 0.0)
        # The likelihood is concave in rate = 1 / scale. Its slope is positive at the low end and
        # negative at the high end, and bisection finds where it vanishes.
        low, high = np.log(exact / total) - 12, np.log(exact / total) + 4
        for _ in range(40):
            rate = np.exp((low + high) / 2)
            mean = np.exp(np.minimum(log_count + rate * reach, 600.0))
            rising = exact / rate - total + reach * (count - mean) > 0
            low, high = np.where(rising, np.log(rate), low), np.where(rising, high, np.log(rate))
        rate = np.maximum(np.exp(low), -self._theta)
        log_mean = np.minimum(log_count + rate * reach, 600.0)
        likelihood = exact * np.log(rate) - rate * total - self._logs
        likelihood += count * log_mean - np.exp(log_mean)
        return np.where(inside, likelihood - self._floor, -np.inf)

    def _margin(self, excess: float, log_count: float) -> float:
        return max(float(self._margins(excess, log_count).max()), -1e6)

    def count_interval(self, excess: float) -> tuple[float, float]:
        """Bound the expected number of passes of an excess."""
        count = self._excesses.count
        reach = stretch(self._theta, excess)
        likelihood, rate = self._excesses.profile(self._theta)
        log_counts = math.log(count) - rate * reach
        if not (log_counts > RAREST).any():
            return 0.0, 0.0
        start = float(log_counts[np.where(log_counts > RAREST, likelihood, -np.inf).argmax()])

        def margin(log_count: float) -> float:
            return self._margin(excess, log_count)

        open_ended = not np.isfinite(reach).all()
        lower = -math.inf if open_ended else _edge(margin, start, RAREST, -math.inf)
        return math.exp(lower), math.exp(_edge(margin, start, math.log(count) + 5, math.inf))

    def excess_interval(self, passes: float) -> tuple[float, float]:
        """Bound the excess that is passed this many times."""
        start = float(self._fit.excess(passes / self._excesses.count))

        def margin(log_excess: float) -> float:
            return self._margin(math.exp(log_excess), math.log(passes))

        centre = math.log(start)
        lower = _edge(margin, centre, centre - 30, -math.inf)
        return math.exp(lower), math.exp(_edge(margin, centre, centre + 60, math.inf))


def _edge(margin: Callable[[float], float], inside: float, far: float, beyond: float) -> float:
    """Where a margin turns negative on the way from ``inside`` to ``far``."""
    if margin(far) >= 0:
        return beyond
    if margin(inside) <= 0:
        return inside
    return float(optimize.brentq(margin, inside, far, xtol=1e-7))
