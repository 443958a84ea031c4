"""Zhao's linear car following from its state equations, and the chance of a union of half-spaces.

It shares no code with closecall. The estimator is Owen, Maximov and Chertkov's, whose terms are
bounded, so its error is too.
"""

import numpy as np
from scipy import stats


def gaps(steps, noise):
    """The range at each of ``steps`` instants, for each column of noise."""
    ts, kp, ki, kd = 0.3, 62.63, 1.111, 882.7
    gain = 1 / (1.202 * 0.32 * 2.2 * 20)
    pole = np.exp(-ts / (1757 * gain))
    a = lead = own = force = error = np.zeros(noise.shape[1])
    found = [error]
    for u in noise[: steps - 1]:
        rate, before = lead - own, error
        a, lead = 3.395e-2 + 0.8516 * a - 1.406e-3 * (lead + 20) + 0.3949 * u, lead + ts * a
        own, error = pole * own + gain * (1 - pole) * force, error + ts * rate
        force = force + kp * error + (ki * ts - kp) * before + kd * (lead - own - rate)
        found.append(error)
    return 40 + np.array(found)


def probability(steps, floor, draws=40_000):
    mean = gaps(steps, np.zeros((steps - 1, 1)))[:, 0]
    rows = mean[:, None] - gaps(steps, np.eye(steps - 1))
    norms = np.linalg.norm(rows, axis=1)
    rows, ends = (
        rows[norms > 0] / norms[norms > 0, None],
        (mean - floor)[norms > 0] / norms[norms > 0],
    )
    each, random = stats.norm.sf(ends), np.random.default_rng(0)
    which = random.choice(len(each), draws, p=each / each.sum())
    z = random.standard_normal((draws, steps - 1))
    beyond = stats.norm.isf(random.random(draws) * each[which])
    z += rows[which] * (beyond - (z * rows[which]).sum(axis=1))[:, None]
    return each.sum() * np.mean(1 / np.maximum((z @ rows.T >= ends).sum(axis=1), 1))
