"""The ratio of two groups' rates of events, at a matched mix of speeds.

Given the number of events in a range of speed, the second group's part of them is binomial. A sum
of such parts has thinner tails than one binomial with the same mean, so Clopper and Pearson's
interval for the mean share holds for it. It is exact where the two mixes are equal.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

from closecall.core.frames import Bools, Floats
from closecall.estimates.extreme_value.counting import Interval

LOPSIDED = 10
"""A speed is not shared if it has this many times the weight in one group as in the other."""
POWER = 0.8
_FAR = 40.0  # a logarithm of a ratio that stands for infinity


class Tally(NamedTuple):
    """One group, with a row for each recording and a column for each range of speed."""

    events: Floats
    km: Floats

    def at(self, speeds: Bools) -> "Tally":
        """Only these ranges."""
        return Tally(self.events[:, speeds], self.km[:, speeds])


def shared_speeds(first: Floats, second: Floats) -> Bools:
    """Of two groups' km by speed. A few metres at a speed must not pass for a match."""
    one, two = first * second.sum(), second * first.sum()
    return np.asarray((one > 0) & (one <= LOPSIDED * two) & (two <= LOPSIDED * one))


class Contrast:
    """The second group's rate over the first's. Both must have driven in every range given."""

    def __init__(self, first: Tally, second: Tally) -> None:
        self._totals = first.events.sum(axis=0) + second.events.sum(axis=0)
        self._odds = np.log(second.km.sum(axis=0) / first.km.sum(axis=0))
        self.events, self._own = float(self._totals.sum()), float(second.events.sum())
        self.estimate = self._ratio(self._own / self.events) if self.events else math.nan
        self.dispersion, self._freedom = (
            self._scatter(first, second) if self.events else (math.nan, math.nan)
        )
        """The variance between recordings over that of chance alone; NaN if none can be seen."""

    def _share(self, log_ratio: float) -> float:
        return float(self._totals @ special.expit(log_ratio + self._odds)) / self.events

    def _ratio(self, share: float) -> float:
        """The ratio at which the second group expects this share of the events."""
        if share <= self._share(-_FAR):
            return 0.0
        if share >= self._share(_FAR):
            return math.inf
        return math.exp(optimize.brentq(lambda x: self._share(x) - share, -_FAR, _FAR))

    def _scatter(self, *groups: Tally) -> tuple[float, float]:
        """The dispersion, and its degrees of freedom."""
        lengths = [each.km.sum(axis=1) for each in groups]
        # One long recording among short ones is nearly one recording.
        spare = np.array([each.sum() ** 2 / (each @ each) - 1 for each in lengths])
        # A group without events still gets a trace of them, which keeps the algebra regular.
        log_ratio = math.log(min(max(self.estimate, 1e-6), 1e6))
        expected = np.vstack(
            [
                self._totals * special.expit(sign * (log_ratio + self._odds)) * km / km.sum(axis=0)
                for sign, (_, km) in zip((-1, 1), groups, strict=True)
            ]
        )
        group, means = np.repeat([0, 1], list(map(len, lengths))), expected.sum(axis=1)
        seen = np.concatenate([each.events.sum(axis=1) for each in groups])
        # The fitted rates follow the counts, and so take up some of their variance.
        slopes = np.column_stack([expected, means * group])
        information = np.diag(slopes.sum(axis=0))
        information[-1, :-1] = information[:-1, -1] = group @ expected
        left = means - ((slopes @ np.linalg.pinv(information)) * slopes).sum(axis=1)
        squares, chance = np.bincount(group, (seen - means) ** 2), np.bincount(group, left)
        if spare.min() < 0.5 or chance.sum() < 0.01 * self.events:
            return math.nan, math.nan
        # The group with less driving decides the error. Where events are few, pooling is surer.
        weights = np.array([self._share(0), 1 - self._share(0)])
        own = squares / np.maximum(chance, 1e-12)
        parts = weights * np.maximum(own, 1)
        dispersion = max(weights @ own, squares.sum() / chance.sum())
        return float(dispersion), float(parts.sum() ** 2 / (parts**2 / spare).sum())

    def could_show(self, tail: float) -> bool:
        """Whether any split of this many events would show a difference."""
        share = self._share(0) if self.events else 0.5
        return bool(min(share, 1 - share) ** self.events <= tail)

    def widening(self, tail: float) -> float:
        """How many events count as one. Few recordings leave the dispersion in doubt."""
        if math.isnan(self.dispersion):
            return 1.0
        doubt = special.stdtrit(self._freedom, tail) / special.ndtri(tail)
        return max(1.0, self.dispersion * float(doubt) ** 2)

    def interval(self, tail: float) -> Interval:
        """Each end is wrong with at most the chance ``tail``."""
        if not self.events:
            return Interval(math.nan, 0.0, math.inf)
        own, other = np.array([self._own, self.events - self._own]) / self.widening(tail)
        lower = self._ratio(special.betaincinv(own, other + 1, tail)) if own else 0.0
        upper = self._ratio(special.betaincinv(own + 1, other, 1 - tail)) if other else math.inf
        return Interval(self.estimate, lower, upper)


def shared_tail(contrasts: Sequence[Contrast], confidence: float) -> float:
    """Divide the error among those that have the events to show anything, by Tarone's rule."""
    tails = ((1 - confidence) / 2 / count for count in range(1, len(contrasts) + 2))
    return next(
        tail
        for count, tail in enumerate(tails, 1)
        if sum(each.could_show(tail) for each in contrasts) <= count
    )


@functools.lru_cache(256)
def events_needed(ratio: float, tail: float) -> float:
    """How many events two equal groups must expect in all, to show a ratio with ``POWER``."""
    share, grid = max(ratio, 1) / (1 + ratio), (np.arange(40) + 0.5) / 40

    def surplus(log_mean: float) -> float:
        totals = stats.poisson.ppf(grid, math.exp(log_mean))
        power = stats.binom.sf(stats.binom.isf(tail, totals, 0.5), totals, share)
        return float(power.mean()) - POWER

    # The normal law gives the size, but too few where events are rare.
    spread = -special.ndtri(tail) / 2 + special.ndtri(POWER) * math.sqrt(share * (1 - share))
    if share - 0.5 < spread / 3000:  # ten million events
        return math.inf
    rough = 2 * math.log(spread / (share - 0.5))
    return math.exp(optimize.brentq(surplus, rough - 1, rough + 3, xtol=5e-3))
