import numpy as np
import pytest

from closecall.core.notes import Note

from helpers import Run, table, times, track

POSITIONS = ["time", "id", "x", "y"]


def circling(t):
    rows, angle = track("car", t), (8 * t + 0.5 * t**2) / 50
    rows["x"], rows["y"], rows["heading"] = (
        100 + 50 * np.sin(angle),
        50 * (1 - np.cos(angle)),
        angle,
    )
    rows["speed"] = 8 + t
    return table(track("ego", t, -500), rows)


@pytest.mark.parametrize("rate", [5, 10, 40])
@pytest.mark.parametrize("given", [[], ["heading"], ["speed"], ["heading", "speed"]])
def test_missing_values_follow_a_closed_form(given, rate):
    t = times(6, rate)
    found = Run(circling(t)[POSITIONS + given]).objects[t >= 2]
    t = t[t >= 2]
    assert found.speed.to_numpy() == pytest.approx(8 + t, abs=0.05)
    assert found.heading.to_numpy() == pytest.approx((8 * t + 0.5 * t**2) / 50, abs=0.01)
    assert found.acceleration.to_numpy() == pytest.approx(1, abs=0.3)
    assert found.yaw_rate.to_numpy() == pytest.approx((8 + t) / 50, abs=0.025)


def test_reported_values_are_left_alone_and_estimates_are_counted():
    rows = circling(times(3)).assign(acceleration=0.25)
    run = Run(rows)
    assert (run.objects.acceleration == 0.25).all()
    assert run.result.notes[Note.ACCELERATION_ESTIMATED] == 0
    assert run.result.notes[Note.YAW_RATE_ESTIMATED] == len(rows)


@pytest.mark.parametrize(
    ("given", "noise", "lag"),
    [(["speed"], 0, 0.3), ([], 0, 0.7), (["speed"], 0.2, 0.8), ([], 0.2, 1.4)],
)
def test_hard_braking_shows_within_the_documented_lag(given, noise, lag):
    t = times(9)
    rows = table(track("ego", t, -900), track("lead", t, 0, 30 - 6 * np.maximum(t - 5, 0)))
    rows[["x", "y", "speed"]] += np.random.default_rng(0).normal(0, noise, (len(rows), 3))
    run = Run(rows[POSITIONS + given])
    assert (run.objects.acceleration[t >= 5 + lag] < -0.75 * 6).all()
    assert not run.doubt[t >= 0.5].any()


def test_a_car_that_has_braked_to_a_stop_does_not_reverse():
    t = times(8)
    rows = table(track("ego", t), track("lead", t, 6, np.clip(24 - 8 * t, 0, 8)))
    rows["x"] += np.random.default_rng(0).normal(0, 0.15, len(rows))
    found = Run(rows[POSITIONS]).objects[t > 3]
    assert (found.speed * np.cos(found.heading)).min() > -1


def test_whole_metre_steps_at_rest_are_no_motion():
    t = times(20)
    lead = track("lead", t, 7)
    lead.loc[t > 15, "x"] -= 1
    assert Run(table(track("ego", t), lead)[POSITIONS]).worst("risk") == 0


def test_a_parked_box_that_drifts_as_it_leaves_the_view_is_still_parked():
    t = times(3)
    parked = track("parked", t, 24, 0, 2.9).assign(heading=-np.pi / 2, length=3.0)
    parked["y"] += 0.5 + np.random.default_rng(0).normal(0, 0.1, len(t))
    parked["speed"] = np.clip(6 * (t - 2.5), 0, None)
    assert Run(table(track("ego", t, 0, 8), parked)).worst("risk") == 0
