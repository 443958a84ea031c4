"""The generalized extreme value distribution for the largest value of each block.

With y measured from the least maximum and stretched by θ as in ``pareto``, a block passes y on
average mean·exp(-rate·stretch(θ, y)) times. For given θ and rate the best mean has a closed
form, and the likelihood is concave in the rate.
"""

import math
from functools import cached_property

import numpy as np
from scipy import optimize

from closecall.core.frames import Floats
from closecall.core.spool import Series
from closecall.estimates.extreme_value.pareto import (
    POSITIONS,
    allowance,
    bisect,
    loss,
    plausible,
    stretch,
)
from closecall.estimates.extreme_value.tail import NoFitError, Tail, need_distinct

_POSITIONS = POSITIONS[(POSITIONS > -9) & (POSITIONS < 14)]


def block_maxima(values: Floats | Series, size: int) -> Floats:
    """Cut values into whole blocks, spreading the remainder so that no value is left out."""
    blocks = len(values) // size
    starts, maxima = np.arange(blocks) * len(values) // max(blocks, 1), np.full(blocks, -np.inf)
    for start, part in Series.of(values) if blocks else ():
        first, stop = starts.searchsorted([start, start + len(part) - 1], "right")
        own = slice(first - 1, stop)
        found = np.maximum.reduceat(part, np.maximum(starts[own] - start, 0))
        maxima[own] = np.maximum(maxima[own], found)
    return np.sort(maxima)


class BlockTail(Tail):
    """Its bounds come from the profile likelihood, searched on a grid of θ and the rate."""

    def __init__(self, maxima: Floats, limit: float, confidence: float) -> None:
        need_distinct(maxima, limit, "block maxima")
        self.sample, self.limit, self._confidence = maxima, limit, confidence
        self.start, self._exact = float(maxima[0]), maxima < limit
        if self._exact.mean() < 0.75:
            raise NoFitError("over a quarter of the blocks hold a collision; take smaller blocks")
        self._y = np.minimum(maxima, limit) - self.start
        # The chance 1 - exp(-m) of reaching the limit is m·exp(-m / 2), within 0.4 % here.
        self._weights = np.where(self._exact, 1.0, 0.5)

        best = int(np.argmax([self._best(position)[0] for position in _POSITIONS]))
        bounds = _POSITIONS[max(best - 1, 0)], _POSITIONS[min(best + 1, len(_POSITIONS) - 1)]
        self._position = optimize.minimize_scalar(
            lambda position: -self._best(position)[0], bounds=bounds, options={"xatol": 1e-7}
        ).x
        self._top, self._rate, self._mean = self._best(self._position)
        self._theta = self._theta_at(self._position)
        self.shape = self._theta / self._rate
        self.scale = self._mean**self.shape / self._rate
        self.location = float(self.quantile(np.exp([-1.0]))[0])

    def _theta_at(self, position: float) -> float:
        return float(math.expm1(position) / self._y[-1])

    def _likelihood(self, theta: float, rates: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood for each rate, and the best mean that gives it."""
        z, blocks = stretch(theta, self._y), len(self._y)
        means = blocks / (np.exp(-np.outer(rates, z)) @ self._weights)
        likelihood = blocks * (np.log(means) - 1) - rates * z.sum()
        likelihood += self._exact.sum() * np.log(rates) - theta * z[self._exact].sum()
        return likelihood, means

    def _best(self, position: float) -> tuple[float, float, float]:
        """The highest log-likelihood at a position, with its rate and mean."""
        theta = self._theta_at(position)
        z, exact = stretch(theta, self._y), float(self._exact.mean())
        average = float(z.mean())

        def slope(rate: float) -> float:
            weights = self._weights * np.exp(-rate * z)
            return exact / rate - average + float(weights @ z / weights.sum())

        rate = optimize.brentq(slope, exact / average / 2, 1e3 / average, xtol=1e-9 / average)
        rate = max(rate, -theta)  # below shape -1 the likelihood has no maximum
        likelihood, mean = self._likelihood(theta, np.array([rate]))
        return float(likelihood[0]), rate, float(mean[0])

    @cached_property
    def _region(self) -> tuple[Floats, ...]:
        """Columns of θ and the rate that cover the likelihood region, and the extreme means."""
        floor, rows = self._top - allowance(self._confidence), []
        ends = _POSITIONS[0], _POSITIONS[-1]
        for position in plausible(lambda at: self._best(at)[0] - floor, self._position, *ends):
            theta, (top, rate, _) = self._theta_at(position), self._best(position)

            def margin(factor: float, theta: float = theta, rate: float = rate) -> float:
                return float(self._likelihood(theta, np.array([rate * factor]))[0][0] - floor)

            rates = rate * (
                plausible(margin, 1, 0.01, 10)[::3] if top > floor + 1e-9 else np.ones(1)
            )
            likelihood, means = self._likelihood(theta, rates)
            rows.append([np.full(len(rates), theta), rates, means, likelihood - floor])
        thetas, rates, means, slack = np.concatenate(rows, axis=1)[..., None]
        low, high = (
            means
            * (1 + bisect(lambda step: len(self._y) * loss(1 + step) - slack, 0 * slack + far))
            for far in (-1.0, 10.0)
        )
        return thetas, rates, low, high

    def _passes(
        self, theta: Floats | float, rate: Floats | float, mean: Floats | float, levels: Floats
    ) -> Floats:
        exponent = np.minimum(-rate * stretch(theta, levels - self.start), 600)
        return np.asarray(len(self._y) * mean * np.exp(exponent))

    def passes(self, levels: Floats) -> Floats:
        return self._passes(self._theta, self._rate, self._mean, levels)

    def fewest(self, levels: Floats) -> Floats:
        theta, rate, low, _ = self._region
        return np.asarray(self._passes(theta, rate, low, levels).min(axis=0))

    def most(self, levels: Floats) -> Floats:
        theta, rate, _, high = self._region
        # Past the fitted end, Gumbel's tail, which has none, stands in.
        gumbel = (self.passes(levels) == 0) * self._passes(0.0, *self._best(0.0)[1:], levels)
        return np.asarray(np.maximum(self._passes(theta, rate, high, levels).max(axis=0), gumbel))

    def probability(self, levels: Floats) -> Floats:
        return np.exp(-self.passes(levels) / len(self._y))

    def quantile(self, probabilities: Floats) -> Floats:
        z = -np.log(-np.log(probabilities) / self._mean) / self._rate
        return self.start + (np.expm1(self._theta * z) / self._theta if self._theta else z)

    def refit(self, sample: Floats) -> "BlockTail":
        return BlockTail(sample, self.limit, self._confidence)
