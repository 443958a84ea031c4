"""Do the values follow the fit, and are they independent?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.core.spool import Series, parts_of
from closecall.estimates.extreme_value.tail import NoFitError, Tail, below

MOST_DRAWS, ENOUGH_WORSE = 499, 10
_AT_ONCE = 100_000


def anderson_darling(tail: Tail) -> float:
    """The distance between a sample and its fit, weighted towards both ends, below the limit."""
    # The integral of (empirical - p)² / (p (1 - p)) dp, piece by piece up to the limit.
    top = tail.probability(np.array([tail.limit])) if math.isfinite(tail.limit) else np.ones(1)
    size, done, total, p = len(tail.sample), 0, 0.0, np.zeros(1)
    exact = below(tail.sample, tail.limit)
    for part in parts_of(exact):
        ends = top[: int(done + len(part) == len(exact))]
        p = np.clip(np.concatenate([p[-1:], tail.probability(part), ends]), 1e-12, 1 - 1e-12)
        share = np.arange(done, done + len(p) - 1) / size
        total += (share**2 * np.diff(np.log(p)) - (1 - share) ** 2 * np.diff(np.log1p(-p))).sum()
        done += len(part)
    return float(size * (total - p[-1]))


def goodness_of_fit(tail: Tail) -> float:
    """The chance of so poor a fit if the model is true, from refitting samples drawn from it.

    It stops once the answer is plain (Besag and Clifford, "Sequential Monte Carlo p-values").
    """
    if tail.fit_chance is None:
        random, observed = np.random.default_rng(0), anderson_darling(tail)
        grain, sample = _grain(below(tail.sample, tail.limit)), np.empty(len(tail.sample))
        worse = draws = 0
        while draws < MOST_DRAWS and worse < ENOUGH_WORSE:
            draws += 1
            for part in parts_of(sample):
                part[:] = random.uniform(1e-12, 1, len(part))
            sample.sort()
            for part in parts_of(sample):
                part[:] = tail.quantile(part)
                if grain:
                    # Rounding alone must not count as a misfit, so the draws are rounded alike.
                    part[:] = tail.sample[0] + grain * np.round((part - tail.sample[0]) / grain)
                    part[part <= tail.threshold] = tail.sample[0]
            try:
                worse += anderson_darling(tail.refit(sample)) >= observed
            except NoFitError:
                worse += 1
        tail.fit_chance = worse / draws if worse == ENOUGH_WORSE else (worse + 1) / (draws + 1)
    return tail.fit_chance


def _grain(sample: Floats) -> float:
    """The step that a rising sample was rounded to, or 0."""

    def steps() -> Iterator[Floats]:
        return (after - before for before, after in Series.of(sample).pairs())

    if all(each.all() for each in steps()):
        return 0.0
    least = min(float(each[each > 0].min(initial=math.inf)) for each in steps())
    multiples = (each / least for each in steps())
    on_grid = all(((abs(m - m.round()) < 1e-3) & (m < 1e6)).all() for m in multiples)
    return least if on_grid else 0.0


@dataclass(frozen=True)
class Independence:
    """NaN where the values' order tells nothing."""

    extremal_index: float = math.nan
    """Clusters of high values, over as many as independent values would form."""
    p: float = math.nan
    """The chance of so few clusters if they are independent."""


def independence(values: Floats | Series, threshold: float = 0.0) -> Independence:
    """The exact runs test on which values, in order of time, are above a threshold."""
    values = Series.of(values)
    size, count = len(values), sum(int((part > threshold).sum()) for _, part in values)
    if not 1 < count < size:
        return Independence()
    runs = count - sum(int((np.minimum(*pair) > threshold).sum()) for pair in values.pairs())

    def log_choices(n: int, k: Floats | int) -> Floats:
        return np.asarray(-special.betaln(n - k + 1, k + 1) - math.log(n + 1))

    p = 0.0
    for first in range(1, runs + 1, _AT_ONCE):
        fewer = np.arange(first, min(first + _AT_ONCE, runs + 1), dtype=np.float64)
        ways = log_choices(count - 1, fewer - 1) + log_choices(size - count + 1, fewer)
        p += float(np.exp(ways - log_choices(size, count)).sum())
    return Independence(min(runs * size / (count * (size - count + 1)), 1.0), min(p, 1.0))
