import numpy as np
import pytest

from closecall.estimates.mtbf import evaluate, measure, parse_model

from helpers import Run, table, times, track


def shares(rows, **options):
    cells = Run(rows, **options).result.situations
    total = sum(time for cell, time in cells.items() if cell.situation == "driving")
    names = ("braking", "accelerating", "steady", "follower")
    return {n: sum(t for cell, t in cells.items() if cell.situation == n) / total for n in names}


def test_a_steady_lead_is_close_within_the_papers_ttc():
    # At 5 m/s closing and 2 m/s², 5 s cover 50 m. The gap falls from 100 m to 25 m.
    t = times(15)
    found = shares(table(track("ego", t, 0, 25), track("lead", t, 104, 20)))
    assert found == pytest.approx(dict.fromkeys(found, 0) | {"steady": 1 / 3}, abs=0.01)


@pytest.mark.parametrize(
    ("speed", "gain", "y", "expected"),
    [
        (26, -1, 0, "braking"),
        (15, 1, 0, "accelerating"),
        (26, 0, 0, None),
        (20, -1, 3.5, None),
    ],
)
def test_the_lead_is_classified(speed, gain, y, expected):
    t = times(2)
    lead = track("lead", t, 30, speed + gain * t, y).assign(acceleration=gain)
    found = shares(table(track("ego", t, 0, 25), lead))
    assert found == {name: float(name == expected) for name in found}


@pytest.mark.parametrize(("gap", "close"), [(19, 1), (21, 0)])
def test_a_follower_is_close_within_20_m_at_130_kmh(gap, close):
    t = times(2)
    rows = table(track("ego", t, 0, 130 / 3.6), track("behind", t, -4 - gap, 130 / 3.6))
    assert shares(rows)["follower"] == close


def blocks(dangers, kmh=100):
    for block, danger in enumerate(dangers):
        speed = kmh(block) if callable(kmh) else kmh
        yield 0, block, speed, "driving", 0, 300.0
        yield 0, block, speed, "steady", 90, 300 * danger


def test_the_interval_of_kappa_covers_when_situations_come_in_spells():
    random, covered = np.random.default_rng(0), 0
    for _ in range(300):
        model, _ = measure(list(blocks(random.beta(1, 4, 12))), [], [])
        kappa = evaluate(parse_model(model, ""))["kappas"]["type2"]
        covered += kappa["lower"] <= 0.2 <= kappa["upper"]
    assert 0.86 * 300 <= covered <= 0.97 * 300


def test_convergence_needs_enough_blocks_and_settled_speeds():
    dangers = np.random.default_rng(0).beta(4, 16, 40)

    def converged(rows):
        return measure(list(rows), [], [])[1]["convergence"]["converged"]

    assert converged(blocks(dangers))
    assert not converged(blocks(dangers[:5]))
    assert not converged(blocks(dangers, lambda block: 100 + block // 2))


def test_speeds_at_which_nothing_was_compared_get_no_rate():
    driving = list(blocks([0.2] * 4, lambda block: 40 if block else 110))
    model, evidence = measure(driving, list(blocks([0.2], 40)), [])
    assert list(model["profiles"]["recorded"]["speeds"]) == ["30-60"]
    assert evidence["covered"] == 0.75
