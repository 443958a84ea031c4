"""The generalized Pareto distribution: maximum likelihood, and profile-likelihood bounds.

With θ = shape / scale, the stretched excess log(1 + θy) / θ is exponential with mean ``scale``.
So for each θ the best scale has a closed form, the search has one dimension, and nothing
special happens at shape 0. θ is searched as a position t = log(1 + θ·largest excess), which
makes the fit the same in any unit.

In the bounds, the number of exceedances is a Poisson count with a mean of its own, so they include
the uncertainty of the exceedance rate.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from closecall.core.frames import Floats
from closecall.core.jit import lean_kernel

POSITIONS = np.sinh(np.linspace(-3.4, 4.1, 41))
"""From a tail that ends at the largest value to one far heavier than any seen in practice."""


def stretch(theta: Floats | float, excess: Floats | float) -> Floats:
    """Return log(1 + θy) / θ, which is infinite beyond the end of the tail."""
    product = np.multiply(theta, excess)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(product == 0, excess, np.log1p(np.maximum(product, -1.0)) / theta)


class Excesses:
    """Amounts by which values exceed a threshold."""

    def __init__(self, values: Floats, limit: float = math.inf, over: float | None = None) -> None:
        """Values at or past ``limit`` are censored: it is only known that they reached it.

        With a threshold to be ``over``, they have to be rising, and are not copied.
        """
        values, self._over = (np.sort(values), 0.0) if over is None else (values, float(over))
        self.exact = np.require(values[: values.searchsorted(limit)], np.float64, ["C", "W"])
        """With the threshold still in them."""
        self.censored = len(values) - len(self.exact)
        self.count = len(values)
        self.largest = float(limit if self.censored else self.exact[-1]) - self._over

    def theta(self, position: float) -> float:
        """Turn a position of the search into θ."""
        return math.expm1(position) / self.largest

    def at(self, theta: float) -> tuple[float, float, float]:
        """The highest log-likelihood at θ, its 1 / scale, and the stretched excesses' sum."""
        return _profile(self.exact, self._over, self.censored, self.largest, theta)


@lean_kernel
def _profile(
    exact: Floats, over: float, censored: int, largest: float, theta: float
) -> tuple[float, float, float]:
    logs = 0.0
    if abs(theta * largest) < 0.01:
        for value in exact:
            logs += math.log1p(theta * (value - over))
    else:
        # One logarithm for 16 values. Within POSITIONS their product cannot overflow.
        for start in range(0, len(exact), 16):
            product = 1.0
            for index in range(start, min(start + 16, len(exact))):
                product *= 1 + theta * (exact[index] - over)
            logs += math.log(product)
    if theta == 0:
        total = 0.0
        for value in exact:
            total += value - over
        total += censored * largest
    else:
        total = (logs + censored * math.log1p(theta * largest)) / theta
    # Below shape -1 the likelihood has no maximum.
    rate = max(len(exact) / total, -theta)
    return len(exact) * math.log(rate) - rate * total - logs, rate, total


@dataclass(frozen=True)
class Pareto:
    """A fitted tail."""

    shape: float
    scale: float
    log_likelihood: float
    position: float

    def survival(self, excess: Floats | float) -> Floats:
        """The probability of a larger excess."""
        return np.exp(-stretch(self.shape / self.scale, excess) / self.scale)

    def excess(self, survival: Floats | float) -> Floats:
        """The excess that is passed with this probability."""
        rarity = -np.log(survival)
        growth = np.expm1(self.shape * rarity) / self.shape if self.shape else rarity
        return np.asarray(self.scale * growth)


def fit_pareto(excesses: Excesses) -> Pareto:
    """Find the highest likelihood with a shape of at least -1."""

    def cost(position: float) -> float:
        return -excesses.at(excesses.theta(position))[0]

    best = int(np.argmin([cost(position) for position in POSITIONS]))
    bounds = POSITIONS[max(best - 1, 0)], POSITIONS[min(best + 1, len(POSITIONS) - 1)]
    found = optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-7})
    theta = excesses.theta(found.x)
    likelihood, rate, _ = excesses.at(theta)
    return Pareto(float(theta / rate), float(1 / rate), float(likelihood), float(found.x))


_SPREAD = (1 - np.cos(np.linspace(0, np.pi, 97))) / 2
"""From 0 to 1, and finest at the ends, where a likelihood region is sharply curved."""


def allowance(confidence: float) -> float:
    """How far the log-likelihood may fall within a two-sided interval: χ²/2."""
    return float(special.ndtri((1 + confidence) / 2) ** 2 / 2)


def plausible(margin: Callable[[float], float], best: float, low: float, high: float) -> Floats:
    """Spread points over the range around ``best`` in which a margin is not negative."""
    low, high = (
        end if margin(end) >= 0 else optimize.brentq(margin, end, best, xtol=1e-6)
        for end in (low, high)
    )
    return np.asarray(low + (high - low) * _SPREAD)


def loss(ratio: Floats) -> Floats:
    """The log-likelihood that each event costs if a rate is this multiple of its best value."""
    return np.asarray(ratio - 1 - np.log(ratio))


def bisect(too_far: Callable[[Floats], Floats], far: Floats) -> Floats:
    """Find, for each element, the step between 0 and ``far`` at which a function turns positive."""
    near = np.zeros_like(far)
    for _ in range(32):
        middle = (near + far) / 2
        past = too_far(middle) > 0
        near, far = np.where(past, near, middle), np.where(past, middle, far)
    return near


class ProfileLikelihood:
    """All tails whose likelihood lies within the allowance of the best one's."""

    def __init__(self, excesses: Excesses, fit: Pareto, confidence: float) -> None:
        self._count, self._exact = excesses.count, len(excesses.exact)
        self._allowance = allowance(confidence)
        floor = fit.log_likelihood - self._allowance

        def margin(position: float) -> float:
            return excesses.at(excesses.theta(position))[0] - floor

        positions = plausible(margin, fit.position, POSITIONS[0], POSITIONS[-1])
        theta = np.array([excesses.theta(position) for position in positions])
        likelihood, _, total = np.array([excesses.at(each) for each in theta]).T[..., None]
        self._free = theta[:, None], total, np.maximum(likelihood - floor, 0.0)
        flat = np.zeros((1, 1))
        self._exponential = flat, flat + excesses.at(0.0)[2], flat + self._allowance

    def fewest(self, excess: Floats) -> Floats:
        """The lower bound on the expected number of passes of each excess."""
        return np.asarray(self._extremes(*self._free, excess, -1).min(axis=0))

    def most(self, excess: Floats) -> Floats:
        """The upper bound on the expected number of passes of each excess."""
        return np.asarray(self._extremes(*self._free, excess, 1).max(axis=0))

    def most_if_exponential(self, excess: Floats) -> Floats:
        """The same with the shape held at 0, the lightest tail that has no end."""
        return np.asarray(self._extremes(*self._exponential, excess, 1)[0])

    def _extremes(
        self, theta: Floats, total: Floats, slack: Floats, excess: Floats, side: int
    ) -> Floats:
        """For each θ, spend its slack on the mean count and on 1 / scale.

        With a Lagrange multiplier λ, the extreme has the mean count + λ and the scale
        (total + λ·reach) / exact, so only λ has to be searched for.
        """
        count, reach = self._count, stretch(theta, excess)
        inside = np.isfinite(reach)
        share = np.where(inside, reach, 0.0) / total

        def overspent(step: Floats) -> Floats:
            spent = count * loss(1 + step / count) + self._exact * loss(1 / (1 + step * share))
            return np.asarray(spent - slack)

        far = np.sqrt(2 * count * slack) + 2 * slack + 0 * share
        step = bisect(overspent, far if side > 0 else -1 / np.maximum(share, 1 / count))
        passes = (count + step) * np.exp(-self._exact * share / (1 + step * share))
        return np.where(inside, passes, 0.0)
