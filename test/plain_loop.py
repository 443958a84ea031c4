"""De Gelder's simulation and density as plain Python, one run at a time. It shares no code."""

import math

import numpy as np
from scipy import optimize, special


def standstill(v):
    return 5.0 if v >= 15 else 75 / v if v >= 10.8 else 7.0


def run(category, x):
    """The least TTC, or minus the impact speed."""
    drop = duration = 0.0
    if category == "lvd":
        v = pace = x[0]
        start, drop, duration, least = standstill(v) + 1.1 * v, x[2], x[2] / x[1], 1000
    elif category == "cut-in":
        (start, pace, v), least = x, 100
    else:
        v, pace, start, least = x[0], x[0] * x[1], 4 * x[0], 1000
    wanted, gap, lead, place, command, ttc = v, start, pace, 0.0, 0.0, 1000.0
    for step in range(1, 10_001):
        if v - lead > 1e-5:
            ttc = min(ttc, gap / (v - lead))
        t = step * 0.01
        if t < duration:
            lead = pace - drop / 2 * (1 - math.cos(math.pi * t / duration))
            lost = drop / 2 * (t - duration / math.pi * math.sin(math.pi * t / duration))
        else:
            lead, lost = pace - drop, drop * (t - duration / 2)
        v = max(0.0, v + 0.01 * max(-6.0, command))
        place += 0.01 * v
        before, gap = gap, start + pace * t - lost - place
        if gap < 0:
            return lead - v
        if step >= least and t >= duration and before - gap <= 0.001:
            break
        command = 0.4 * (wanted - v)
        if gap <= 150:
            command = min(command, 0.23 * (gap - standstill(v) - 1.1 * v) + 0.07 * (lead - v))
    return ttc


def fit(rows):
    """The scales and the leave-one-out bandwidth."""
    count, size = rows.shape
    quartiles = np.percentile(rows, [25, 75], axis=0)
    scales = np.minimum(rows.std(axis=0), (quartiles[1] - quartiles[0]) / 1.349)
    squared = (((rows[:, None] - rows) / scales) ** 2).sum(axis=2) + np.diag(np.full(count, np.inf))
    least = squared.min(axis=1)
    beyond = least[:, None] - squared

    def loss(h):
        sums = np.log(np.exp(beyond / (2 * h * h)).sum(axis=1)) - least / (2 * h * h)
        return count * size * math.log(h) - sums.sum()

    silverman = (4 / ((size + 2) * count)) ** (1 / (size + 4))
    limits = max(0.001, 0.2 * silverman), max(1, 5 * silverman)
    return scales, optimize.minimize_scalar(loss, bounds=limits, method="bounded").x


def log_density(rows, widths, points):
    squared = sum(
        ((p[:, None] - r) / w) ** 2 for p, r, w in zip(points.T, rows.T, widths, strict=True)
    )
    volume = len(rows) * np.prod(widths * math.sqrt(2 * math.pi))
    return special.logsumexp(-squared / 2, axis=1) - math.log(volume)
