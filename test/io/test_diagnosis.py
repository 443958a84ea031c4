import shlex
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closecall.core.notes import Notes
from closecall.io.id_assignment import IdAssigner
from closecall.io.messages.objects import NO_ID
from closecall.simulate import Traffic

from families import CARLA, RADAR, egos, fill, lists
from helpers import CENTRED, messages, moved, settings, table, times, track, write_bag

T = times(4)
ROWS = moved(table(track("ego", T, 0, 20), track("1", T, 64, 10)), np.pi / 2)


def own_axes():
    items = lists(ROWS, CARLA)
    for _, _, message in items:
        fill(message.objects[0].twist.linear, (10, 0))
    return write_bag(Path("b"), items + egos(ROWS))


def compensated_radar():

    items = lists(ROWS, RADAR, "base_link", (Rotation.identity(), (0, 0, 0)))
    for _, _, message in items:
        fill(message.tracks[0].velocity, (10, 0))
    return write_bag(Path("b"), items + egos(ROWS))


def odometry(twist):
    items = egos(ROWS)
    for _, _, message in items:
        fill(message.twist.twist.linear, twist)
    return write_bag(Path("b"), items + lists(ROWS, CARLA))


def unstamped():
    items = messages(ROWS)
    for _, _, message in items:
        message.header.stamp.sec = message.header.stamp.nanosec = 0
    return write_bag(Path("b"), items)


def saved(rows):
    rows.to_csv("s.csv", index=False)
    return "s.csv"


FAULTS = {
    "input.velocity_axes=object": own_axes,
    "input.velocity=ground": compensated_radar,
    "input.ego_velocity=frame": lambda: odometry((0, 20)),
    "input.ego_velocity=ignore": lambda: odometry((0, 0)),
    "input.stamps=arrival": unstamped,
    "table.speed=speed [km/h]": lambda: saved(ROWS.assign(speed=3.6 * ROWS.speed)),
    "table.speed=speed [mph]": lambda: saved(ROWS.assign(speed=ROWS.speed / 0.44704)),
    "table.time=[ms]": lambda: saved(ROWS.assign(time=1000 * ROWS.time)),
}


@pytest.mark.parametrize("setting", FAULTS)
def test_the_setting_that_is_named_mends_the_input(cli, setting):
    path = FAULTS[setting]()
    assert shlex.quote(setting) in cli("info", path, *CENTRED).out
    assert shlex.quote(setting) in cli("analyze", path, *CENTRED).err
    mended = cli("analyze", path, *CENTRED, "--set", setting, "--json").json
    assert mended["warnings"] == []
    assert mended["worst"]["ttc"] == pytest.approx(2.0, rel=1e-3)


def test_rates_gaps_lag_and_frames(cli):
    items = [
        (n, at + 0.25 * (n == "/objects"), m) for n, at, m in messages(ROWS) if not 1 < at < 2.5
    ]
    (found,) = cli("info", write_bag(Path("b"), items), "--json").json["inputs"]
    wanted = {"rate": 10, "gaps": 1, "longest_step": 1.5, "stamp_lag": 0.25, "ego_disagreement": 0}
    assert {name: found["check"][name] for name in wanted} == pytest.approx(wanted)
    assert (found["check"]["fixed_frame"], found["check"]["clock_offset"]) == ("map", -0.25)


@pytest.mark.parametrize(
    ("lists", "odometry"), [(0.3, 0), (0.1, 0), (0, 0.2), (0.09, 0), (0.4, 0.4)]
)
def test_an_offset_of_the_clocks_is_warned_of_from_a_tenth_of_a_second(cli, lists, odometry):
    items = [(n, at + (lists if n == "/objects" else odometry), m) for n, at, m in messages(ROWS)]
    said = " ".join(cli("analyze", write_bag(Path("b"), items), "--json").json["warnings"])
    words = f"{abs(lists - odometry):.2f} s {'earlier' if lists > odometry else 'later'} than"
    assert (words in said) if abs(lists - odometry) >= 0.1 else not said


def test_sound_real_drives_get_no_warning(cli, data):
    found = cli("info", *data.glob("bags/kitti_*"), data / "kitti", "--json").json["inputs"]
    assert [each["warnings"] for each in found if each["warnings"]] == []


@pytest.mark.parametrize("with_speed", [True, False])
def test_the_plain_tracker_keeps_ids_in_noisy_traffic(with_speed):
    random, assigner, last = np.random.default_rng(0), IdAssigner(settings(), Notes()), {}
    switches = sightings = 0
    for scenes in Traffic(0, 40).run(60):
        truth = scenes.ids[:, 1].copy()
        scenes.ids[:] = NO_ID
        scenes.objects[:, :2] += random.normal(0, 0.2, (len(truth), 2))
        scenes.objects[:, 3] *= 1 if with_speed else np.nan
        seen = random.random(len(truth)) > 0.1
        named = assigner(scenes.keep_rows(seen))
        for true, given in zip(truth[seen].tolist(), named.ids[:, 0].tolist(), strict=True):
            switches, last[true] = switches + (last.get(true, given) != given), given
        sightings += seen.sum()
    assert switches < 0.005 * sightings
