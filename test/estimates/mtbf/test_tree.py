from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import stats

from closecall.estimates.mtbf import evaluate, parse_model

from helpers import ROOT

PAPER = ROOT / "config/mtbf_highway.yaml"


def run(content, **options):
    return evaluate(parse_model(content, "model"), **options)


def one_range(errors, **values):
    speeds = {"all": {"probability": 1, "steady": 0.5} | values}
    return {"errors": {"type2": errors}, "profiles": {"p": {"speeds": speeds}}}


def test_the_papers_case(cli):
    answer = cli("mtbf", PAPER, "--json").json
    assert answer["kappa"] == pytest.approx(0.1992, abs=5e-5)
    assert answer["mtbf_hours"] * 3600 == pytest.approx(1488, abs=0.5)
    assert answer["human_mtbf_hours"] == pytest.approx(1.27e5, rel=0.005)
    allowed = [f"{r['type2']['estimate']:.1e}" for r in answer["requirements"] if not r["human"]]
    assert allowed == ["5.0e-04", "5.0e-05", "5.0e-06", "5.0e-07"]
    assert answer["dominant"]["speeds"] == "100-130"
    assert "independent" in cli("mtbf", PAPER).out


def test_frames_get_the_interval_of_their_episodes(cli):
    answer = cli("mtbf", PAPER, "--json").json
    assert answer["mtbf_hours"] / answer["lower_hours"] == pytest.approx(
        stats.chi2.ppf(0.95, 8) / 6
    )


def test_every_level_of_the_tree_multiplies_and_adds():
    apart = {"hardware": {"per_hour": 0.01}, "software": {"count": 4, "hours": 100}}
    town = {"probability": 1, "braking": 0.1, "steady": 0.3, "follower": 0.2}
    fast = {"probability": 0.5, "steady": 0.2, "follower": 0.1}
    refined = fast | {
        "lead_speeds": {"slow": 0.25, "fast": 0.75},
        "errors": {"type2": {"per_hour": 1, "durations": {"short": 0.9, "long": 0.1}}},
    }
    answer = run(
        {
            "errors": {"type2": apart, "type1": {"per_hour": 0.1}},
            "profiles": {
                "town": {"probability": 0.3, "speeds": {"0-50": town}},
                "road": {"probability": 0.7, "speeds": {"a": fast, "b": refined}},
            },
            "outcomes": [{"duration": "short", "lead_speed": "fast", "collision": 0.2}],
        }
    )
    harm = 1 - 0.9 * 0.75 * 0.8
    type2 = 0.3 * 0.4 * 0.05 + 0.35 * 0.2 * 0.05 + 0.35 * 0.2 * harm
    assert answer["mtbf_hours"] == pytest.approx(1 / (type2 + 0.1 * (0.3 * 0.2 + 0.7 * 0.1)))
    assert (answer["dominant"]["speeds"], answer["dominant"]["type"]) == ("b", "type2")
    assert {each["source"] for each in answer["branches"]} == {"", "hardware", "software"}


def test_backwards_then_forwards_gives_the_target():
    allowed = run(one_range({"per_hour": 1}), targets=[500])["requirements"][0]["type2"]
    assert run(one_range({"per_hour": allowed["estimate"]}))["mtbf_hours"] == pytest.approx(500)


def test_no_error_gives_the_bound_and_not_infinity():
    answer = run(one_range({"count": 0, "hours": 100}))
    assert answer["is_bound"]
    assert answer["mtbf_hours"] == pytest.approx(100 / 2.9957 / 0.5, rel=1e-4)


def test_a_situation_never_seen_still_gives_a_finite_bound():
    answer = run(one_range({"count": 3, "hours": 1}, steady=0, samples={"type2": 10}))
    assert answer["is_bound"]
    rate, share = stats.chi2.ppf(0.95, 8) / 2, 1 - 0.05**0.1
    assert answer["mtbf_hours"] == pytest.approx(1 / (rate * share))


def test_the_interval_covers_a_sum_of_unequal_rates():
    random, covered = np.random.default_rng(0), 0
    rates, hours, dangers = (2.0, 0.3), (1.0, 20.0), (0.3, 0.1)
    for _ in range(400):
        speeds = {
            str(i): {
                "probability": 0.5,
                "steady": random.binomial(200, danger) / 200,
                "samples": {"type2": 200},
                "errors": {"type2": {"count": int(random.poisson(rate * time)), "hours": time}},
            }
            for i, (rate, time, danger) in enumerate(zip(rates, hours, dangers, strict=True))
        }
        answer = run({"profiles": {"p": {"speeds": speeds}}})
        covered += answer["lower_hours"] <= 2 / np.dot(rates, dangers) <= answer["upper_hours"]
    assert covered >= 0.9 * 400


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.640", "0.6", ["profiles.highway", "sum to 0.96", "100-130 0.6"]),
        ("probability: 1\n", "probability: 0.5\n", ["profiles sum to 0.5"]),
        ("0.279", "0.999", ["80-100", "more than 1"]),
        ("0.279", "-0.2", ["80-100.steady"]),
        ("0.279", ".nan", ["80-100.steady"]),
        ("steady: 0.152", "stedy: 0.152", ["stedy", "no such key"]),
        (", seconds: 5040", "", ["errors.type2", "hours or seconds"]),
        ("episodes: 3", "episodes: 30", ["episodes"]),
        ("type2:", "type1:", ["needs follower"]),
        ("5040}", "5040, durations: {a: 0.5}}", ["durations sum to 0.5"]),
        ("profiles:", "outcomes: [{duration: x, collision: 0}]\nprofiles:", ["no branch has"]),
    ],
)
def test_a_wrong_model_is_named(cli, old, new, words):
    Path("model.yaml").write_text(PAPER.read_text("utf-8").replace(old, new), "utf-8")
    assert cli("mtbf", "model.yaml").refused("model.yaml", *words)


def test_a_model_without_errors_runs_backwards_only(cli):
    content = yaml.safe_load(PAPER.read_text("utf-8"))
    Path("model.yaml").write_text(yaml.safe_dump({"profiles": content["profiles"]}), "utf-8")
    assert cli("mtbf", "model.yaml", "--json").json["mtbf_hours"] is None
    assert "5.0e-05" in cli("mtbf", "model.yaml").out
