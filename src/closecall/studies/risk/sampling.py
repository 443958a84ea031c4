"""Find a controller's crashes, weigh them, and weigh the same runs again for other scenarios."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats, Ints
from closecall.studies.risk.categories import Category
from closecall.studies.risk.density import Density
from closecall.studies.simulator import SimulationRules, Simulator

CRITICAL_SHARE, FEWEST_CRITICAL = 0.02, 20
_MOST_KERNELS = 4000  # each is summed at every run
SCOUTING = 0.25
"""The share of the weighted runs that only serves to aim the rest."""


class Mixture:
    """Densities with their shares, each cut to the valid values."""

    def __init__(
        self,
        parts: Sequence[tuple[float, Density]],
        category: Category,
        random: np.random.Generator,
    ) -> None:
        self._parts, self._valid, self._random = parts, category.valid, random
        self._cuts = [float(each.valid_shares(self._valid, random).mean()) for _, each in parts]

    def draw(self, count: int) -> Floats:
        """Points in no order, so that the first few are a sample too."""
        counts = self._random.multinomial(count, [share for share, _ in self._parts])
        drawn = zip(self._parts, counts.tolist(), strict=True)
        points = np.hstack([each.draw(n, self._valid, self._random) for (_, each), n in drawn])
        return points[:, self._random.permutation(count)]

    def log_at(self, points: Floats) -> Floats:
        """The logarithm of the density."""
        parts = zip(self._parts, self._cuts, strict=True)
        logs = [each.log_at(points) + math.log(share / valid) for (share, each), valid in parts]
        return np.asarray(np.logaddexp.reduce(logs))


class Crashes(NamedTuple):
    """Those among the runs that count."""

    points: Floats
    impact: Floats
    log_natural: Floats
    log_drawn: Floats
    """The two densities there."""
    number: Ints
    """Each one's place among the runs."""
    runs: int
    crude_runs: int
    crude_crashes: int

    @property
    def weights(self) -> Floats:
        """Their sum over the runs is the crash probability."""
        return np.exp(self.log_natural - self.log_drawn)


def find_crashes(
    category: Category,
    natural: Density,
    simulator: Simulator,
    rules: SimulationRules,
    runs: int,
    random: np.random.Generator,
) -> Crashes:
    """Make crude runs, scout around their worst, and aim the rest at the crashes found."""
    truth = Mixture([(1.0, natural)], category, random)

    def stage(drawn: Mixture, count: int) -> tuple[Floats, Floats, Floats, Floats]:
        points = drawn.draw(count)
        logs = np.array([truth.log_at(points), drawn.log_at(points)])
        outcome = simulator(category.start(points), rules, logs[0] - logs[1])
        result = np.where(outcome.hit, -np.maximum(outcome.impact, 1e-9), outcome.least_ttc)
        return points, result, logs, outcome.impact

    def worst(points: Floats, result: Floats, least: int) -> Density:
        # The paper takes a fixed number, which leaves out the mild crashes of a poor controller.
        count = max(least, int((result < 0).sum()), FEWEST_CRITICAL)
        chosen = np.argsort(result, kind="stable")[:count]
        return Density.fit(points[:, chosen[:: math.ceil(count / _MOST_KERNELS)]])

    first, crude, *_ = stage(truth, runs)
    near = worst(first, crude, round(CRITICAL_SHARE * runs))
    # The paper stops here. Where few of those runs crash, few of its weighted runs do either.
    scouts = round(SCOUTING * runs)
    second, scouted, *_ = stage(Mixture([(1.0, near)], category, random), scouts)
    aimed = worst(np.hstack([first, second]), np.append(crude, scouted), 0)
    # The wider two keep the weights small at crashes that have not been found yet.
    parts = [(0.4, aimed), (0.3, replace(aimed, bandwidth=2 * aimed.bandwidth)), (0.3, near)]
    points, result, logs, impact = stage(Mixture(parts, category, random), runs - scouts)
    hit = np.flatnonzero(result < 0)
    about = runs - scouts, runs, int((crude < 0).sum())
    return Crashes(points[:, hit], impact[hit], logs[0, hit], logs[1, hit], hit, *about)


_PARTS, _ORDERS, _FEWEST = np.array([1 / 4, 1 / 2]), 25, 10


class Shares(NamedTuple):
    """Of each scenario's kernel: the part that does harm, and the part that is valid."""

    harmful: Floats
    valid: Floats

    @classmethod
    def of(
        cls,
        category: Category,
        density: Density,
        crashes: Crashes,
        harm: Floats | float,
        random: np.random.Generator,
    ) -> "Shares":
        """Work them out from runs that may have been drawn for another density."""
        factors = harm * np.exp(-crashes.log_drawn) / crashes.runs
        valid = density.valid_shares(category.valid, random)
        return cls(density.kernel_sums(crashes.points, factors), valid)

    @property
    def mean(self) -> float:
        """The harm of a valid scenario."""
        return float(self.harmful.sum() / max(self.valid.sum(), 1e-9))

    def sigma(self, count: int) -> float:
        """That of ``mean`` in samples of so many scenarios."""
        spread = (self.harmful - self.mean * self.valid).std() / max(self.valid.mean(), 1e-9)
        return float(spread) / math.sqrt(count)

    def bootstrap(self, repeats: int, random: np.random.Generator) -> Floats:
        """The mean in resamples, which keep the kernels' widths.

        The paper fits those anew. But a row's copy predicts it perfectly, so the bandwidth
        collapses, and the answer then hangs on the few runs that lie within the narrow kernels.
        """
        count, rows = len(self.valid), max(10**6 // len(self.valid), 1)
        found = []
        for first in range(0, repeats, rows):
            picks = random.integers(count, size=(min(rows, repeats - first), count))
            found.append(self.harmful[picks].sum(1) / np.maximum(self.valid[picks].sum(1), 1e-9))
        return np.concatenate(found)


def data_exponent(
    category: Category, whole: Density, crashes: Crashes, random: np.random.Generator
) -> float:
    """The power of the number of scenarios by which the data's sigma has been falling, or NaN.

    In the order in which they came, sigma jumps with each bad scenario. So the density is fitted to
    random parts, and all scenarios are given the kernels' widths that are usual for such a part.
    """
    sizes, sigmas = [*(int(n) for n in _PARTS * whole.count if n >= _FEWEST), whole.count], []
    for size in sizes:
        parts = (random.permutation(whole.count)[:size] for _ in range(_ORDERS))
        fits = [Density.fit(whole.data[:, rows], whole) for rows in parts if size < whole.count]
        widths = np.median([each.widths[:, 0] for each in fits or [whole]], axis=0)
        usual = replace(whole, scales=widths, bandwidth=1.0)
        sigmas.append(Shares.of(category, usual, crashes, 1.0, random).sigma(size))
    return -float(np.polyfit(np.log(sizes), np.log(sigmas), 1)[0]) if all(sigmas) else math.nan
