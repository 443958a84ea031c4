import math

import numpy as np
import pytest

from closecall.core.frames import ObjectClass

from helpers import box, measures


@pytest.mark.parametrize(
    ("gap", "ego", "lead", "a", "ttc", "btn", "paper_ttc", "paper_btn"),
    [
        (30, 25, 15, 0, 3.000, 0.1697, 3.000, 0.1697),
        (20, 20, 20, -4, 3.162, 0.2910, 3.162, 0.4073),
        (40, 20, 10, -5, 2.500, 0.4073, 2.472, 0.6365),
    ],
)
def test_reference_values(gap, ego, lead, a, ttc, btn, paper_ttc, paper_btn):
    scene = box(speed=ego), box(gap + 4, speed=lead, a=a)
    ours, paper = measures(*scene), measures(*scene, threat__stop_at_zero=False)
    assert (ours["ttc"], paper["ttc"]) == pytest.approx((ttc, paper_ttc), abs=5e-4)
    assert (ours["btn"], paper["btn"]) == pytest.approx((btn, paper_btn), abs=5e-5)
    assert ours["thw"] == pytest.approx(gap / ego)


def travelled(speed, a, t):
    t = np.minimum(t, -speed / a) if a < 0 else t
    return speed * t + a * t**2 / 2


def test_ttc_and_btn_match_brute_force():
    random, t = np.random.default_rng(1), np.arange(0, 120, 0.002)
    for _ in range(150):
        gap, ve, vl = random.uniform([1, 3, 0.6], [60, 35, 35])
        ae, al = random.uniform(-7, 2, 2)
        found = measures(box(speed=ve, a=ae), box(gap + 4, speed=vl, a=al))
        lead = gap + travelled(vl, al, t)
        hit = travelled(ve, ae, t) >= lead
        if hit.any():
            assert found["ttc"] == pytest.approx(t[hit.argmax()], abs=0.003)
        else:
            assert found["ttc"] > 119
        need = found["btn"] * 9.82
        if 0.3 < need < 98:
            assert (travelled(ve, -need * 1.01, t) < lead).all()
            assert (travelled(ve, -need * 0.99, t) > lead).any()
        elif need == 0:
            assert (ve * t < lead).all()


def test_a_faster_lead_has_only_a_headway():
    found = measures(box(speed=20), box(24, speed=30))
    assert (found["ttc"], found["btn"], found["thw"]) == (math.inf, 0, 1.0)


def test_an_ego_that_brakes_enough_still_has_a_btn():
    found = measures(box(speed=20, a=-5), box(24, speed=10))
    assert found["ttc"] == math.inf
    assert found["btn"] == pytest.approx(2.5 / 9.82)


@pytest.mark.parametrize("radius", [60, -60, 400])
def test_the_path_follows_the_curve(radius):
    ego, angle = box(speed=20, yaw=20 / radius), 34 / radius
    ahead = box(radius * math.sin(angle), radius * (1 - math.cos(angle)), angle, 10)
    # The inner corners meet first.
    gap = 34 - 2 * abs(radius) * math.atan(2 / (abs(radius) - 1))
    assert measures(ego, ahead)["ttc"] == pytest.approx(gap / 10)
    assert measures(ego, box(54, speed=0))["ttc"] == math.inf


def test_lateral_speed_decides_who_is_in_the_path():
    ego = box(speed=20)
    assert measures(ego, box(24, 3.5, speed=10))["ttc"] == math.inf
    cut_in = measures(ego, box(24, 3.5, speed=10, lateral=-1.5))
    assert (cut_in["ttc"], cut_in["thw"]) == (pytest.approx(2.0), math.inf)
    cut_out = measures(ego, box(24, 0, speed=10, lateral=1.5))
    assert (cut_out["btn"], cut_out["thw"]) == (0, pytest.approx(1.0))


def test_only_the_part_of_a_box_in_the_lane_makes_the_gap():
    # A square turned by 45° pokes 0.5 m of its lowest corner into the lane.
    square = box(30, 0.5 + math.sqrt(2), math.pi / 4, length=2, width=2)
    assert measures(box(speed=10), square)["ttc"] == pytest.approx((30 - 0.5 - 2) / 10)


@pytest.mark.parametrize("other", [box(30, 0, math.pi, 15), box(15, -10, math.pi / 2, 10)])
def test_oncoming_and_crossing_traffic_is_left_to_the_risk(other):
    found = measures(box(speed=15), other)
    assert (found["btn"], found["ttc"]) == (0, math.inf)
    assert found["risk"] > 0.5


def test_a_pedestrian_in_the_path_is_an_obstacle():
    walker = box(22.3, -2, math.pi / 2, 1.0, length=0.6, width=0.6)
    assert measures(box(speed=10), walker, kinds=[ObjectClass.PEDESTRIAN])["ttc"] == pytest.approx(
        2.0
    )


def test_flipped_headings_and_reversing_change_nothing():
    plain = measures(box(speed=5), box(14, speed=2, a=-1))
    flipped = measures(box(heading=math.pi, speed=-5), box(14, 0, math.pi, -2, a=1))
    assert flipped == pytest.approx(plain)


def test_contact():
    front = measures(box(speed=10), box(3.9, speed=5))
    assert (front["ttc"], front["btn"], front["risk"]) == (0, 10, 1)
    side = measures(box(speed=10), box(0.5, 1.9, speed=5))
    assert (side["btn"], side["risk"]) == (0, 1)
    assert measures(box(speed=10), box(-10, speed=20))["btn"] == 0
