"""Estimate again from other scenarios, by reweighting the same runs."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats
from closecall.studies.risk.categories import Category
from closecall.studies.risk.density import Density
from closecall.studies.risk.sampling import Crashes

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
