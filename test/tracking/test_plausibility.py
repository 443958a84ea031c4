import numpy as np
import pandas as pd
import pytest

from closecall.core.frames import RejectReason
from closecall.core.notes import Note

from crashes import quadris_crash, with_noise
from helpers import Run, table, times, track

T = times(10)
EGO, LEAD = track("ego", T, 0, 25), track("lead", T, 60, 25)
FORMS = pytest.mark.parametrize("dropped", [[], ["heading"], ["heading", "speed"]], ids=str)


def harmless(run):
    return run.worst("btn") < 0.1 and run.worst("risk") < 0.05


def crashes(run):
    return run.worst("btn") >= 1 and run.worst("risk") == 1


@FORMS
@pytest.mark.parametrize("frames", [1, 2, 5])
@pytest.mark.parametrize("start", [0, 50, 96])
def test_a_ghost_is_set_aside(dropped, frames, start):
    ghost = track("ghost", T[start : start + frames], 25 * T[start] + 18)
    run = Run(table(EGO, LEAD, ghost).drop(columns=dropped))
    assert harmless(run)
    (peak,) = [peak for peak in run.peaks("btn", aside=True) if peak.value > 1] or [None]
    if not dropped:
        assert (peak.object_id, peak.set_aside) == ("ghost", "new_track")
    assert run.result.set_aside["new_track"] >= frames * (start > 0)


@FORMS
@pytest.mark.parametrize("frames", [1, 3, 30])
def test_a_jump_is_set_aside(dropped, frames):
    lead = LEAD.copy()
    lead.loc[50 : 49 + frames, "x"] -= 30
    run = Run(table(EGO, lead).drop(columns=dropped))
    assert harmless(run)
    assert run.result.set_aside["jump"] >= min(frames, 5)
    assert not run.doubt[-5:].any()


@pytest.mark.parametrize(
    ("dropped", "seconds"),
    [([], 0.3), ([], 2.5), (["heading"], 0.7), (["heading"], 2.5), (["heading", "speed"], 0.7)],
)
def test_an_interpolated_change_of_lead_is_set_aside(dropped, seconds):
    lead = LEAD.copy()
    lead["x"] -= 40 * np.clip((T - 4) / seconds, 0, 1)
    assert harmless(Run(table(EGO, lead).drop(columns=dropped)))


@pytest.mark.parametrize(
    ("column", "value"), [("speed", 0.0), ("acceleration", -60.0), ("length", 110.0)]
)
def test_a_spike_is_set_aside(column, value):
    lead = LEAD.assign(acceleration=0.0)
    lead.loc[50, column] = value
    run = Run(table(EGO, lead))
    assert harmless(run)
    assert np.flatnonzero(run.doubt).tolist() == [50]


def test_a_box_that_spins_into_the_lane_is_set_aside():
    beside = track("beside", T, 6, 25, 2.6)
    beside.loc[50, "heading"] = np.pi / 2
    assert Run(table(EGO, beside)).doubt[50] == RejectReason.JUMP


def test_a_speed_that_the_positions_deny_is_set_aside():
    run = Run(table(EGO, LEAD.assign(speed=17.0)))
    assert run.worst("btn") == 0
    assert run.peaks("btn", aside=True)[0].set_aside in ("speed_mismatch", "new_track")


def test_swapped_ids_lose_nothing():
    other = track("other", T, 20, 25, 3.5)
    swapped = table(EGO, LEAD, other)
    late = swapped.time >= 5
    swapped.loc[late, "id"] = swapped.id[late].replace({"lead": "other", "other": "lead"})
    run = Run(swapped)
    pd.testing.assert_frame_equal(run.frames, Run(table(EGO, LEAD, other)).frames, atol=1e-6)
    assert run.result.notes[Note.TRACK_RESUMED] == 2


def test_a_jump_of_the_ego_is_neither_peak_nor_exposure():
    ego = EGO.copy()
    ego.loc[50:52, "x"] += 57
    run = Run(table(ego, LEAD))
    assert harmless(run)
    assert run.result.set_aside["ego_state"] == 3
    assert run.result.exposure.seconds.sum() == pytest.approx(9.6)


def test_the_ego_in_its_own_list_is_no_threat():
    run = Run(table(EGO, EGO.assign(id="me", x=EGO.x + 0.4)))
    assert harmless(run)
    assert run.result.set_aside == {"ego_itself": len(T)}


def test_objects_that_share_an_id_are_set_aside():
    run = Run(table(EGO, LEAD, LEAD.assign(y=4.0)))
    assert (run.doubt == RejectReason.DUPLICATE_ID).all()


@FORMS
@pytest.mark.parametrize("fault", ["none", "new id", "outlier", "dropout"])
def test_a_crash_counts_whatever_the_tracker_does_just_before(dropped, fault):
    t = times(5)
    lead = track("lead", t, 4 + 5 * 6.9, 8)
    if fault == "new id":
        lead.loc[46:, "id"] = "renamed"
    elif fault == "outlier":
        lead.loc[45, "y"] = 9
    elif fault == "dropout":
        lead = lead.drop([44, 45, 46])
    assert crashes(Run(table(track("ego", t, 0, 15), lead).drop(columns=dropped)))


@FORMS
@pytest.mark.parametrize("noisy", [False, True])
@pytest.mark.parametrize("first_seen", [0, 3.2])
def test_a_sudden_cut_in_counts(dropped, noisy, first_seen):
    t = times(4)
    y = 1.75 * (1 + np.cos(np.pi * np.clip((t - 2.6) / 1.4, 0, 1)))
    other = track("cutter", t, 4 + 4 * 10, 15, y)
    other["heading"] = np.arctan2(np.gradient(y, t), 15)
    rows = table(track("ego", t, 0, 25), other[t >= first_seen])
    assert crashes(Run((with_noise(rows, 3) if noisy else rows).drop(columns=dropped)))


@FORMS
@pytest.mark.parametrize("noisy", [False, True])
def test_every_quadris_crash_counts(data, dropped, noisy):
    profiles = pd.read_csv(data / "quadris/Combined_incidents.csv").query("Type == 'Crash'")
    assert len(profiles) == 132
    missed = []
    for profile in profiles.itertuples():
        rows = quadris_crash(profile)
        rows = with_noise(rows, profile.Id) if noisy else rows
        rows.loc[rows.id != "ego", dropped] = np.nan
        if not crashes(Run(rows)):
            missed.append(profile.Id)
    assert missed == []
