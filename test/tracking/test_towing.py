import numpy as np
import pandas as pd
import pytest

from closecall.core.frames import RejectReason

from helpers import Run, table, times, track

T = times(12)
RIGS = {"semi": (-1.8, 10.0, 6.5, 13.6), "drawbar": (-3.0, 5.5, 5.0, 6.0)}
"""The hitch on the ego; from there back to the trailer's axle and centre; its length."""
DRIVES = {"straight": (20, 0), "turn": (4, 1 / 12), "reversing": (-1.5, 0.01), "standing": (0, 0)}


def towed(rig, speed, curvature, kind="trailer"):
    """A tractor whose axle is 2 m behind its centre, and a trailer whose axle does not slip."""
    (hitch, axle, centre, length), rows = RIGS[rig], []
    place, heading, angle = 0j, 0.5, 0.5
    for step in range(1201):
        own, back, yaw = np.exp(1j * heading), np.exp(1j * angle), speed * curvature
        pull = (speed + 1j * yaw * (hitch + 2)) * own / back
        if step % 10 == 0:
            a, b = place + 2 * own, place + (hitch + 2) * own - centre * back
            rows.append((step / 100, "ego", a.real, a.imag, heading, speed, 6, 2.5, "truck"))
            rows.append((step / 100, "own", b.real, b.imag, angle, pull.real, length, 2.5, kind))
        place, heading = place + speed * own / 100, heading + yaw / 100
        angle += pull.imag / axle / 100
    return pd.DataFrame(rows, columns="time id x y heading speed length width class".split())  # noqa: SIM905


@pytest.mark.parametrize("rig", RIGS)
@pytest.mark.parametrize("drive", DRIVES)
@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.parametrize("dropped", [[], ["speed"]], ids=str)
def test_the_own_trailer_is_no_threat(rig, drive, noise, dropped):
    rows, random = towed(rig, *DRIVES[drive]), np.random.default_rng(2)
    size = noise * np.where(rows.id == "ego", 0.1, 1.0)[:, None] * [0.2, 0.2, 0.3, 0.02]
    rows[["x", "y", "speed", "heading"]] += random.normal(0, size)
    assert (Run(rows.drop(columns=dropped), batch=7).doubt == RejectReason.EGO_ITSELF).all()


def test_a_semi_trailer_needs_no_class():
    assert (Run(towed("semi", 4, 1 / 12, "truck")).doubt == RejectReason.EGO_ITSELF).all()


def lorry(gap, speed, kind):
    return track("lorry", T, -8 - gap, speed, kind=kind).assign(length=12.0)


@pytest.mark.parametrize(("gap", "kind"), [(0.5, "truck"), (2, "unknown"), (4, "trailer")])
def test_a_tailgater_counts(gap, kind):
    assert not Run(table(track("ego", T, 0, 20), lorry(gap, 20, kind))).doubt.any()


@pytest.mark.parametrize("kind", ["truck", "trailer"])
@pytest.mark.parametrize("closing", [1, 8])
@pytest.mark.parametrize("dropped", [[], ["speed"]], ids=str)
def test_a_lorry_that_sticks_in_the_rear_is_no_trailer(kind, closing, dropped):
    other = lorry(5 * closing - 1.2, np.where(T <= 5, 10 + closing, 10), kind)
    other.loc[T > 5, "id"] = "wreck"
    run = Run(table(track("ego", T, 0, 10), other).drop(columns=dropped))
    assert RejectReason.EGO_ITSELF not in run.doubt
    assert run.worst("risk") == 1


def test_reversing_into_a_parked_trailer_counts():
    run = Run(table(track("ego", T, 0, np.where(T > 2, -0.8, 0)), lorry(2, 0, "trailer")))
    assert not run.doubt[45:60].any()
