import numpy as np
import pytest

from closecall.simulate import Traffic

from helpers import Run, stored, table, times, track
from planted import plant, score


@pytest.mark.parametrize(("options", "error"), [({}, 0.1), ({"noise": 0.2, "rate": 20}, 0.2)])
@pytest.mark.slow
def test_what_was_planted_is_found_with_its_parameters(options, error):
    for name, (planted, found, pairs) in score([10, 11], 40, **options).items():
        assert planted >= 5
        assert len(pairs) >= 0.9 * max(planted, found), name
        truth, mined = np.array(pairs).transpose(1, 0, 2)
        assert np.median(mined / truth, axis=0) == pytest.approx(1, abs=error), name


@pytest.mark.slow
def test_nothing_depends_on_the_size_of_a_batch():
    batches = list(Traffic(2, 6).run(300)) + [each for each, _ in plant(0, 10)]
    whole = Run(batches).result
    assert len({each.category for each in whole.scenarios}) >= 2
    for size in (1, 333):
        cut = Run(batches, size).result
        assert (cut.scenarios, cut.situations) == (whole.scenarios, whole.situations)


def test_a_long_silence_and_a_clock_reset_lose_nothing():
    slots = [scenes for scenes, planted in plant(0, 30) if planted.kind == "lvd"][:3]
    late = type(slots[2])(**(vars(slots[2]) | {"stamp": slots[2].stamp + 10**18}))
    found = Run([slots[1], slots[0], late]).result.scenarios
    assert [each.category for each in found] == ["lvd"] * 3


def test_gaps_in_whole_metres_are_no_braking():
    t = times(120)
    ego, lead = track("ego", t, 0, 25), track("lead", t, 60, 25 + 0.4 * np.sin(t / 4))
    lead = lead.assign(x=ego.x + np.round(lead.x - ego.x)).drop(columns="speed")
    assert Run(table(ego, lead)).result.scenarios == []


def test_steady_braking_lands_in_the_store(cli):
    t = times(12)
    lead = track("lead", t, 60, 25 - 3 * np.clip(t - 5, 0, 2))
    table(track("ego", t, 0, 25), lead).to_csv("drive.csv", index=False)
    cli("analyze", "drive.csv", "--store", "s.db")
    query = "SELECT category, elapsed, lead_speed, speed_drop, duration FROM scenarios"
    assert stored("s.db", query) == [("lvd", 5, *map(pytest.approx, (25, 6, 2)))]
    assert cli("scenarios", "risk", "lvd", "s.db").refused("holds 1 scenarios", "more driving")
