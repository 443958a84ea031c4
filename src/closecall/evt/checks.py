"""Do the values follow the fit, and are they independent?"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from closecall.evt.tail import NoFitError, Tail
from closecall.scene import Bools, Floats

MOST_DRAWS, ENOUGH_WORSE = 499, 10


def anderson_darling(tail: Tail) -> float:
    """The distance between a sample and its fit, weighted towards both ends, below the limit."""
    size, exact = len(tail.sample), tail.sample[tail.sample < tail.limit]
    # The integral of (empirical - p)² / (p (1 - p)) dp, piece by piece up to the limit.
    top = tail.probability(np.array([tail.limit]))[0] if math.isfinite(tail.limit) else 1.0
    p = np.clip(np.concatenate([[0], tail.probability(exact), [top]]), 1e-12, 1 - 1e-12)
    share = np.arange(len(exact) + 1) / size
    pieces = share**2 * np.diff(np.log(p)) - (1 - share) ** 2 * np.diff(np.log1p(-p))
    return float(size * (pieces.sum() - p[-1]))


def goodness_of_fit(tail: Tail) -> float:
    """The chance of so poor a fit if the model is true, from refitting samples drawn from it.

    It stops once the answer is plain (Besag and Clifford, "Sequential Monte Carlo p-values").
    """
    if tail.fit_chance is None:
        random, observed = np.random.default_rng(0), anderson_darling(tail)
        grain = _grain(tail.sample[tail.sample < tail.limit])
        worse = draws = 0
        while draws < MOST_DRAWS and worse < ENOUGH_WORSE:
            draws += 1
            sample = tail.quantile(np.sort(random.uniform(1e-12, 1, len(tail.sample))))
            if grain:
                # Rounding alone must not count as a misfit, so the draws are rounded alike.
                sample = tail.sample[0] + grain * np.round((sample - tail.sample[0]) / grain)
                sample[sample <= tail.threshold] = tail.sample[0]
            try:
                worse += anderson_darling(tail.refit(sample)) >= observed
            except NoFitError:
                worse += 1
        tail.fit_chance = worse / draws if worse == ENOUGH_WORSE else (worse + 1) / (draws + 1)
    return tail.fit_chance


def _grain(sample: Floats) -> float:
    """The step that a rising sample was rounded to, or 0."""
    steps = np.diff(sample)
    if steps.all():
        return 0.0
    multiples = steps / steps[steps > 0].min()
    on_grid = np.abs(multiples - multiples.round()).max() < 1e-3 and multiples.max() < 1e6
    return float(steps[steps > 0].min()) if on_grid else 0.0


@dataclass(frozen=True)
class Independence:
    """NaN where the values' order tells nothing."""

    extremal_index: float = math.nan
    """Clusters of high values, over as many as independent values would form."""
    p: float = math.nan
    """The chance of so few clusters if they are independent."""


def independence(high: Bools) -> Independence:
    """The exact runs test on which values, in order of time, are high."""
    size, count = len(high), int(high.sum())
    if not 1 < count < size:
        return Independence()
    runs = count - int((high[1:] & high[:-1]).sum())

    def log_choices(n: int, k: Floats | int) -> Floats:
        return np.asarray(-special.betaln(n - k + 1, k + 1) - math.log(n + 1))

    fewer = np.arange(1.0, runs + 1)
    ways = log_choices(count - 1, fewer - 1) + log_choices(size - count + 1, fewer)
    p = float(np.exp(ways - log_choices(size, count)).sum())
    return Independence(min(runs * size / (count * (size - count + 1)), 1.0), min(p, 1.0))
