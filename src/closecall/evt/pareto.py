"""Maximum likelihood for the generalized Pareto distribution.

With θ = shape / scale, the stretched excess log(1 + θy) / θ is exponential with mean ``scale``.
So for each θ the best scale has a closed form, the search has one dimension, and nothing
special happens at shape 0. θ is searched as a position t = log(1 + θ·largest excess), which
makes the fit the same in any unit.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from closecall.scene import Floats

POSITIONS = np.sinh(np.linspace(-3.4, 4.1, 41))
"""From a tail that ends at the largest value to one far heavier than any seen in practice."""


def stretch(theta: Floats | float, excess: Floats | float) -> Floats:
    """Return log(1 + θy) / θ, which is infinite beyond the end of the tail."""
    product = np.multiply(theta, excess)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(product == 0, excess, np.log1p(np.maximum(product, -1.0)) / theta)


class Excesses:
    """Amounts by which values exceed a threshold."""

    def __init__(self, values: Floats, limit: float = math.inf) -> None:
        """Values at or past ``limit`` are censored: it is only known that they reached it."""
        self.exact = np.sort(values[values < limit])
        self.censored = len(values) - len(self.exact)
        self.count = len(values)
        self.largest = float(limit if self.censored else self.exact[-1])

    def theta(self, position: Floats | float) -> Floats:
        """Turn positions of the search into θ."""
        return np.asarray(np.expm1(position) / self.largest)

    def sums(self, theta: Floats, stride: int = 1) -> tuple[Floats, Floats]:
        """Return the sum of all stretched excesses, and of log(1 + θy) over the exact ones."""
        sample = self.exact[stride // 2 :: stride]
        logs = np.log1p(np.multiply.outer(theta, sample)).sum(axis=-1)
        logs *= len(self.exact) / len(sample)
        flat = theta == 0
        total = np.where(
            flat, self.exact.sum() if flat.any() else 0.0, logs / np.where(flat, 1, theta)
        )
        if self.censored:
            total = total + self.censored * stretch(theta, self.largest)
        return total, logs

    def profile(self, theta: Floats, stride: int = 1) -> tuple[Floats, Floats]:
        """Return the highest log-likelihood for each θ, and the 1 / scale that gives it."""
        total, logs = self.sums(theta, stride)
        # Below shape -1 the likelihood has no maximum.
        rate = np.maximum(len(self.exact) / total, -theta)
        return len(self.exact) * np.log(rate) - rate * total - logs, rate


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
    stride = len(excesses.exact) // 200 + 1
    best = int(excesses.profile(excesses.theta(POSITIONS), stride)[0].argmax())

    def cost(position: float) -> float:
        return -float(excesses.profile(excesses.theta(position))[0])

    # The thinned scan only has to come near; climb from there on all the data.
    last = len(POSITIONS) - 1
    while True:
        low, high = POSITIONS[max(best - 1, 0)], POSITIONS[min(best + 1, last)]
        found = optimize.minimize_scalar(cost, bounds=(low, high), options={"xatol": 1e-7})
        step = int(found.x > high - 1e-4) - int(found.x < low + 1e-4)
        if not step or not 0 < best + step < last:
            break
        best += step
    theta = excesses.theta(found.x)
    likelihood, rate = excesses.profile(theta)
    return Pareto(float(theta / rate), float(1 / rate), float(likelihood), float(found.x))
