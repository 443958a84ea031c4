"""How right the scenario studies are: the mining, the paper's tables, and the rare events."""

import math
import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from closecall.answers.observed import read_observed
from closecall.studies.rare import Request, accelerate, load_drivers
from closecall.studies.risk import CATEGORIES, Study, estimate_risk

import linear_oracle
from harness import table
from planted import score

rows = []
for noise in (0, 0.1, 0.3):
    cells = [
        f"{len(pairs) / found:.2f} / {len(pairs) / planted:.2f} of {planted}"
        for planted, found, pairs in score(range(100, 110), 80, noise=noise).values()
    ]
    rows.append([f"{noise} m and m/s", *cells])
table(["Precision / recall at a noise of", *CATEGORIES], rows)

if data := os.environ.get("CLOSECALL_DATA"):
    rows = []
    for name, file, chance, sigma in (
        ("cut-in", "cut_in.csv", 1.88e-3, 9.04e-5),
        ("asv", "approaching_slower_vehicle.csv", 9.20e-3, 1.33e-4),
    ):
        seen = read_observed(Path(data, "degelder", file), CATEGORIES[name], 63)
        found = [estimate_risk(CATEGORIES[name], seen, Study(seed=seed))[0] for seed in range(40)]
        apart = [
            abs(a["crash_probability"] - chance) / math.hypot(a["sigma_simulation"], sigma)
            for a in found
        ]
        keys = "crash_probability", "sigma_data", "sigma_simulation"
        spans = [np.percentile([a[key] for a in found], [50, 0, 100]) for key in keys]
        rows.append(
            [
                name,
                *("{:.2e} ({:.2e} to {:.2e})".format(*span) for span in spans),
                f"{max(apart):.1f}",
            ]
        )
    table(["40 seeds", "Crash probability", "Data", "Simulation", "Most sigmas apart"], rows)

drivers, rows = load_drivers(), []
FOLLOWING, CUT_IN = Request("car-following"), Request("cut-in")
for asked, methods in (
    (replace(FOLLOWING, linear=True), ("mean-shift", "cross-entropy")),
    (replace(FOLLOWING, linear=True, event="conflict"), ("mean-shift",)),
    (FOLLOWING, ("mean-shift", "cross-entropy")),
    (replace(FOLLOWING, controller="acc"), ("cross-entropy",)),
    (CUT_IN, ("importance", "cross-entropy", "crude")),
    (replace(CUT_IN, event="injury"), ("importance", "cross-entropy")),
    (replace(CUT_IN, event="conflict"), ("importance", "cross-entropy", "crude")),
):
    if asked.linear:
        how, truth = "oracle", linear_oracle.probability(119, asked.floor)
    else:
        how = "mean-shift" if asked == FOLLOWING else "crude"
        long = replace(asked, method=how, half_width=0.015, max_runs=10**9, seed=1000)
        truth = accelerate(
            replace(long, half_width=0.025) if asked.event == "injury" else long, drivers
        )[0]["probability"]
    for method in methods:
        # Each case has seeds of its own, so that their luck does not add up.
        seeds = range(2000 + 1000 * len(rows), 2200 + 1000 * len(rows))
        found = [accelerate(replace(asked, method=method, seed=seed), drivers)[0] for seed in seeds]
        name = (
            f"{asked.scenario}{', linear' * asked.linear}, {found[0]['controller']}, {asked.event}"
        )
        covered = np.mean([a["lower"] <= truth <= a["upper"] for a in found])
        mean, runs, speedup = (
            np.nanmean([a["probability"] for a in found]),
            *(np.nanmedian([a[key] for a in found]) for key in ("runs", "speedup")),
        )
        rows.append(
            [
                name,
                f"{truth:.2e}, {how}",
                method,
                f"{mean / truth:.2f}",
                f"{covered:.0%}",
                f"{runs:,.0f}",
                f"{speedup:.2g}",
            ]
        )
table(["Case", "Reference", "Method", "Mean over it", "Covered", "Runs", "Speed-up"], rows)
