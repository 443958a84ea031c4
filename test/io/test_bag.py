import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from closecall import pipeline, simulate
from closecall.core.frames import HEADING, LENGTH, WIDTH, ObjectClass, X, Y
from closecall.io import bag, open_input
from closecall.io.messages.autoware import PREDICTED, TRACKED

from helpers import (
    BEHAVIOUR,
    CENTRED,
    blank,
    drop_definitions,
    frames_of,
    messages,
    moved,
    odometry_message,
    read,
    scene_s,
    settings,
    table,
    times,
    track,
    write_bag,
)


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
@pytest.mark.parametrize("typename", [TRACKED, PREDICTED])
def test_a_bag_gives_the_numbers_of_its_table(cli, tmp_path, storage, typename):
    # Turned, so that a twist read in the wrong axes would show.
    rows = moved(scene_s(), math.pi / 2, 81_000, 49_000)
    rows.to_csv("s.csv", index=False)
    path = write_bag(tmp_path / "s", messages(rows, typename), storage)
    found = frames_of(cli, path, *CENTRED)
    assert (found.ttc[0], found.thw[0]) == pytest.approx((2.0, 1.0))
    pd.testing.assert_frame_equal(found, frames_of(cli, "s.csv"))
    bare = next(file for file in path.iterdir() if file.suffix != ".yaml")
    pd.testing.assert_frame_equal(found, frames_of(cli, bare, *CENTRED))


def test_the_default_ego_has_its_front_3_74_m_ahead_of_the_odometry(cli, tmp_path):
    rows = table(track("ego", times(1), 0, 20), track("lead", times(1), 25.74, 10))
    assert frames_of(cli, write_bag(tmp_path / "s", messages(rows))).ttc[0] == pytest.approx(2.0)


def test_a_bag_without_definitions_uses_the_built_in_ones(cli, tmp_path):
    path = write_bag(tmp_path / "s", messages(scene_s()), "sqlite3")
    drop_definitions(path)
    assert frames_of(cli, path, *CENTRED).ttc[0] == pytest.approx(2.0)


def test_the_built_in_layout_has_the_hash_of_a_real_bags(data):
    from closecall.io.messages.builtin import builtin_types

    text = (data / "bags/kitti_0001/metadata.yaml").read_text()
    assert builtin_types().hash_rihs01(TRACKED) in text


@pytest.mark.parametrize("lag", [-0.3, 0.0, 2.0])
@pytest.mark.parametrize("batch_bytes", [1, 1 << 22])
def test_the_ego_is_aligned_by_stamps_not_by_arrival(tmp_path, monkeypatch, lag, batch_bytes):
    monkeypatch.setattr(bag, "BATCH_BYTES", batch_bytes)
    t = times(2, 50) - 0.013 + 100
    angle = np.pi + 0.2 * (t - 101)  # crosses ±π
    ego = track("ego", t, 0, 20).assign(
        x=100 * np.sin(angle), y=-100 * np.cos(angle), heading=angle
    )
    items = [
        ("/odom", row.time, odometry_message(row)) for row in ego.assign(yaw_rate=0.2).itertuples()
    ]
    lists = messages(track("car", times(2) + 100))
    path = write_bag(tmp_path / "b", items + [(topic, at + lag, m) for topic, at, m in lists])
    found = np.concatenate([scenes.ego for scenes in read(path, ego__centre_offset=2)])
    angle = np.pi + 0.2 * (times(2) - 1)
    expected = np.exp(1j * angle) * (2 - 100j)
    assert found[:, X] + 1j * found[:, Y] == pytest.approx(expected, abs=1e-3)
    assert np.exp(1j * found[:, HEADING]) == pytest.approx(np.exp(1j * angle))


def test_frames_without_an_ego_are_counted_and_are_no_exposure(cli, tmp_path):
    rows = table(track("ego", times(10), 0, 20), track("lead", times(10), 50, 20))
    items = [item for item in messages(rows) if item[0] != "/odom" or not 3 < item[1] < 7]
    found = cli("analyze", write_bag(tmp_path / "b", items), "--json").json
    assert (found["frames"], found["notes"]["no_ego"]) == (66, 35)
    assert found["km"] == pytest.approx(0.128)


def test_short_runs_on_a_clock_that_resets_keep_their_own_ego(cli, tmp_path):
    first, second = messages(scene_s(1.5)), messages(moved(scene_s(1.5), 2.0, 300))
    path = write_bag(tmp_path / "b", first + [(topic, at + 2, m) for topic, at, m in second])
    assert frames_of(cli, path, *CENTRED).ttc.tolist() == pytest.approx([*(2 - times(1.5))] * 2)


def test_shapes_and_classes(tmp_path):
    t = times(0)
    items = messages(table(track("ego", t), *(track(name, t, 10) for name in "abcd")))
    cylinder, polygon, bridge, unsure = items[1][2].objects
    cylinder.shape.type, cylinder.shape.dimensions.x, cylinder.shape.dimensions.y = 1, 0.7, 0.0
    polygon.shape.type = 2
    pose = polygon.kinematics.pose_with_covariance.pose
    pose.orientation.z = pose.orientation.w = math.sqrt(0.5)
    for x, y in [(0, -1), (3, 0), (1, 0.5)]:
        polygon.shape.footprint.points.append(blank("geometry_msgs/msg/Point32"))
        polygon.shape.footprint.points[-1].x, polygon.shape.footprint.points[-1].y = x, y
    bridge.classification[0].label = 11
    label = type(unsure.classification[0])
    unsure.classification = [label(1, 0.2), label(7, 0.7), label(6, 0.1)]
    (scenes,) = read(write_bag(tmp_path / "b", items))
    expected = [[10, 0, 0.7, 0.7], [10.25, 1.5, 3, 1.5], [10, 0, 4, 2]]
    assert scenes.objects[:, [X, Y, LENGTH, WIDTH]] == pytest.approx(np.array(expected))
    assert scenes.kind.tolist() == [ObjectClass.CAR, ObjectClass.CAR, ObjectClass.PEDESTRIAN]


def test_an_acceleration_left_at_zero_is_estimated(cli, tmp_path):
    t = times(3)
    rows = table(track("ego", t, 0, 20), track("lead", t, 24 + 8, 24 - 4 * t))
    found = frames_of(cli, write_bag(tmp_path / "b", messages(rows)), *CENTRED)
    assert found.btn[10] == pytest.approx(400 / (2 * 30 + 100) / 9.82, rel=0.01)


def test_several_topics_give_the_flags_to_paste(cli, tmp_path):
    extra = [
        ("/predicted", at, m) for topic, at, m in messages(scene_s(), PREDICTED) if topic != "/odom"
    ]
    path = write_bag(tmp_path / "b", messages(scene_s()) + extra)
    assert cli("analyze", path).refused(path, "--objects /objects", "--objects /predicted")
    assert cli("analyze", path, "--objects", "/nope").refused("/nope", "--objects /predicted")
    for topic in ("/objects", "/predicted"):
        assert cli("analyze", path, "--objects", topic, "--store", "s.db").status == 0
    assert cli("info", "s.db", "--json").json["inputs"][0]["settings"][0]["recordings"] == 1


@pytest.mark.parametrize("value", [math.nan, math.inf, 1e300])
@pytest.mark.parametrize("topic", ["/objects", "/odom"])
def test_a_nan_is_refused_or_skipped_on_request(cli, tmp_path, topic, value):
    items = messages(scene_s())
    message = next(m for name, at, m in items if name == topic and at == 0.5)
    holder = (
        message.twist if topic == "/odom" else message.objects[0].kinematics.twist_with_covariance
    )
    holder.twist.linear.x = value
    path = write_bag(tmp_path / "b", items)
    assert cli("analyze", path).refused(
        path, topic, "twist.linear.x", "0.5 s", "input.invalid=skip"
    )
    found = cli("analyze", path, "--set", "input.invalid=skip", *CENTRED, "--json").json
    assert found["notes"]["invalid_ego" if topic == "/odom" else "invalid_object"] == 1
    assert found["worst"]["ttc"] == pytest.approx(1.0)


def test_bytes_of_another_layout_give_an_error_and_never_numbers(cli, tmp_path):
    def old_layout(topic, data):
        # The older TrackedObject has a padded byte between pose and twist.
        return data[:404] + b"\2" + bytes(7) + data[404:] if topic == "/objects" else data

    path = write_bag(tmp_path / "b", messages(scene_s()), change_bytes=old_layout)
    assert cli("analyze", path).refused(path, "does not match its type")
    assert cli("analyze", path, "--set", "input.invalid=skip").refused("none of its object lists")


def test_clocks_that_do_not_meet_are_refused(cli, tmp_path):
    items = messages(scene_s())
    for topic, _, message in items:
        message.header.stamp.sec += 1000 * (topic == "/odom")
    assert cli("analyze", write_bag(tmp_path / "b", items)).refused("one clock")


def test_frames_that_do_not_match_are_refused(cli, tmp_path):
    items = messages(scene_s())
    for topic, _, message in items:
        message.header.frame_id = "odom" if topic == "/odom" else "map"
    assert cli("analyze", write_bag(tmp_path / "b", items)).refused("'map'", "'odom'", "/tf")


@pytest.mark.slow
def test_memory_does_not_grow_with_the_bag(tmp_path, monkeypatch):
    monkeypatch.setattr(bag, "BATCH_BYTES", 4 << 20)  # so that a short bag has many batches

    def peak_bytes(seconds):
        path = tmp_path / str(seconds)
        simulate.write_bag(path, simulate.Traffic(0, 16).run(seconds))
        (recording,) = open_input(path, settings()).recordings(None)
        tracemalloc.start()
        # Peaks this close soon fill the fixed number of clips.
        pipeline.analyze(recording, settings(peaks__separation=0.5), BEHAVIOUR)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    peak_bytes(1)
    # The clips and the miner's window are of a fixed size, but take some minutes to fill.
    assert peak_bytes(2000) < 1.2 * peak_bytes(500)


def test_a_batch_is_bounded_by_its_objects_too(tmp_path, monkeypatch):
    simulate.write_bag(tmp_path / "bag", simulate.Traffic(0, 20).run(100))
    monkeypatch.setattr(bag, "BATCH_ROWS", 500)
    sizes = [len(scenes.objects) for scenes in read(tmp_path / "bag")]
    assert sum(sizes) == 20_000
    assert max(sizes[1:]) <= 550
