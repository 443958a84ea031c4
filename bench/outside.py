"""The loop by files through SUMO, against a crude count of ten times the runs or more in SUMO.

The crude cases are drawn here with NumPy and SciPy, from the density or the drivers' file.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from closecall.studies.rare import load_drivers

import plain_loop
from harness import command, table

RUNNER = Path(__file__).parents[1] / "examples/sumo_runner.py"
DATA = Path(os.environ["CLOSECALL_DATA"], "degelder")
random = np.random.default_rng(2024)


def sumo(folder, braking):
    line = [sys.executable, RUNNER, folder, "--braking", str(braking)]
    subprocess.run(line, check=True, capture_output=True)


def weighted(folder, braking, *words):
    line = command("scenarios", *words, "--outside", folder, "--no-humans", "--json")
    while (done := subprocess.run(line, capture_output=True, text=True)).returncode == 4:
        sumo(folder, braking)
    return json.loads(done.stdout)


def crude(folder, braking, cases):
    folder.mkdir()
    usual = {"speed_drop": 0, "braking_time": 0, "min_time": 10, "max_time": 100}
    pd.DataFrame(usual | cases).to_csv(folder / "todo.csv", index_label="case")
    sumo(folder, braking)
    results = pd.read_csv(folder / "outcomes.csv").result
    assert len(results) == len(cases["gap"])
    assert set(results) <= {"crash", "safe"}
    return int((results == "crash").sum())


def from_density(name, rows, count):
    points = rows[random.integers(len(rows), size=2 * count)]
    x = (points + np.multiply(*plain_loop.fit(rows)) * random.standard_normal(points.shape)).T
    valid = (x > 0).all(axis=0) & {"lvd": x[-1] <= x[0], "asv": x[1] < 1}.get(name, True)
    x = x[:, valid][:, :count]
    if name == "cut-in":
        return {"gap": x[0], "lead_speed": x[1], "ego_speed": x[2]}
    if name == "asv":
        return {"gap": 4 * x[0], "lead_speed": x[0] * x[1], "ego_speed": x[0]}
    gap = np.clip(75 / x[0], 5, None) * (x[0] >= 10.8) + 7 * (x[0] < 10.8) + 1.1 * x[0]
    speeds = {"lead_speed": x[0], "ego_speed": x[0]}
    return {"gap": gap, "speed_drop": x[2], "braking_time": x[2] / x[1]} | speeds


def from_drivers(count):
    model = load_drivers().cut_in
    lead = np.interp(random.random(count), np.linspace(0, 1, len(model.speeds)), model.speeds)
    near = stats.genpareto(model.range_shape, 1 / 75, model.range_scale).rvs(count, random)
    urgent = random.exponential(np.interp(lead, model.ttc_speeds, model.ttc_means))
    gap = np.maximum(1 / near, 0.1)
    speeds = {"lead_speed": lead, "ego_speed": np.minimum(lead + gap * urgent, 40)}
    return {"gap": gap, "min_time": 8, "max_time": 8} | speeds


def studies(scratch):
    """SUMO's ACC finds no crash in the last two categories unless its brakes are weak."""
    answer = weighted(scratch / "zhao", 6, "accelerate", "cut-in")
    sigma = answer["probability"] * answer["relative_half_width"] / stats.norm.ppf(0.9)
    yield "accelerate cut-in", 6, answer, answer["probability"], sigma, from_drivers(150_000)

    speed = random.uniform(12, 33, 400)
    drop = np.minimum(1 + random.exponential(3.5, 400), speed)
    made_up = {"v0": speed, "amean": 0.2 + random.gamma(2, 0.2 + 0.03 * drop), "dv": drop}
    pd.DataFrame(made_up).to_csv(scratch / "lvd.csv", index=False)
    for name, path, columns, braking, runs, count in (
        ("cut-in", DATA / "cut_in.csv", ["dinit", "vlead", "vego"], 6, 3000, 100_000),
        ("lvd", scratch / "lvd.csv", list(made_up), 2, 1000, 20_000),
        (
            "asv",
            DATA / "approaching_slower_vehicle.csv",
            ["vego", "ratio_vtar_vego"],
            1,
            1000,
            20_000,
        ),
    ):
        answer = weighted(
            scratch / name, braking, "risk", name, path, "--hours=63", f"--runs={runs}"
        )
        cases = from_density(name, pd.read_csv(path)[columns].to_numpy(), count)
        found = answer["crash_probability"], answer["sigma_simulation"] or math.nan
        yield f"risk {name}", braking, answer, *found, cases


def rows(scratch):
    for name, braking, answer, chance, sigma, cases in studies(scratch):
        count, runs = len(cases["gap"]), answer["outside"]["runs"]
        crashes = crude(scratch / f"crude {name}", braking, cases)
        share, error = crashes / count, math.sqrt(crashes * (1 - crashes / count)) / count
        row = [f"`{name}`", braking, f"{chance:.2e} ± {sigma:.1e}", f"{runs:,}"]
        row += [f"{share:.2e} ± {error:.1e}", f"{count:,}"]
        print(row, file=sys.stderr, flush=True)
        yield [*row, f"{abs(chance - share) / math.hypot(sigma, error):.1f}"]


with tempfile.TemporaryDirectory() as name:
    found = list(rows(Path(name)))
table(["Study", "Braking", "Weighted", "Runs", "Crude", "Runs", "Sigmas apart"], found)
