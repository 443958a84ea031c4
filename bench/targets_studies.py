"""Scenario risk against a plain loop, and accelerated evaluation against a million crude runs."""

import os
import time
from pathlib import Path

import numpy as np

from closecall.answers.observed import read_observed
from closecall.studies.rare import Request, accelerate, load_drivers
from closecall.studies.risk import CATEGORIES, Study, estimate_risk

import plain_loop
from harness import best_time, row

TABLES = {"cut-in": "cut_in.csv", "asv": "approaching_slower_vehicle.csv"}
CASES = (
    ("car-following", "mean-shift"),
    ("car-following", "cross-entropy"),
    ("cut-in", "importance"),
    ("cut-in", "cross-entropy"),
    ("three-car", "pruning"),
)


def plainly(category, rows):
    """The paper's way: each run in a Python loop, and each resample fitted with NumPy and SciPy."""
    random, looping = np.random.default_rng(0), 0.0

    def stage(rows):
        nonlocal looping
        widths = np.multiply(*plain_loop.fit(rows))
        points = rows[random.integers(len(rows), size=12_000)]
        points = points + widths * random.standard_normal(points.shape)
        points, start = points[category.valid(points.T)][:10_000], time.perf_counter()
        results = np.array([plain_loop.run(category.name, each) for each in points.tolist()])
        looping += time.perf_counter() - start
        return widths, points, results

    start = time.perf_counter()
    _, points, results = stage(rows)
    worst = points[np.argsort(results)[:200]]
    widths, points, results = stage(worst)
    biased = plain_loop.log_density(worst, widths, points[results < 0])
    for _ in range(1000):
        again = rows[random.integers(len(rows), size=len(rows))]
        natural = plain_loop.log_density(
            again, np.multiply(*plain_loop.fit(again)), points[results < 0]
        )
        np.exp(natural - biased).sum()
    return time.perf_counter() - start, looping


def rows(folder):
    for name, file in TABLES.items():
        category = CATEGORIES[name]
        seen = read_observed(Path(os.environ["CLOSECALL_DATA"], "degelder", file), category, 63)
        own = best_time(lambda c=category, s=seen: estimate_risk(c, s, Study()), 3)
        peer, looping = plainly(category, seen.data.T)
        baseline = f"plain Python: {peer:.0f} s, of which {looping:.0f} s are the runs"
        yield row(f"`scenarios risk {name}`", f"{own:.2f} s", baseline, peer / own, least=50)
    drivers, crude = load_drivers(), {}
    for scenario, method in CASES:
        if scenario not in crude:
            start = time.perf_counter()
            assert (
                accelerate(Request(scenario, "crude", half_width=1e-6), drivers)[0]["runs"] == 10**6
            )
            crude[scenario] = time.perf_counter() - start
        own = best_time(lambda s=scenario, m=method: accelerate(Request(s, m), drivers), 2)
        what, baseline = (
            f"`accelerate {scenario}` by {method}",
            f"a million crude runs: {crude[scenario]:.1f} s",
        )
        yield row(what, f"{own:.2f} s", baseline, crude[scenario] / own, least=1)
