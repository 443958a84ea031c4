"""A Gaussian kernel density with scaled parameters and one leave-one-out bandwidth."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from closecall.scenarios.risk.sums import (
    Singles,
    best_bandwidth,
    log_sums,
    plain_sums,
    scaled,
    scales_of,
)
from closecall.scene import Bools, Floats, Ints

JUDGES = 2000
"""Of more rows, only this many are left out in turn. All of them make the density."""


@dataclass(frozen=True)
class Density:
    """Arrays of points have one row for each parameter."""

    data: Floats
    counts: Floats
    """How often each point occurs."""
    scales: Floats
    bandwidth: float
    limits: tuple[float, float]
    """Between which the bandwidth was sought."""
    order: Ints
    """Sorts each parameter of the points first given."""

    @classmethod
    def fit(
        cls, data: Floats, counts: Floats | None = None, like: "Density | None" = None
    ) -> "Density":
        """Fit the points, or a resample of them with ``counts``. ``like`` is a fit of the same."""
        counts = np.ones(data.shape[1]) if counts is None else counts
        order = like.order if like else np.argsort(data, axis=1)
        scales = scales_of(data, order, counts)
        if like:  # a resample of few rows may be constant
            scales = np.where(scales > 0, scales, like.scales)
        data, counts = data.compress(counts > 0, axis=1), counts[counts > 0]
        silverman = (4 / ((len(data) + 2) * counts.sum())) ** (1 / (len(data) + 4))
        limits = max(0.001, 0.2 * silverman), max(1.0, 5 * silverman)
        single = scaled(data, data, scales), counts.astype(np.float32)
        stride, guess = math.ceil(len(counts) / JUDGES), like.bandwidth if like else silverman
        bandwidth = best_bandwidth(*single, len(data), stride, guess, *limits)
        return cls(data, counts, scales, bandwidth, limits, order)

    @property
    def widths(self) -> Floats:
        """The kernel's standard deviations, as a column."""
        return self.bandwidth * self.scales[:, None]

    def _in_widths(self, points: Floats) -> tuple[tuple[Singles, Singles, Singles], float]:
        """What the sums take, and what they are to be divided by."""
        widths = self.widths.ravel()
        volume = float(self.counts.sum() * math.prod(widths * math.sqrt(2 * math.pi)))
        data, asked = (scaled(each, self.data, widths) for each in (self.data, points))
        return (data, self.counts.astype(np.float32), asked), volume

    def log_at(self, points: Floats) -> Floats:
        """The logarithm of the density, without the limits of validity."""
        arguments, volume = self._in_widths(points)
        return log_sums(*arguments) - math.log(volume)

    def at(self, points: Floats) -> Floats:
        """The density itself, faster, but not in its far tails."""
        arguments, volume = self._in_widths(points)
        return plain_sums(*arguments) / volume

    def valid_share(self, valid: Callable[[Floats], Bools], noise: Floats) -> float:
        """The mass that is valid, from standard normal ``noise`` by parameter, draw and point."""
        points = self.data[:, None] + self.widths[:, None] * noise[:, :, : len(self.counts)]
        return float((valid(points) @ self.counts).sum() / (noise.shape[1] * self.counts.sum()))

    def draw(
        self, count: int, valid: Callable[[Floats], Bools], random: np.random.Generator
    ) -> Floats:
        """Draw valid points. Invalid ones are drawn again, never clipped."""
        found = np.zeros((len(self.data), 0))
        while found.shape[1] < count:
            rows = random.choice(len(self.counts), count, p=self.counts / self.counts.sum())
            points = self.data[:, rows] + self.widths * random.standard_normal((len(found), count))
            found = np.append(found, points[:, valid(points)], axis=1)
        return found[:, :count]
