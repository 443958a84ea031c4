import math

import numpy as np
import pytest

from closecall.core.frames import ObjectClass
from closecall.core.measures import COLUMN
from closecall.metrics import Behaviour

import oracle
from crashes import IMPACT, TYPES, Crash
from helpers import Run, assess, box, measures


def model(along, across):
    names = ("offset", "slope", "spread", "growth")
    laws = [[{"speed": 40} | dict(zip(names, law, strict=True))] for law in (along, across)]
    return {"source": "test", "along": laws[0], "across": laws[1]}


WIDE = Behaviour(
    vehicle=model((0.1, 0.8, 0.6, 0.3), (0, 0.7, 0.05, 0.4)),
    cyclist=model((0, 0.5, 0.4, 0.2), (0, 0.5, 0.3, 0.5)),
    pedestrian=model((-0.1, 0, 0.4, 0), (0.05, 0, 0.3, 0)),
)
PAPER = {"risk__reactions": False}
SIZES = {"car": (4.5, 1.8), "bicycle": (1.8, 0.6), "pedestrian": (0.6, 0.6)}


def random_scene(random):
    """Objects aimed roughly at the ego's path, so that most scenes hold a threat."""
    heading, speed = random.uniform(-4, 4), random.choice([0, *random.uniform(1, 30, 5)])
    ego = box(*random.normal(0, 500, 2), heading, speed, random.normal(0, 2), random.normal(0, 0.1))
    objects, kinds = [], random.choice(["car", "car", "bicycle", "pedestrian"], 3).tolist()
    for kind in kinds:
        top = {"car": 30, "bicycle": 8, "pedestrian": 2}[kind]
        v, when = random.choice([0, *random.uniform(0.6, top, 4)]), random.uniform(0.6, 3)
        course = heading + random.choice([0, 0, math.pi, random.uniform(-3, 3)])
        z = complex(*ego[:2]) + when * (speed * np.exp(1j * heading) - v * np.exp(1j * course))
        z += complex(*random.normal(0, 2.5, 2))
        motion = random.normal(0, 1.5), random.normal(0, 0.15)
        objects.append(box(z.real, z.imag, course, v, *motion, *SIZES[kind]))
    return ego, objects, kinds


@pytest.mark.slow
def test_ttr_and_both_risks_match_the_oracle():
    random, partial = np.random.default_rng(7), 0
    for scene in range(70):
        grid = {0: 10, 1: 17}.get(scene, 4)  # 17 is more than one fan holds
        ego, objects, kinds = random_scene(random)
        codes = [ObjectClass[kind.upper()] for kind in kinds]
        threats = assess(ego, *objects, kinds=codes, behaviour=WIDE, risk__grid=grid, **PAPER)
        expected, dependent, independent = oracle.assess(ego, objects, kinds, WIDE, grid)
        for values, truth in zip(threats.objects, expected, strict=True):
            ours = dict(zip(COLUMN, values, strict=True))
            assert ours["risk"] == pytest.approx(truth["risk"], abs=1e-9)
            assert ours["ttr"] == pytest.approx(truth["ttr"])
            assert truth["first_step"] - 1 - 1e-9 <= ours["wttc"] * 10 <= truth["first_step"]
            assert pytest.approx((ours["ttb"], ours["tts"], ours["ttk"])) in truth["ways"]
        assert threats.frames[0, 0, 8:10] == pytest.approx([dependent, independent], abs=1e-9)
        partial += dependent < independent - 1e-3
    assert partial >= 10


def test_time_to_brake_and_steer_for_a_parked_car_have_closed_forms():
    for speed, gap in [(10, 22), (20, 45), (30, 87)]:
        found = measures(box(speed=speed), box(gap + 4), risk__step=0.01)
        assert found["wttc"] == pytest.approx(gap / speed)
        # At 30 m/s late braking would put the crash off past the horizon, which is no escape.
        assert found["ttb"] == pytest.approx((gap - speed**2 / 19.64) / speed, abs=0.011)
        # The outer front corner has to circle past the near corner of the parked car.
        radius = speed**2 / 7
        needed = math.sqrt((radius + 1) ** 2 + 2**2 - (radius - 1) ** 2) - 2
        assert found["tts"] == pytest.approx((gap - needed) / speed, abs=0.015)
        assert (found["ttk"], found["ttr"]) == (0, max(found["ttb"], found["tts"]))


def test_kick_down_escapes_a_car_from_behind():
    found = measures(
        box(speed=10), box(-14, speed=14), risk__grid=1, risk__step=0.01, behaviour=WIDE
    )
    # It closes at 4 + 0.1 t m/s, and full throttle gains on it by 2.9 m/s².
    t = np.arange(0, 3, 0.001)
    last = t[10 - 4 * t - 0.05 * t**2 > (4 + 0.1 * t) ** 2 / 5.8].max()
    assert found["ttk"] == pytest.approx(last, abs=0.011)


def test_risk_rises_monotonically_to_one_before_a_rear_end_crash():
    risks = [
        measures(box(speed=21), box(4 + gap, speed=10))["risk"] for gap in np.arange(60, 4, -0.55)
    ]
    assert (risks[0], risks[-1]) == (0, 1)
    assert (np.diff(risks) >= 0).all()


def test_passing_and_meeting_in_the_next_lane_stay_negligible():
    size = {"length": 4.5, "width": 1.8}
    for x in np.arange(-10, 90, 1.3):
        assert measures(box(speed=26, **size), box(x, 3.5, speed=13, **size))["risk"] < 0.03
        assert measures(box(speed=14, **size), box(x, 3.5, math.pi, 14, **size))["risk"] < 0.05


def test_side_by_side_is_near_the_papers_case():
    size = {"length": 4.5, "width": 1.8}
    found = measures(box(speed=14, **size), box(0, 3.5, 0, 14, 1, -0.1, **size))
    assert found["wttc"] == pytest.approx(1.0, abs=0.2)
    assert found["ttr"] == pytest.approx(0.8, abs=0.25)


def test_a_parked_car_stays_put_and_a_pedestrian_may_not():
    ego, small = box(speed=8), box(14, 1.6, -math.pi / 2, 0.3, length=0.6, width=0.6)
    assert measures(ego, box(14, 2.2, speed=0.3))["wttc"] == math.inf
    assert measures(ego, small, kinds=[ObjectClass.UNKNOWN])["risk"] == 0
    assert measures(ego, small, kinds=[ObjectClass.PEDESTRIAN])["risk"] > 0.05


def test_fast_small_objects_do_not_pass_through_between_steps():
    for x in np.arange(20, 28, 0.5):
        tiny = box(x, 0, math.pi, 40, length=0.3, width=0.3)
        found = measures(box(speed=40), tiny, kinds=[ObjectClass.MOTORCYCLE], risk__grid=1)
        assert found["wttc"] == pytest.approx((x - 2.15) / 80, abs=1e-3)


@pytest.mark.parametrize(("steepness", "expected"), [(0, 0.6), (1, oracle.weight(1.1))])
def test_the_weight_of_a_ttr(steepness, expected):
    found = measures(box(speed=10), box(20.6), risk__steepness=steepness)
    assert (found["ttr"], found["risk"]) == pytest.approx((1.1, expected))


def test_a_follower_that_can_stop_in_comfort_is_a_low_risk():
    rolling_up = box(), box(-4 - 12, speed=8)  # it needs 2.7 m/s²
    assert measures(*rolling_up, **PAPER)["risk"] > 0.5
    assert measures(*rolling_up)["risk"] < 0.15
    assert measures(*rolling_up)["ttr"] == measures(*rolling_up, **PAPER)["ttr"]
    too_fast, too_near = box(-4 - 20, speed=15), box(-4 - 2, speed=2.5)
    for follower in (too_fast, too_near):
        assert measures(box(), follower)["risk"] == measures(box(), follower, **PAPER)["risk"] > 0.5


def test_oncoming_traffic_is_a_low_risk_in_its_own_lane_only():
    ego = box(speed=5)
    drifting, wrong_way = box(28, 3, math.pi + 0.12, 12), box(28, 0, math.pi, 12)
    assert measures(ego, drifting, **PAPER)["risk"] > 0.4
    assert measures(ego, drifting)["risk"] < 0.15
    assert measures(ego, wrong_way)["risk"] == measures(ego, wrong_way, **PAPER)["risk"] > 0.4


def test_emergency_braking_does_not_hide_its_cause():
    just_enough = box(speed=16, a=-9), box(4 + 15)
    assert measures(*just_enough, **PAPER)["risk"] == 0
    assert measures(*just_enough)["risk"] > 0.5
    assert measures(box(speed=10, a=-3), box(4 + 18))["risk"] == 0


@pytest.mark.parametrize("kind", TYPES)
def test_reactions_hide_no_crash_a_second_before_it(kind):
    for seed in range(8):
        rows = Crash(kind, seed).through().query(f"time <= {IMPACT - 1}")
        assert Run(rows).frames.risk.max() >= min(Run(rows, **PAPER).frames.risk.max(), 0.51)
