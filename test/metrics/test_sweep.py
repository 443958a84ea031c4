"""TTC and BTN for the real body, in a turn."""

import cmath
import math

import numpy as np
import pandas as pd
import pytest

from closecall.core.frames import PathSource

from helpers import Run, box, measures, moved, table, times, track
from oracle import corners, overlap


def turning(speed, radius, offset, length=4.77, width=1.83):
    """An ego whose rear axle is at the origin, ``offset`` behind its centre."""
    yaw = speed / radius
    return box(offset, 0, 0, speed, 0, yaw, length, width, offset * yaw)


def body_at(ego, radius, time):
    turn = cmath.rect(1, ego[6] * time)
    return corners((ego[0] - 1j * radius) * turn + 1j * radius, ego[6] * time, *ego[7:])


def test_the_front_of_a_bus_swings_far_out():
    bus, radius = turning(4, 12, 3, 12, 2.5), 12
    corner = complex(9, -1.25) - 1j * radius
    assert abs(corner) - radius > 4
    for beyond, ttc in ((-0.01, 1.0 / (4 / 12)), (0.05, math.inf)):
        post = corner * cmath.rect(1 + beyond / abs(corner), 1.0) + 1j * radius
        found = measures(bus, box(post.real, post.imag, length=0.01, width=0.01))
        assert found["ttc"] == pytest.approx(ttc, abs=0.01)
        assert (found["btn"] > 0) == (ttc < 9)


def test_the_gap_matches_brute_force_in_turns():
    random, hits = np.random.default_rng(0), 0
    for _ in range(80):
        radius, length = random.choice([-1, 1]) * random.uniform(7, 60), random.uniform(4, 12)
        ego = turning(random.uniform(2, 8), radius, random.uniform(0, 0.3) * length, length, 2)
        ahead = random.uniform(length + 4, length + 4 + abs(radius) * 0.6)
        place = 1j * radius - 1j * (radius + random.normal(0, 3)) * cmath.rect(1, ahead / radius)
        other = box(place.real, place.imag, random.uniform(-3, 3), length=random.uniform(0.3, 6))
        shape, found = (
            corners(place, other[2], *other[7:]),
            measures(ego, other, risk__enabled=False),
        )
        quarter = math.pi / 2 / abs(ego[6])
        steps = np.linspace(0, min(found["ttc"] - 1e-4, quarter), 150)
        if overlap(shape, body_at(ego, radius, 0)) or (place - ego[0]).real < 0:
            continue
        assert not any(overlap(shape, body_at(ego, radius, t)) for t in steps)
        if found["ttc"] < math.inf:
            hits += 1
            assert overlap(shape, body_at(ego, radius, found["ttc"] + 1e-4))
            speed = math.hypot(ego[3], ego[4])
            assert found["btn"] == pytest.approx(speed / (2 * found["ttc"]) / 9.82)
    assert hits > 25


def test_a_lead_that_reverses_is_a_lead():
    found = measures(box(speed=5), box(20, speed=-3))
    assert (found["ttc"], found["btn"]) == pytest.approx((2, 25 / 32 / 9.82))
    assert measures(box(), box(10, speed=-3))["ttc"] == pytest.approx(2)
    # The ego stops after 2.5 m, and the lead comes on.
    assert measures(box(speed=5, a=-5), box(20, speed=-3))["ttc"] == pytest.approx(13.5 / 3)
    for oncoming in (box(20, 0, math.pi, 3), box(40, speed=-15)):
        assert measures(box(speed=5), oncoming)["ttc"] == math.inf


def cut_in(aside=3.2):
    t = times(2)
    return table(track("ego", t, 0, 20), track("cutter", t, 15, 15, np.where(t < 1, aside, 0)))


@pytest.mark.parametrize("dropped", [[], ["speed"], ["speed", "heading"]])
def test_a_simulators_change_of_lane_in_one_step_is_a_cut_in(dropped):
    run = Run(moved(cut_in(), 2.0, 300, -40).drop(columns=dropped))
    assert run.frames.ttc[10] == pytest.approx(1.2, abs=0.02)
    assert run.frames.btn[10] == pytest.approx(25 / 12 / 9.82, abs=0.01)
    assert run.frames.ttc[9] == math.inf


def test_the_ego_may_change_lanes_so_too():
    t = times(2)
    run = Run(table(track("ego", t, 0, 20, np.where(t < 1, 3.2, 0)), track("lead", t, 15, 15)))
    assert run.frames.ttc[10] == pytest.approx(1.2)
    assert not run.result.set_aside


def test_a_noisy_track_that_jumps_is_still_set_aside():
    rows = cut_in()
    rows[["x", "y"]] += np.random.default_rng(0).normal(0, 0.1, (len(rows), 2))
    assert Run(rows).result.set_aside["jump"]
    assert Run(cut_in(aside=7)).result.set_aside["jump"]


def corner_drive(yaw_rates, speed=5.0):
    t = times((len(yaw_rates) - 1) / 10)
    heading = np.append(0, np.cumsum((yaw_rates[1:] + yaw_rates[:-1]) / 20))
    steps = speed / 10 * np.exp(1j * (heading[1:] + heading[:-1]) / 2)
    z = np.append(0, steps.cumsum())
    columns = {"x": z.real, "y": z.imag, "heading": heading, "speed": speed, "yaw_rate": yaw_rates}
    return pd.DataFrame({"time": t, "id": "ego", **columns, "length": 4.0, "width": 2.0})


def test_a_car_parked_at_the_exit_of_a_turn_is_a_low_risk():
    ego = corner_drive(np.interp(times(8), [0, 2.3, 4], [0.5, 0.5, 0]))
    x, y = ego.iloc[40][["x", "y"]]
    parked = track("parked", times(8), x - 2.8, 0, y + 3).assign(heading=math.pi / 2)
    rows = table(ego, parked)
    paper, run = Run(rows, threat__path="arc"), Run(rows)
    assert paper.frames.risk[25:].max() > 0.3
    assert run.frames.risk[25:].max() == run.frames.btn[25:].max() == 0
    pd.testing.assert_frame_equal(Run(rows, batch=7).frames, run.frames)


def test_a_steady_turn_stays_an_arc():
    (step,) = Run(corner_drive(np.full(100, 0.5))).steps
    assert (step.tracked.scenes.ways() == PathSource.ARC).all()
