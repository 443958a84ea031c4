"""Distributions that make the event common, each with the weight that undoes its bias."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from closecall.core.frames import Floats, Ints
from closecall.studies.rare.problems import CutIn, Problem
from closecall.studies.simulator import Outcome


class Proposal(Protocol):
    """Inputs have a column for each run."""

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        """Draw inputs."""

    def log_weight(self, inputs: Floats, steps: Ints) -> Floats:
        """The natural density over this one, for runs that ended after these steps."""


def try_out(
    problem: Problem, proposal: Proposal, count: int, random: np.random.Generator
) -> tuple[Floats, Outcome]:
    """Draw inputs, and have them run here or outside."""
    inputs = proposal.draw(count, random)
    if isinstance(problem, CutIn) and problem.outside:
        weights = proposal.log_weight(inputs, np.zeros(count, np.int64))
        return inputs, problem.outside(*problem.start(inputs), weights)
    return inputs, problem.run(inputs)


@dataclass(frozen=True)
class Natural:
    """Crude Monte Carlo."""

    size: int

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        return random.standard_normal((self.size, count))

    def log_weight(self, inputs: Floats, steps: Ints) -> Floats:
        return np.zeros(len(steps))


@dataclass(frozen=True)
class Shifts:
    """A mixture of mean shifts, one for each step at which a run might end."""

    means: Floats
    log_shares: Floats

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        which = random.choice(len(self.means), count, p=special.softmax(self.log_shares))
        return self.means[which].T + random.standard_normal((self.means.shape[1], count))

    def log_weight(self, inputs: Floats, steps: Ints) -> Floats:
        # The noise after a run's end changes nothing, so it stays out of the weight.
        used = np.arange(len(inputs))[:, None] < steps
        ratios = self.means @ (inputs * used) - self.means**2 @ used / 2
        shares = special.log_softmax(self.log_shares)[:, None]
        return np.asarray(-special.logsumexp(ratios + shares, axis=0))


@dataclass(frozen=True)
class Gaussian:
    """Never narrower than the natural distribution, which keeps the weights' variance finite."""

    mean: Floats
    axes: Floats
    spreads: Floats

    @classmethod
    def fit(cls, inputs: Floats, weights: Floats) -> "Gaussian":
        """Take the weighted moments."""
        variances, axes = np.linalg.eigh(np.cov(inputs, aweights=weights, ddof=0))
        return cls(np.average(inputs, 1, weights), axes, np.sqrt(np.maximum(variances, 1.0)))

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        noise = random.standard_normal((len(self.mean), count))
        return self.mean[:, None] + (self.axes * self.spreads) @ noise

    def log_weight(self, inputs: Floats, steps: Ints) -> Floats:
        noise = (self.axes / self.spreads).T @ (inputs - self.mean[:, None])
        return np.asarray((noise**2 - inputs**2).sum(axis=0) / 2 + np.log(self.spreads).sum())


@dataclass(frozen=True)
class Tilted:
    """Chapter 3: add to the mean of the inverse TTC, and to the shape of the inverse range."""

    problem: CutIn
    ttc: float
    range: float

    def _stretch(self, inputs: Floats) -> Floats:
        return 1 + self.ttc / self.problem.ttc_mean(self.problem.lead_speed(inputs[0]))

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        shape = self.problem.model.range_shape
        inputs, (near, urgent) = (
            random.standard_normal((3, count)),
            random.exponential(1, (2, count)),
        )
        excess = near * special.exprel((shape + self.range) * near)
        tails = hazard(excess, shape), urgent * self._stretch(inputs)
        inputs[1:] = -special.ndtri_exp(-np.array(tails))
        return inputs

    def log_weight(self, inputs: Floats, steps: Ints) -> Floats:
        shape, stretch = self.problem.model.range_shape, self._stretch(inputs)
        near, urgent = -special.log_ndtr(-inputs[1:])
        tilted = hazard(near * special.exprel(shape * near), shape + self.range)
        of_range = (1 + shape + self.range) * tilted - (1 + shape) * near
        return np.asarray(of_range + np.log(stretch) - urgent * (1 - 1 / stretch))


def hazard(excess: Floats, shape: float) -> Floats:
    """Minus the logarithm of a unit Pareto's survival."""
    return np.log1p(shape * excess) / shape if shape else excess
