import cmath
import math

import numpy as np
import pytest

from closecall.core.frames import Footprints

from helpers import box, measures
from oracle import corners, overlap

CAR = {"length": 4.5, "width": 1.8}
NAMES = "ttc_2d", "drac", "stn"


def planar(*boxes, **options):
    found = measures(*boxes, risk__enabled=False, **options)
    return [found[name] for name in NAMES]


def test_a_right_angle_crossing_has_its_closed_form():
    found = planar(box(-20, 0, 0, 10, **CAR), box(0, -20, math.pi / 2, 10, **CAR))
    assert found[:2] == pytest.approx([1.685, 4.196], abs=5e-4)


@pytest.mark.parametrize("offset", [0, 0.5, -1.5])
def test_following_has_its_closed_form(offset):
    found = planar(box(speed=20), box(24, offset, speed=10))
    assert found == pytest.approx([2, 2.5, 2 * (2 - abs(offset)) / 2**2 / 7])
    assert planar(box(speed=10), box(-24, offset, speed=20)) == pytest.approx(found)


def test_drifting_abreast_needs_the_drift_stopped():
    found = planar(box(speed=20), box(0, 4, speed=20, lateral=-1))
    assert found == pytest.approx([2, 1 / (2 * 2), 1 / (2 * 2) / 7])


def test_no_threat_and_contact():
    assert planar(box(speed=20), box(24, speed=30)) == [math.inf, 0, 0]
    assert planar(box(speed=20), box(24, 2.1, math.pi, 20)) == [math.inf, 0, 0]
    assert planar(box(speed=20), box(24, speed=20)) == [math.inf, 0, 0]
    assert planar(box(speed=20), box(3.9, speed=10)) == [0, 100, 10]


def encounter(random):
    ego = box(speed=random.uniform(0, 25), lateral=0.0, **CAR)
    heading, speed, when = random.uniform(-3.2, 3.2), random.uniform(0.6, 20), random.uniform(1, 3)
    place = when * (ego[3] * (ego[3] > 0.5) - cmath.rect(speed, heading))
    place += complex(*random.normal(0, 2, 2))
    size = {"length": random.uniform(0.5, 12), "width": random.uniform(0.5, 2.5)}
    return ego, box(place.real, place.imag, heading, speed, **size)


def touches(ego, parts, velocity, steering, t):
    own = complex(ego[3] * t, steering * t * t / 2) - velocity * t
    return any(overlap(part, corners(own, 0, *ego[7:])) for part in parts)


def hold_against_brute_force(ego, parts, velocity, found):
    (ttc, drac, stn), times = found, np.arange(0, 6, 0.01)
    if ttc > 5:
        assert not any(touches(ego, parts, velocity, 0, t) for t in times[:490])
        return False
    assert touches(ego, parts, velocity, 0, ttc + 1e-6)
    if ttc < 0.3:
        return False
    assert not any(touches(ego, parts, velocity, 0, t) for t in times[times < ttc])
    closing = abs(velocity - ego[3])
    assert drac == pytest.approx(min(closing**2 / (2 * closing * ttc), 100))

    def clear(steering):
        return not any(touches(ego, parts, velocity, steering, t) for t in times)

    if 0.02 < stn < 10:
        assert clear(7 * stn * 1.01) or clear(-7 * stn * 1.01)
        assert not any(clear(7 * stn * share) for share in (-0.85, -0.4, 0.4, 0.85))
    return True


def test_boxes_match_brute_force():
    random, threats = np.random.default_rng(0), 0
    for _ in range(40):
        ego, other = encounter(random)
        parts = [corners(complex(*other[:2]), other[2], *other[7:])]
        velocity = cmath.rect(other[3], other[2])
        threats += hold_against_brute_force(ego, parts, velocity, planar(ego, other))
    assert threats > 20


def test_an_outline_is_steered_round_by_its_own_shape():
    ell = np.array([(20, -9), (20, 0.5), (21, 0.5), (21, -8), (40, -8), (40, -9)]) - [30, -4.25]
    outlines = Footprints(np.array([[0, 6]]), ell)
    found = planar(box(speed=10), box(30, -4.25, length=20, width=9.5), outlines=outlines)
    assert found[2] == pytest.approx(2 * 1.5 / 1.8**2 / 7)


def test_turning_and_moving_the_world_changes_no_measure():
    random = np.random.default_rng(1)
    for _ in range(60):
        boxes = np.array(encounter(random))
        boxes[0, 4:7] = random.normal(0, [0.2, 1, 0.1])
        turn, shift = random.uniform(-4, 4), complex(*random.normal(0, 1e4, 2))
        places, turned = (
            (boxes[:, 0] + 1j * boxes[:, 1]) * cmath.rect(1, turn) + shift,
            boxes.copy(),
        )
        turned[:, 0], turned[:, 1], turned[:, 2] = places.real, places.imag, boxes[:, 2] + turn
        assert measures(*turned) == pytest.approx(measures(*boxes), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("depth", [1e-4, -1e-4])
def test_the_slightest_graze_is_a_hit_at_any_heading(depth):
    random = np.random.default_rng(2)
    for _ in range(200):
        headings, speeds = random.uniform(-20, 20, 2), random.uniform(1, 40, 2)
        velocity = cmath.rect(speeds[1], headings[1]) - cmath.rect(speeds[0], headings[0])
        way = velocity / abs(velocity)
        widths = [max((c / way).imag for c in corners(0, each, 4.5, 1.8)) for each in headings]
        aside = random.choice([-1, 1]) * (sum(widths) - depth)
        place = way * complex(-random.uniform(10, 300), aside)
        ego = box(0, 0, headings[0], speeds[0], **CAR)
        other = box(place.real, place.imag, headings[1], speeds[1], **CAR)
        assert math.isfinite(planar(ego, other)[0]) == (depth > 0)
