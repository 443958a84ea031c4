"""A Gaussian kernel density with scaled parameters and one leave-one-out bandwidth."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from closecall.core.frames import Bools, Floats
from closecall.studies.risk.sums import best_bandwidth, log_sums, scaled

JUDGES = 2000
"""Of more rows, only this many are left out in turn. All of them make the density."""
_DRAWS = 100_000


@dataclass(frozen=True)
class Density:
    """Arrays of points have one row for each parameter."""

    data: Floats
    scales: Floats
    bandwidth: float
    limits: tuple[float, float]
    """Between which the bandwidth was sought."""

    @classmethod
    def fit(cls, data: Floats, like: "Density | None" = None) -> "Density":
        """Fit the points. ``like`` is a fit of more of them."""
        (size, count), spread = data.shape, data.std(axis=1) * (np.ptp(data, axis=1) > 0)
        robust = np.diff(np.quantile(data, [0.25, 0.75], axis=1), axis=0)[0] / 1.349
        scales = np.where(robust > 0, np.minimum(spread, robust), spread)
        if like:  # a few rows may be constant
            scales = np.where(scales > 0, scales, like.scales)
        silverman = (4 / ((size + 2) * count)) ** (1 / (size + 4))
        limits = max(0.001, 0.2 * silverman), max(1.0, 5 * silverman)
        stride, data = math.ceil(count / JUDGES), np.ascontiguousarray(data)
        bandwidth = best_bandwidth(scaled(data, data, scales), size, stride, silverman, *limits)
        return cls(data, scales, bandwidth, limits)

    @property
    def count(self) -> int:
        """Of the points."""
        return int(self.data.shape[1])

    @property
    def widths(self) -> Floats:
        """The kernel's standard deviations, as a column."""
        return self.bandwidth * self.scales[:, None]

    def _log_sums(self, centres: Floats, times: Floats, points: Floats) -> Floats:
        widths = self.widths.ravel()
        own, asked = (scaled(np.ascontiguousarray(e), self.data, widths) for e in (centres, points))
        volume = float(np.log(widths * math.sqrt(2 * math.pi)).sum())
        return log_sums(own, times.astype(np.float32), asked) - volume

    def log_at(self, points: Floats) -> Floats:
        """The logarithm of the density, without the limits of validity."""
        return self._log_sums(self.data, np.ones(self.count), points) - math.log(self.count)

    def kernel_sums(self, points: Floats, factors: Floats) -> Floats:
        """For each kernel, the sum of its values at the points, each times its factor."""
        most = factors.max()
        return np.asarray(most * np.exp(self._log_sums(points, factors / most + 1e-30, self.data)))

    def valid_shares(self, valid: Callable[[Floats], Bools], random: np.random.Generator) -> Floats:
        """For each kernel, the share that is valid."""
        half = random.standard_normal(
            (len(self.data), math.ceil(_DRAWS / self.count / 2), self.count)
        )
        points = self.data[:, None] + self.widths[:, None] * np.append(half, -half, axis=1)
        return np.asarray(valid(points).mean(axis=0))

    def draw(
        self, count: int, valid: Callable[[Floats], Bools], random: np.random.Generator
    ) -> Floats:
        """Draw valid points. Invalid ones are drawn again, never clipped."""
        found = np.zeros((len(self.data), 0))
        while found.shape[1] < count:
            rows = random.integers(self.count, size=count)
            points = self.data[:, rows] + self.widths * random.standard_normal((len(found), count))
            found = np.append(found, points[:, valid(points)], axis=1)
        return found[:, :count]
