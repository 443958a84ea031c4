import math

import numpy as np
import pytest

from closecall.core.frames import Footprints, ObjectClass
from closecall.core.measures import COLUMN
from closecall.metrics import Assessor
from closecall.metrics.explain import explain
from closecall.metrics.neighbours import find_neighbours

import oracle
from helpers import BEHAVIOUR, assess, believed, box, measures, settings

EGO = box(speed=10)
L_WALL = [-30 + 3j, 22 + 3j, 22 - 5j, 23 - 5j, 23 + 4j, -30 + 4j]


def standing(points, heading=0.0):
    """The box round points of the world, and their outline."""
    own = np.array(points, complex) * np.exp(-1j * heading)
    own = np.column_stack([own.real, own.imag])
    middle, size = (own.min(axis=0) + own.max(axis=0)) / 2, np.ptp(own, axis=0)
    centre = complex(*middle) * np.exp(1j * heading)
    state = box(centre.real, centre.imag, heading, length=size[0], width=size[1])
    return state, Footprints(np.array([[0, len(own)]]), own - middle)


def of(ego, points, heading=0.0, **values):
    state, outlines = standing(points, heading)
    return measures(ego, state, outlines=outlines, kinds=[ObjectClass.UNKNOWN], **values)


@pytest.mark.parametrize("heading", [0, 0.7, 3])
@pytest.mark.parametrize("points", [L_WALL, L_WALL[::-1], [22 + 0.5j], [22 - 9j, 22 + 9j]])
@pytest.mark.parametrize("risk", [True, False])
def test_the_gap_runs_to_the_part_in_the_lane(points, heading, risk):
    found = of(EGO, points, heading, risk__enabled=risk)
    assert (found["ttc"], found["thw"], found["btn"]) == pytest.approx((2, 2, 100 / 40 / 9.82))
    assert not risk or found["wttc"] == pytest.approx(2)


def test_the_lead_and_the_explanation_use_the_outline():
    state, outlines = standing(L_WALL)
    tracked = believed(EGO, state, outlines=outlines)
    assert find_neighbours(tracked.scenes, tracked.doubt, settings()).lead[0, 0] == 20
    escape = explain(tracked, 0, 0, Assessor(settings(), BEHAVIOUR).setup).escape
    assert 18 < escape[-1, 0] < 20  # it brakes, and stops just short of the wall
    assert not escape[:, 1].any()


@pytest.mark.parametrize("side", [1, -1])
def test_a_guard_rail_is_a_threat_only_to_an_ego_that_leaves_the_bend(side):
    arc = np.exp(1j * np.linspace(-0.3, 1.2, 150))
    rail = 40j - 1j * np.concatenate([42.5 * arc, 42.8 * arc[::-1]])
    rail = rail.real + 1j * side * rail.imag
    found = of(box(speed=10, yaw=side * 10 / 40), rail)
    assert (found["ttc"], found["btn"], found["risk"]) == (math.inf, 0, 0)
    gap = math.sqrt(42.5**2 - 41**2) - 2
    assert of(EGO, rail)["ttc"] == pytest.approx(gap / 10, abs=1e-3)


def test_a_straight_wall_across_a_bend():
    # The outer front corner, 2 m ahead of a radius of 21, reaches x = 15 first.
    found = of(box(speed=10, yaw=0.5), [15 - 50j, 15 + 50j])
    assert found["ttc"] == pytest.approx(
        2 * (math.asin(15 / math.hypot(21, 2)) - math.atan(2 / 21))
    )


def test_contact():
    assert of(EGO, [1.9 - 9j, 1.9 + 9j])["btn"] == 10
    assert of(EGO, [-9 - 9j, 9 - 9j, 9 + 9j, -9 + 9j])["risk"] == 1
    scraping = of(EGO, [-20 + 0.95j, 40 + 0.95j])
    assert (scraping["btn"], scraping["risk"]) == (0, 1)


def test_a_rectangle_gives_what_its_box_gives():
    random, threats = np.random.default_rng(0), 0
    outlines = Footprints(np.array([[0, 4]]), np.array([[2, 1], [-2, 1], [-2, -1], [2, -1.0]]))
    for _ in range(200):
        ego = box(speed=random.uniform(5, 25), a=random.normal())
        other = box(*random.uniform([7, -4, -1, 0, -3, -0.1], [40, 4, 1, 12, 1, 0.1]))
        expected = assess(ego, other).objects[0]
        assert assess(ego, other, outlines=outlines).objects[0] == pytest.approx(expected)
        threats += expected[COLUMN["btn"]] > 0
    assert threats > 30


@pytest.mark.slow
def test_concave_outlines_match_the_oracle():
    random, hits = np.random.default_rng(1), 0
    for _ in range(40):
        ego = box(speed=random.uniform(4, 14), yaw=random.normal(0, 0.15))
        centre = complex(random.uniform(14, 25), random.normal(0, 5))
        star = centre + random.uniform(0.3, 7, 7) * np.exp(2j * np.pi * np.arange(7) / 7)
        path, escapes = oracle.ego_paths(ego)

        def contact(path, star=star, centre=centre):
            for k in range(1, len(path)):
                for i in range(7):
                    part = star[i - 1], star[i], centre
                    swept = oracle.hull([p - path[j][0] for p in part for j in (k - 1, k)])
                    near = min(map(abs, swept)) < 12
                    if near and oracle.overlap(swept, oracle.corners(0, path[k][1], 4, 2)):
                        return k
            return None

        found, crash = of(ego, star, random.uniform(-3, 3)), contact(path)
        if crash is None:
            assert found["wttc"] == math.inf
            continue
        hits += 1
        assert crash - 1 <= found["wttc"] * 10 <= crash
        for name, ways in (("ttb", ["brake"]), ("tts", ["left", "right"])):
            free = (j for j in range(crash)[::-1] for w in ways if not contact(escapes[w, j]))
            assert found[name] == pytest.approx(next(free, 0) / 10)
    assert hits > 10
