"""Profile-likelihood bounds on how often an excess is passed.

The number of exceedances is a Poisson count with a mean of its own, so the bounds include the
uncertainty of the exceedance rate.
"""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from closecall.core.frames import Floats
from closecall.estimates.extreme_value.pareto import POSITIONS, Excesses, Pareto, stretch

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


class Profile:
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
