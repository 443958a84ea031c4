"""Distributions that make the event common, the weights that undo that, and their tuning."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

import numpy as np
from scipy import fft, optimize, special

from closecall.core.frames import Floats, Ints
from closecall.studies.rare.drivers import STEP
from closecall.studies.rare.problems import MAX_SPEED, MIN_SPEED, CutIn, Following, Problem
from closecall.studies.simulator import GRAVITY, Outcome
from closecall.studies.vehicles import Pid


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


ELITE, ROUNDS = 0.1, 20
ROUND_RUNS = {CutIn: 500, Following: 1500}
_UNLIKELY = 12.0
"""A way to the event that is this much less likely in logarithm gets no share."""
_EVEN = 0.1
"""The share that is spread evenly over the ways, in case the program misjudges them."""


def mean_shift(problem: Following) -> tuple[Proposal | None, int]:
    """For each step, find the likeliest noise that reaches the event then.

    Returns:
        The proposal if there is one, and the runs spent.
    """
    # The unsaturated loop is linear and does not change with time, so two runs tell all of it.
    linear = replace(problem, controller=partial(Pid, False), floor=-np.inf, linear=True)
    trace = linear.run(np.eye(problem.size, 2, 1), trace=True).trace
    assert trace

    def response(series: Floats) -> tuple[Floats, Floats]:
        impulse, lags = series[:, 1] - series[:, 0], np.arange(len(series))[:, None]
        return series[:, 0], impulse[np.maximum(lags - np.arange(problem.size), 0)]

    gap, gap_gain = response(trace.lead_position - trace.position)
    limits = []
    for speeds in () if problem.linear else (trace.lead_speed, trace.speed):
        accelerations = np.diff(speeds, axis=0, prepend=speeds[:1]) / STEP
        for series, low, high in (
            (speeds, MIN_SPEED, MAX_SPEED),
            (accelerations, -GRAVITY, GRAVITY),
        ):
            level, gain = response(series)
            limits += [(gain, low - level), (-gain, level - high)]

    norms = np.linalg.norm(gap_gain, axis=1)
    steps = np.flatnonzero(norms > 0)
    sigmas = (gap[steps] - problem.floor) / norms[steps]
    means = []
    for step in steps[sigmas**2 / 2 < sigmas.min(initial=np.inf) ** 2 / 2 + _UNLIKELY].tolist():
        rows = np.vstack([-gap_gain[step], *(gain[:step] for gain, _ in limits)])
        ends = np.concatenate([[gap[step] - problem.floor], *(end[:step] for _, end in limits)])
        if (mean := _least_norm(rows, ends)) is not None:
            means.append(mean)
    if not means:
        return None, 2
    likely = special.softmax(special.log_ndtr(-np.linalg.norm(means, axis=1)))
    return Shifts(np.array(means), np.log((1 - _EVEN) * likely + _EVEN / len(means))), 2


def _least_norm(rows: Floats, ends: Floats) -> Floats | None:
    """The shortest x with rows @ x >= ends, by Lawson and Hanson's reduction. Few rows bind."""
    binding = np.arange(len(ends)) == 0
    while True:
        system = np.vstack([rows[binding].T, ends[binding]])
        target = np.eye(len(system))[-1]
        residual = system @ optimize.nnls(system, target, maxiter=50 * len(ends))[0] - target
        if abs(residual[-1]) < 1e-9:
            return None
        found: Floats = -residual[:-1] / residual[-1]
        broken = (rows @ found < ends - 1e-6) & ~binding
        if not broken.any():
            return found
        binding |= broken


def cross_entropy(
    problem: Problem, random: np.random.Generator, budget: int
) -> tuple[Proposal | None, int]:
    """Move towards the closest tenth of the runs, until that many reach the event.

    Returns:
        The proposal if it got there, and the runs spent.
    """
    if isinstance(problem, CutIn):
        return _search(problem, random, budget, by_time=False)
    # Small gaps lead to slow crashes and small TTCs to fast ones. Either kind may be the likelier.
    first, spent = _search(problem, random, budget // 2, by_time=True)
    second, more = _search(problem, random, budget - spent, by_time=False)
    found = [each for each in (first, second) if isinstance(each, Shifts)]
    if not found:
        return None, spent + more
    means, shares = zip(*((each.means, each.log_shares) for each in found), strict=True)
    return Shifts(np.vstack(means), np.concatenate(shares)), spent + more


def _search(
    problem: Problem, random: np.random.Generator, budget: int, by_time: bool
) -> tuple[Proposal | None, int]:
    proposal: Proposal = Natural(problem.size)
    count, spent = ROUND_RUNS[type(problem)], 0
    for _ in range(min(ROUNDS, budget // count)):
        (inputs, outcome), spent = try_out(problem, proposal, count, random), spent + count
        margin, steps = outcome.least_gap - problem.floor, outcome.least_step
        if by_time:
            margin, steps = np.where(outcome.hit, 0, outcome.least_ttc), outcome.least_ttc_step
        if isinstance(problem, CutIn):  # or it would settle on near but harmless cut-ins
            margin = margin / np.maximum(problem.facts(inputs)["gap"] - problem.floor, 1e-9)
        arrived = outcome.hit.mean() >= ELITE
        elite = outcome.hit if arrived else margin <= np.quantile(margin, ELITE)
        inputs = inputs[:, elite]
        weights = _tempered(proposal.log_weight(inputs, outcome.steps[elite]))
        if isinstance(problem, CutIn):
            proposal = Gaussian.fit(inputs, weights)
        else:
            proposal = _manoeuvre(inputs, steps[elite], weights)
        if arrived:
            return proposal, spent
    return None, spent


def _tempered(log_weights: Floats) -> Floats:
    """Flatten weights until a fifth of the runs count, so that no single one steers the search."""
    for power in np.linspace(1, 0, 21):
        weights: Floats = special.softmax(power * log_weights)
        if 1 / (weights @ weights) >= len(weights) / 5:
            break
    return weights


def _manoeuvre(inputs: Floats, steps: Ints, weights: Floats) -> Shifts:
    """Learn one manoeuvre by the time left to the event, and let it end at any step.

    A mean for each step would blur the same crash at different times into none.
    """
    size = len(inputs)
    before = steps - 1 - np.arange(size)[:, None]
    known = (before >= 0) * weights
    aligned = (np.take_along_axis(inputs, np.maximum(before, 0), 0) * known).sum(axis=1)
    # Shrunk where few runs reach back that far, and rid of the waves that noise explains.
    waves = fft.dct(aligned / np.maximum(known.sum(axis=1), 0.5), norm="ortho")
    waves *= np.maximum(1 - 4 * (weights @ weights) / np.maximum(waves**2, 1e-300), 0) ** 0.5
    shape = fft.idct(waves, norm="ortho")
    left = np.arange(size)[:, None] - np.arange(size)
    means = np.where(left >= 0, shape[np.maximum(left, 0)], 0.0)
    ends = np.bincount(np.maximum(steps - 1, 0), weights, size)
    ends = np.exp(-((left / (0.05 * size + 1)) ** 2) / 2) @ ends
    return Shifts(means, np.log((1 - _EVEN) * ends / ends.sum() + _EVEN / size))
