"""A dangerous moment whose outcome was not seen counts, and ordinary driving gives none."""

import damage
import numpy as np
import pandas as pd
import pytest
from damage import scenes_of

from helpers import Run, assert_same_events, table, times, track

T = times(20)
IMPACT = 15.0


def crash(kind="car"):
    """At 20 m/s into something that stands, which stops the ego at once if it is a car."""
    ego = track("ego", T, 0, 20 * ((T <= IMPACT) | (kind != "car")))
    return table(ego, track("other", T, 304, 0, kind=kind)).assign(silent=False)


def silent(rows, start, stop=99):
    lost = rows.time.between(start, stop)
    return rows.assign(silent=lost)[~(lost & (rows.id != "ego"))]


def counting(rows, batch=10**9):
    result = Run([scenes_of(rows)], batch, risk__enabled=False).result
    return [each for each in result.events["collision"] if each.counts]


DAMAGED = {
    "while no object list came": lambda: silent(crash(), 10),
    "while no object list came, though they return": lambda: silent(crash(), 10, 18),
    "the object lists stop on a collision course": lambda: silent(crash("pedestrian"), 13.5),
    "the recording ends on a collision course, 1.0 s": lambda: crash().query("time <= 14"),
    "the ego lost 72 km/h in a gap of 4.0 s": lambda: crash().query(
        "id == 'ego' and not 12 < time < 16"
    ),
    "it touches the ego after 12.0 s": lambda: crash().query("not 6 < time < 18"),
    "it is lost on a collision course": lambda: crash("pedestrian").query(
        "id == 'ego' or time < 14"
    ),
    # As in a simulator without physics, where no jolt is to be expected.
    "the ego goes through its place": lambda: table(
        track("ego", T, 0, 20), track("lead", T[T < 14], 154, 10)
    ).assign(silent=False),
}


@pytest.mark.parametrize("reason", DAMAGED)
def test_each_kind_of_evidence_gives_one_event_that_spans_the_crash(reason):
    rows = DAMAGED[reason]()
    (event,) = counting(rows)
    assert event.status == "unresolved"
    assert reason.removesuffix(", though they return") in event.reason
    assert event.start / 1e9 <= IMPACT <= event.end / 1e9
    whole, single = (Run([scenes_of(rows)], n, risk__enabled=False).result for n in (10**9, 1))
    np.testing.assert_equal(*(each.events.pop("collision") for each in (whole, single)))
    assert_same_events(whole, single)


def test_a_contact_with_a_track_in_doubt_is_not_ruled_out():
    rows = table(track("ego", T, 0, 20), track("lead", T, 154, 10)).assign(silent=False)
    rows.loc[rows.id == "lead", "speed"] = 36
    assert [each.status for each in counting(rows)] == ["unresolved"]


@pytest.mark.parametrize(("goes_on", "statuses"), [(True, []), (False, ["unresolved"])])
def test_a_position_inside_the_ego_is_an_outlier_if_the_track_goes_on_elsewhere(goes_on, statuses):
    lead = track("lead", T, 30 - 27 * np.isclose(T, 10), 20)
    rows = table(track("ego", T, 0, 20), lead[(T < 10.05) | goes_on]).assign(silent=False)
    assert [each.status for each in counting(rows)] == statuses


@pytest.mark.parametrize(
    "spoil",
    [lambda r: r, lambda r: silent(r, 5, 9), lambda r: r.query("not 5 < time < 9")],
    ids=["ends", "silence", "gap"],
)
@pytest.mark.parametrize(
    ("speed", "lead", "gap"), [(30, 30, 15), (20, 17, 75), (0.6, 0, 12.6), (0, 0, 0.5)]
)
def test_following_closing_up_and_queuing_are_not_unresolved(spoil, speed, lead, gap):
    rows = table(track("ego", T, 0, speed), track("lead", T, 4 + gap, lead))
    assert not counting(spoil(rows.assign(silent=False)))


def test_a_gap_that_is_over_before_the_contact_hides_nothing():
    speed = np.clip(20 - 8 * (T - 13.6), 0, 20)
    rows = table(track("ego", T, 0, speed), track("lead", T, 304, 0)).assign(silent=False)
    assert not counting(rows.query("not 12.5 < time < 13.3"))


@pytest.mark.parametrize("rate", [10, 50])
@pytest.mark.parametrize("odometry", ["late", "filtered", "smoothed"])
def test_a_barrier_is_found_with_its_speed_if_the_odometry_lags(odometry, rate):
    t = times(12, 100)
    speed = pd.Series(np.clip(1 - (t - 6) / 0.1, 0, 1) * 30 / 3.6)
    rows = {
        "late": track("ego", t, 0, speed).assign(speed=speed.shift(70).bfill()),
        "filtered": track("ego", t, 0, speed).assign(speed=speed.ewm(alpha=0.01 / 0.7).mean()),
        "smoothed": track("ego", t, 0, speed.rolling(50, min_periods=1).mean()),
    }[odometry]
    (event,) = counting(rows.iloc[:: 100 // rate].assign(silent=False))
    assert event.stamp / 1e9 == pytest.approx(6, abs=0.15)
    assert event.values["impact_speed"] * 3.6 == pytest.approx(30, abs=2.5)


def test_positions_that_freeze_while_the_speed_goes_on_are_no_impact():
    rows = track("ego", T, 0, 10).assign(silent=False)
    assert not counting(rows.assign(x=rows.x.clip(upper=60).where(T < 9, rows.x)))


@pytest.mark.slow
@pytest.mark.parametrize("kind", damage.DAMAGES, ids=lambda kind: kind.__name__)
def test_no_one_kind_of_damage_hides_a_crash_with_physics(kind):
    cases = [damage.case(seed, [kind], 1, ["bounce"]) for seed in range(18)]
    left = [each for each in cases if not each.removed]
    assert len(left) > 9
    assert not [each for each in left if each.passed or not each.statuses]


@pytest.mark.slow
def test_no_crash_passes_for_lists_or_frames_that_stop():
    """With physics or without. The benchmark mixes all kinds, and counts what then passes."""
    kinds = damage.lists_stop, damage.gap_or_end, damage.late_start
    cases = [damage.case(seed, kinds) for seed in range(120)]
    left = [each for each in cases if not each.removed]
    assert len(left) > 60
    assert not [each for each in left if each.passed or not each.statuses]
