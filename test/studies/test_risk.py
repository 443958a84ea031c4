import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from closecall.answers.observed import read_observed
from closecall.studies.risk import CATEGORIES, Observed, Study, estimate_risk
from closecall.studies.risk.density import Density
from closecall.studies.risk.estimate import exposure, ljung_box
from closecall.studies.simulator import SimulationRules, simulate
from closecall.studies.vehicles import Acc

import plain_loop
from helpers import ROOT

TABLES = {"cut-in": "cut_in.csv", "asv": "approaching_slower_vehicle.csv"}
QUICK = "--hours", 10, "--runs", 300, "--bootstraps", 20, "--no-humans"


def results(name, points):
    category = CATEGORIES[name]
    rules = SimulationRules(0.01, 10_000, round(100 * category.min_time), de_gelder=True)
    outcome = simulate(category.start(np.array(points, float).T), Acc, rules)
    return np.where(outcome.hit, -outcome.impact, outcome.least_ttc)


def decelerations(count, seed=0):
    random = np.random.default_rng(seed)
    speed = random.uniform(12, 33, count)
    drop = np.minimum(1 + random.exponential(3.5, count), speed)
    return np.array([speed, 0.2 + random.gamma(2, 0.2 + 0.03 * drop), drop])


@pytest.fixture
def cut_ins(cli):
    random = np.random.default_rng(0)
    speed = random.normal(25, 3, 120)
    rows = {"gap": random.uniform(4, 40, 120), "lead_speed": speed + random.normal(0, 4, 120)}
    rows = pd.DataFrame(rows | {"ego_speed": speed})
    rows.to_csv("t.csv", index=False)
    return rows


def risk(cli, *flags):
    return cli("scenarios", "risk", "cut-in", "t.csv", *flags)


@pytest.mark.parametrize(
    ("name", "point", "ttc"),
    [("cut-in", (40, 10, 20), 1.906), ("asv", (20, 0.4), 0.894), ("lvd", (20, 3, 10), 2.043)],
)
def test_single_runs_give_the_published_check_values(name, point, ttc):
    assert results(name, [point])[0] == pytest.approx(ttc, abs=6e-4)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("cut-in", (1, 1, 1), (170, 40, 40)),
        ("asv", (2, 0), (45, 1)),
        ("lvd", (12, 0.5, 1), (35, 6, 12)),
    ],
)
def test_a_batch_agrees_with_a_plain_loop(name, low, high):
    points = np.random.default_rng(1).uniform(low, high, (150, len(low)))
    expected = [plain_loop.run(name, point) for point in points.tolist()]
    assert min(expected) < 0 < max(expected)
    assert results(name, points) == pytest.approx(expected, rel=1e-7)


def test_the_density_agrees_with_a_plain_one():
    data = decelerations(200)
    data[1, 0] = 60  # far enough to underflow a naive sum
    density, (scales, bandwidth) = Density.fit(data), plain_loop.fit(data.T)
    assert density.scales == pytest.approx(scales)
    assert density.bandwidth == pytest.approx(bandwidth, rel=1e-3)
    points, factors = decelerations(50, 3) * 1.5, np.arange(1.0, 51)
    expected = plain_loop.log_density(data.T, density.widths[:, 0], points.T)
    assert density.log_at(points) == pytest.approx(expected, abs=1e-4)
    kernels = stats.norm.pdf(points[:, None], data[:, :, None], density.widths[:, None]).prod(0)
    assert density.kernel_sums(points, factors) == pytest.approx(kernels @ factors, 1e-3, 1e-25)


def test_the_valid_share_has_its_closed_form():
    data = np.abs(np.random.default_rng(0).normal(0, 1, (3, 50)))
    density = Density.fit(data)
    shares = density.valid_shares(CATEGORIES["cut-in"].valid, np.random.default_rng(1))
    assert shares == pytest.approx(stats.norm.cdf(data / density.widths).prod(axis=0), abs=0.04)


def test_ljung_box_is_uniform_for_independent_counts_and_finds_a_cycle():
    random = np.random.default_rng(0)
    values = [ljung_box(random.poisson(5, 100).astype(float)) for _ in range(1000)]
    assert np.mean(np.array(values) < 0.05) == pytest.approx(0.05, abs=0.02)
    assert ljung_box(random.poisson(5 + 4 * np.sin(np.arange(100) / 3)).astype(float)) < 1e-3


def test_exposure_is_poisson_without_hourly_counts():
    assert exposure(100, 4, None)["sigma"] == exposure(100, 4, np.arange(100.0))["sigma"] == 2.5


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "chance", "sigma_data", "sigma_simulation", "bandwidth"),
    [("cut-in", 1.88e-3, 1.38e-3, 9.04e-5, 0.3817), ("asv", 9.20e-3, 5.05e-3, 1.33e-4, 0.5138)],
)
def test_the_papers_tables(cli, data, seed, name, chance, sigma_data, sigma_simulation, bandwidth):
    path = data / "degelder" / TABLES[name]
    answer = cli(
        "scenarios", "risk", name, path, "--hours", 63, "--seed", seed, "--no-humans", "--json"
    ).json
    combined = math.hypot(sigma_simulation, answer["sigma_simulation"])
    assert answer["crash_probability"] == pytest.approx(chance, abs=3 * combined)
    assert answer["sigma_data"] == pytest.approx(sigma_data, rel=0.25)
    assert answer["density"]["bandwidth"] == pytest.approx(bandwidth, abs=2e-4)
    assert answer["buy_next"] == "hours"
    if name == "cut-in":
        rate = answer["exposure_per_hour"], answer["sigma_exposure"]
        assert rate == pytest.approx((4.714, 0.518), abs=1e-3)


def test_the_sigma_of_the_data_does_not_hang_on_the_seed(data):
    # With the bandwidth fitted to each resample, these were the lowest and highest of 40 seeds.
    seen = read_observed(data / "degelder/cut_in.csv", CATEGORIES["cut-in"], 63)
    found = [estimate_risk(CATEGORIES["cut-in"], seen, Study(seed=s))[0] for s in (6, 14, 23, 39)]
    assert [each["sigma_data"] for each in found] == pytest.approx([1.46e-3] * 4, rel=0.1)


@pytest.mark.slow
def test_lead_decelerating_agrees_with_crude_monte_carlo():
    category, data = CATEGORIES["lvd"], decelerations(400)
    answer, _ = estimate_risk(category, Observed("", data, 20.0), Study(bootstraps=20))
    points = Density.fit(data).draw(60_000, category.valid, np.random.default_rng(9))
    crashes = (results("lvd", points.T) < 0).sum()
    assert crashes > 100
    sigma = math.hypot(answer["sigma_simulation"], math.sqrt(crashes) / 60_000)
    assert answer["crash_probability"] == pytest.approx(crashes / 60_000, abs=3 * sigma)


def test_a_controller_that_never_brakes_has_a_closed_form(cli, cut_ins):
    # It crashes whenever the lead is slower, which is far more than the paper's 2 % of runs.
    Path("own.py").write_text("def coast(seen):\n    return 0\n")
    answer = risk(cli, *QUICK, "--runs", 2000, "--controller", "own:coast", "--json").json
    density = Density.fit(cut_ins.to_numpy().T)
    gap, lead, own = density.draw(200_000, CATEGORIES["cut-in"].valid, np.random.default_rng(0))
    crash = (gap < 100 * (own - lead)) & ((own - lead > 0.1) | (gap < 10 * (own - lead)))
    sigma = answer["sigma_simulation"]
    assert answer["crash_probability"] == pytest.approx(crash.mean(), abs=3 * sigma)
    harm = crash / (1 + np.exp(6.6914 - 0.1 * 3.6 * (own - lead) / 2))
    assert answer["injury"]["probability"] == pytest.approx(harm.mean(), rel=0.15)
    rate, both = answer["exposure_per_hour"], sigma**2 + answer["sigma_data"] ** 2
    variance = rate**2 * both + 1.2 * (answer["crash_probability"] ** 2 + both)
    assert answer["sigma_risk"] ** 2 == pytest.approx(variance)


def test_a_seed_fixes_the_result(cli, cut_ins):
    first, again, other = (risk(cli, *QUICK, "--seed", s, "--json").json for s in (1, 1, 2))
    assert first == again != other


def test_a_few_weights_are_warned_of(cli, cut_ins):
    assert "A few weights carry" in risk(cli, *QUICK, "--runs", 100).out


def test_no_crash_is_a_bound(cli, cut_ins):
    fast = cut_ins.assign(lead_speed=cut_ins.lead_speed + 40)
    fast.to_csv("t.csv", index=False)
    assert risk(cli, *QUICK).refused("km/h", "[m/s]")
    fast.rename(columns={"lead_speed": "lead_speed [m/s]"}).to_csv("t.csv", index=False)
    answer = risk(cli, *QUICK, "--json", "--store", "s.db").json
    assert answer["is_bound"]
    assert answer["crash_probability"] == pytest.approx(1 - 0.05 ** (1 / 300))
    outcome = risk(cli, *QUICK, "--cases", "cases.csv")
    assert "not zero risk: at most" in outcome.out
    assert "no case to write" in outcome.out
    assert cli("report", "s.db").status == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows[:5], ["holds 5 scenarios"]),
        (lambda rows: rows.assign(ego_speed=25.1), ["ego_speed", "constant"]),
        (lambda rows: rows.drop(columns="gap"), ["no column gap", "dinit"]),
        (lambda rows: rows.assign(dinit=1), ["both gap and dinit"]),
        (lambda rows: rows.assign(gap=-rows.gap), ["only 0 of 120"]),
        (lambda rows: rows.assign(gap=rows.gap.mask(rows.index == 3)), ["row 4", "blank"]),
        (lambda rows: rows.assign(time=rows.index * 1000), ["outside 10 h"]),
    ],
)
def test_a_table_that_cannot_be_used(cli, cut_ins, change, words):
    change(cut_ins).to_csv("t.csv", index=False)
    assert risk(cli, *QUICK).refused("t.csv", *words)


def test_a_billion_hours_are_refused(cli, data):
    table = data / "degelder/cut_in.csv"
    flags = "--hours=1e9", "--runs=100", "--bootstraps=20"
    assert cli("scenarios", "risk", "cut-in", table, *flags).refused("--hours")


def test_a_table_needs_its_hours(cli, cut_ins):
    assert risk(cli).refused("--hours")
    assert risk(cli, "--hours", "nan").refused("--hours")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def f(seen):\n    raise KeyError('x')", ["KeyError", "own.py line 2"]),
        ("def f(seen):\n    return 1 / (7 - round(seen.time))", ["ZeroDivision", "6.5"]),
        ("def f(seen):\n    return seen.gap * float('nan')", ["returned nan", "gap"]),
        ("def f(seen):\n    pass", ["no number"]),
        ("def f(seen):\n    return [1, 2]", ["failed"]),
        ("def f(a, b):\n    return 0", ["TypeError"]),
        ("def f(seen):\n    raise SystemExit(0)", ["SystemExit"]),
        ("f = 3", ["no function"]),
        ("class C:\n    def __call__(self, seen):\n        return 0\nf = C()", ["instance"]),
        ("def g(:", ["cannot be loaded", "SyntaxError"]),
        ("g = 1", ["cannot be loaded", "AttributeError"]),
    ],
)
def test_a_faulty_controller_is_named(cli, cut_ins, source, words):
    Path("own.py").write_text(source)
    assert risk(cli, *QUICK, "--controller", "own.py:f").refused("own.py:f", *words)


FORMS = """
import numpy as np
def arrays(s):
    return np.where(s.gap < s.speed - s.lead_speed, -7.0, 0.0)
def plain(s):
    return -7 if s.gap < s.speed - s.lead_speed else 0
def masks(s):
    a = np.zeros(len(s.gap))
    a[s.gap < s.speed - s.lead_speed] = -7
    return a
def would_mix_runs(s):
    return -7.0 * np.any(s.gap < s.speed - s.lead_speed)
def overwrites(s):
    gap = s.gap
    gap -= s.speed - s.lead_speed
    return -7.0 * (gap < 0)
class Remembers:
    calls = 0
    def __call__(self, s):
        self.calls += 1
        assert self.calls == round(s.time / s.dt) + (s.dt > 0.01)
        return plain(s)
"""


@pytest.mark.slow
def test_every_way_to_write_a_controller_gives_the_same(cli, cut_ins):
    Path("forms.py").write_text(FORMS)
    names = "arrays", "plain", "masks", "would_mix_runs", "overwrites", "Remembers"
    flags = *QUICK, "--runs", 100, "--min-time", 0.5, "--json", "--controller"
    found = {risk(cli, *flags, f"forms.py:{name}").json["crash_probability"] for name in names}
    assert len(found) == 1


@pytest.mark.parametrize("name", ["idm", "LateBrake"])
def test_the_examples_run(cli, cut_ins, name):
    flags = "--runs", 100, "--controller", f"{ROOT}/examples/controllers.py:{name}", "--json"
    assert 0 < risk(cli, *QUICK, *flags).json["crash_probability"] < 0.2


def test_the_cases_crash_again_when_replayed(cli, cut_ins):
    flags = "--cases", "cases.csv", "--bag-out", "bag", "--store", "s.db"
    assert risk(cli, *QUICK, *flags).status == 0
    cases = pd.read_csv("cases.csv")
    assert cases.density.is_monotonic_decreasing
    again = [-plain_loop.run("cut-in", row) for row in cases[list(cut_ins)].to_numpy()]
    assert again == pytest.approx(cases.impact_speed.tolist())
    replayed = cli("analyze", "bag", "--json", "--set", "peaks.separation=2").json
    assert replayed["simulated"]
    assert replayed["peaks"]["ttc"]["critical"] == len(cases) == 10
    assert risk(cli, *QUICK, *flags).refused("exists already")
    assert risk(cli, *QUICK, "--cases", "t.csv").refused("also uses")

    cli("merge", "s.db", "-o", "all.db")
    cli("report", "all.db")
    assert "Cut-in, controller acc" in Path("report.html").read_text("utf-8")
