"""A Gaussian kernel density with scaled parameters and one leave-one-out bandwidth.

Its sums over all pairs of points run in single precision with an exponential of their own, so that
the compiler can use vector instructions. Each sum is taken relative to its nearest point, which
keeps five digits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from closecall.core.frames import Bools, Floats
from closecall.core.jit import kernel, loose_helper, loose_kernel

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


Singles = NDArray[np.float32]

_F = np.float32
_TERMS = tuple(_F(math.log(2) ** n / math.factorial(n)) for n in range(7))
_FAR = _F(1e30)


@loose_helper
def _halvings(count: Any) -> Any:
    """Return 2 to the power of minus ``count``."""
    count = min(count, _F(100))
    whole = np.int32(count + _F(0.5))
    x, (a, b, c, d, e, f, g) = _F(whole) - count, _TERMS
    power = np.int32((np.int32(127) - whole) << np.int32(23)).view(np.float32)
    return power * (a + x * (b + x * (c + x * (d + x * (e + x * (f + x * g))))))


@loose_helper
def _distances(data: Singles, x: float, y: float, z: float, squared: Any) -> None:
    xs, ys, zs = data[0], data[1], data[2]
    for i in range(len(squared)):
        dx, dy, dz = xs[i] - x, ys[i] - y, zs[i] - z
        squared[i] = dx * dx + dy * dy + dz * dz


@loose_helper
def _least(bits: Any) -> Any:
    """Positive floats are ordered as their bits are, and integers vectorise."""
    least = bits[0]
    for i in range(len(bits)):
        least = min(least, bits[i])
    return np.int32(least).view(np.float32)


@kernel
def scaled(points: Floats, data: Floats, units: Floats) -> Singles:
    """Points about the mean of ``data``, as the sums take them: three rows in single precision."""
    found = np.zeros((3, points.shape[1]), np.float32)
    for parameter in range(len(points)):
        centre, unit = data[parameter].mean(), units[parameter]
        for i in range(points.shape[1]):
            found[parameter, i] = (points[parameter, i] - centre) / unit
    return found


@loose_kernel
def log_sums(data: Singles, counts: Singles, points: Singles) -> Floats:
    """For each point, the logarithm of the sum of unit kernels, each so many times."""
    found, squared = np.empty(points.shape[1]), np.empty(len(counts), np.float32)
    bits, factor = squared.view(np.int32), _F(0.5 / math.log(2))
    for point in range(len(found)):
        _distances(data, points[0, point], points[1, point], points[2, point], squared)
        least, total = _least(bits), _F(0)
        for i in range(len(squared)):
            total += counts[i] * _halvings((squared[i] - least) * factor)
        found[point] = math.log(total) - least / 2
    return found


@loose_kernel
def best_bandwidth(
    data: Singles, size: int, stride: int, guess: float, low: float, high: float
) -> float:
    """Maximise the leave-one-out likelihood, by Newton's method within a shrinking bracket."""
    squared = np.empty(data.shape[1], np.float32)
    bits, low, high = squared.view(np.int32), math.log(low), math.log(high)
    at = min(max(math.log(guess), low), high)
    for _ in range(60):
        precision, slope, bend = math.exp(-2 * at), 0.0, 0.0
        factor = _F(precision * 0.5 / math.log(2))
        for row in range(0, len(squared), stride):
            _distances(data, data[0, row], data[1, row], data[2, row], squared)
            squared[row] = _FAR
            least, total, first, second = _least(bits), _F(0), _F(0), _F(0)
            for i in range(len(squared)):
                beyond = min((squared[i] - least) * factor, _F(100))
                term = _halvings(min(beyond, _F(60)))
                total += term
                first += term * beyond
                second += term * beyond * beyond
            unit = 2 * math.log(2)
            mean = least * precision + unit * first / total
            slope += mean - size
            bend += unit**2 * (second / total - (first / total) ** 2) - 2 * mean
        low, high = (at, high) if slope > 0 else (low, at)
        after = at - slope / bend if bend < 0 else low - 1
        if low <= after <= high and abs(after - at) < 3e-3:  # the next step would be its square
            return math.exp(after)
        at = after if low < after < high else (low + high) / 2
        if high - low < 1e-5:
            break
    return math.exp(at)
