import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

from closecall.core.frames import HEADING, LENGTH, SPEED, WIDTH, ObjectClass, X, Y
from closecall.io import bag

from families import (
    AUTOWARE,
    CAMERA,
    CARLA,
    FAMILIES,
    IKA,
    ON_BOARD,
    OWN,
    OWN_CONFIG,
    OWN_FILES,
    RADAR,
    SLANTED,
    UPSIDE_DOWN,
    VISION,
    egos,
    fill,
    lists,
    scene,
    store_for,
    transform,
)  # fmt: skip
from helpers import (
    CENTRED,
    ROOT,
    blank,
    drop_definitions,
    frames_of,
    messages,
    moved,
    read,
    scene_s,
    table,
    times,
    track,
    write_bag,
)  # fmt: skip

ROWS = moved(scene(), 1.9, 81_000, -49_000)


def same(cli, items, *flags, rows=ROWS, store=None, form=lambda path: path, tolerance=1e-6):
    """Analyse messages, and hold them against the plain table."""
    rows.to_csv("s.csv", index=False)
    wanted = frames_of(cli, "s.csv")
    found = frames_of(cli, form(write_bag(Path("b"), items, "sqlite3", store)), *CENTRED, *flags)
    assert wanted.btn.max() > 1
    pd.testing.assert_frame_equal(found, wanted, rtol=tolerance, atol=tolerance, check_dtype=False)


def as_reported(typename):
    """The table that holds what a family can say."""
    rows = ROWS.copy()
    rows.loc[rows.id != "ego", ["speed"] * (typename == VISION) + ["yaw_rate"]] = np.nan
    return rows


@pytest.mark.parametrize("frame", ["map", "base_link"])
@pytest.mark.parametrize("typename", FAMILIES)
@pytest.mark.slow
def test_every_family_gives_the_numbers_of_the_table(cli, typename, frame):
    form = drop_definitions if frame == "map" else lambda path: path
    frame = "base_link" if typename == RADAR else frame
    items = lists(ROWS, typename, frame, ON_BOARD if frame != "map" else None) + egos(ROWS)
    same(cli, items, rows=as_reported(typename), form=form)


@pytest.mark.parametrize("defined", [True, False])
@pytest.mark.parametrize("typename", [CARLA, VISION])
def test_foxys_wire_forms(cli, typename, defined):
    store = store_for(typename, older=True)
    items = lists(ROWS, typename, store=store) + egos(ROWS)
    form = (lambda path: path) if defined else drop_definitions
    same(cli, items, rows=as_reported(typename), store=store, form=form)


@pytest.mark.parametrize("count", range(1, 9))
@pytest.mark.parametrize("pair", [AUTOWARE[0:4:3], AUTOWARE[3::-3]])
def test_one_generations_bytes_under_the_others_name_give_no_numbers(cli, tmp_path, pair, count):
    t = times(0.3)
    rows = table(track("ego", t, 0, 20), *(track(f"{i}", t, 24 + 9 * i, 10) for i in range(count)))
    path = drop_definitions(write_bag(tmp_path / "b", messages(rows, pair[0]), "sqlite3"))
    with closing(sqlite3.connect(path / "b.db3")) as db, db:
        db.execute("UPDATE topics SET type = ? WHERE type = ?", pair[::-1])
    assert cli("analyze", path).refused("does not match its type")


@pytest.mark.parametrize(
    ("typename", "mounting"),
    [
        (RADAR, SLANTED),
        (RADAR, UPSIDE_DOWN),
        (IKA, SLANTED),
        (CARLA, CAMERA),
        (AUTOWARE[2], CAMERA),
    ],
)
@pytest.mark.parametrize("by", ["tf_static", "settings"])
@pytest.mark.slow
def test_a_sensors_frame(cli, typename, mounting, by):
    items, flags = lists(ROWS, typename, "/sensor", mounting) + egos(ROWS), []
    if by == "settings":
        place = [*mounting[1], *mounting[0].as_euler("xyz", degrees=True)]
        values = dict(zip(["x", "y", "z", "roll", "pitch", "yaw"], place, strict=True))
        flags = [f"--set=mounting.{k}={v}" for k, v in (values | {"frame": "sensor"}).items()]
    else:
        half = Rotation.from_euler("z", 0.3)
        kit = transform(0, "base_link", "kit", half, mounting[1])
        sensor = transform(0, "kit", "sensor", half.inv() * mounting[0], (0, 0, 0))
        items += [("/tf_static", 0.0, kit), ("/tf_static", 1.0, sensor)]
    same(cli, items, *flags, rows=as_reported(typename))


def test_a_frame_with_no_transform_is_refused(cli, tmp_path):
    path = write_bag(tmp_path / "b", lists(ROWS, RADAR, "radar", SLANTED) + egos(ROWS))
    assert cli("analyze", path).refused("'radar'", "mounting.frame=radar")
    assert cli("analyze", path, "--set", "mounting.x=3").refused("frame too")


@pytest.mark.parametrize("batch_bytes", [1, 1 << 22])
def test_objects_in_the_map_and_odometry_in_odom(cli, monkeypatch, batch_bytes):
    monkeypatch.setattr(bag, "BATCH_BYTES", batch_bytes)
    items = egos(scene())
    for _, _, message in items:
        message.header.frame_id = "odom"
    turn = Rotation.from_euler("z", 1.9)
    items += [("/tf", t, transform(t, "map", "odom", turn, (81_000, -49_000, 0))) for t in (0, 1)]
    same(cli, items + lists(ROWS, CARLA), rows=as_reported(CARLA))


@pytest.mark.parametrize("how", ["twist", "report", "ika", "tf"])
def test_every_source_of_the_ego(cli, how):
    rows = as_reported(IKA)
    if how == "tf":
        rows.loc[rows.id == "ego", ["speed", "yaw_rate"]] = np.nan
    items = lists(ROWS, IKA, *(["map"] if how == "ika" else ["base_link", ON_BOARD]))
    flags = ["--set", "ego.length=9", "--set", "ego.centre_offset=3"] * (how == "ika")
    same(cli, items + egos(ROWS, how), *flags, rows=rows, tolerance=1e-4)


def test_a_pose_is_preferred_to_tf_and_tf_to_a_twist(cli, tmp_path):
    items = lists(ROWS, IKA, "base_link", ON_BOARD)
    assert cli("analyze", write_bag(tmp_path / "none", items)).refused("no state of the ego")
    for how, note in (("twist", "ego_reckoned"), ("tf", "ego_from_tf"), ("odometry", None)):
        items += [(f"/{how}", at, message) for _, at, message in egos(ROWS, how)]
        notes = cli("analyze", write_bag(tmp_path / how, items), "--json").json["notes"]
        assert {"ego_reckoned", "ego_from_tf"} & notes.keys() == {note} - {None}
    assert "ego_from_tf" in cli("analyze", "odometry", "--odometry", "/tf", "--json").json["notes"]


@pytest.fixture
def own(tmp_path):
    (tmp_path / "acme_msgs/msg").mkdir(parents=True)
    for name, text in OWN_FILES.items():
        (tmp_path / f"acme_msgs/msg/{name}.msg").write_bytes(
            text.replace("\n", "\r\n").encode("utf-8-sig")
        )
    (tmp_path / "own.yaml").write_text(OWN_CONFIG)
    store = store_for(OWN)
    return lists(ROWS, OWN, "base_link", ON_BOARD, store) + egos(ROWS), store


@pytest.mark.parametrize("defined", [True, False])
def test_a_message_of_your_own_needs_no_code(cli, own, defined):
    flags = ["--config", "own.yaml"] + ["--set", "input.definitions=."] * (not defined)
    form = (lambda path: path) if defined else drop_definitions
    same(cli, own[0], *flags, rows=as_reported(OWN), store=own[1], form=form)
    assert cli("analyze", "b").refused(OWN, "message.*")
    assert defined or cli("analyze", "b", "--config", "own.yaml").refused("input.definitions")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("message.x=position.x", ["message.x", "targets has name, type, at"]),
        ("message.x=at", ["message.x", "not a number"]),
        ("message.x=at[2]", ["targets.at", "nan"]),
        ("message.x=at[0] + 1", ["message.x cannot be"]),
        ("message.id=yaw_deg", ["message.id"]),
        ("message.list=head", ["message.list"]),
        ("message.header=header", ["message.header", "none"]),
        ("message.header=none", ["mounting.frame"]),
        ("input.velocity_axes=auto", ["input.velocity_axes"]),
        ("input.kinds=7=boat", ["input.kinds", "pedestrian"]),
    ],
)
def test_a_wrong_field_is_named(cli, own, setting, words):
    path = write_bag(Path("b"), own[0], store=own[1])
    assert cli("analyze", path, "--config", "own.yaml", "--set", setting).refused(*words)


def test_speed_and_yaw_rate_from_a_message_of_your_own(cli):
    items = egos(ROWS, "report")
    for _, _, message in items:
        message.lateral_velocity, message.longitudinal_velocity = 72, 0
    named = {
        "type": items[0][2].__msgtype__,
        "speed": "lateral_velocity / 3.6",
        "yaw_rate": "heading_rate",
    }
    flags = [f"--set=motion.{name}={value}" for name, value in named.items()]
    items += lists(ROWS, IKA, "base_link", ON_BOARD)
    same(cli, items, *flags, rows=as_reported(IKA), tolerance=1e-4)


def test_carlas_shapes_and_its_ego_in_the_list(cli, tmp_path):
    rows = moved(scene_s().replace({"lead": "1"}), np.pi / 2)
    rows = table(rows, rows[rows.id == "ego"].assign(id="2"))
    odometry = egos(rows)
    for _, _, message in odometry:
        message.child_frame_id = "ego_vehicle"
    items = [
        (f"/carla/ego_vehicle/{'odometry' if 'odom' in n else 'objects'}", at, m)
        for n, at, m in lists(rows, CARLA) + odometry
    ]
    path = write_bag(tmp_path / "b", items)
    assert "0 for CARLA" in cli("analyze", path).err
    found = frames_of(cli, path, "--config", ROOT / "config/carla.yaml", "--set", "ego.length=4")
    assert (found.ttc[0], found.objects_set_aside[0]) == (pytest.approx(2.0), 1)

    t = times(0)
    ((_, _, message),) = items = lists(
        table(track("ego", t), *(track(n, t, 10) for n in "1234")), CARLA
    )
    sphere, cylinder, prism, outlined = message.objects
    sphere.shape.type, sphere.shape.dimensions = 2, np.array([0.4])
    cylinder.shape.type, cylinder.shape.dimensions = 3, np.array([1.8, 0.3])
    prism.shape.type, outlined.shape.dimensions = 5, np.zeros(0)
    for corner in ((0, -1), (3, 0), (1, 0.5)):
        for polygon in (prism.shape.polygon, outlined.polygon):
            polygon.points.append(blank("geometry_msgs/msg/Point32"))
            fill(polygon.points[-1], corner)
    (scenes,) = read(write_bag(tmp_path / "c", items + egos(track("ego", t))))
    wanted = [[10, 0, 0.8, 0.8], [10, 0, 0.6, 0.6], *[[11.5, -0.25, 3, 1.5]] * 2]
    assert scenes.objects[:, [X, Y, LENGTH, WIDTH]] == pytest.approx(np.array(wanted))
    assert [scenes.name(row) for row in range(4)] == list("1234")


def test_ikas_unset_values_and_traffic_lights(tmp_path):
    t = times(0)
    rows = table(track("ego", t), track("1", t, 10), track("2", t, 20))
    items = lists(rows, IKA)
    car, light = (each.state for each in items[0][2].objects)
    car.continuous_state_covariance = -np.eye(12).ravel()
    light.model_id, light.continuous_state = 20, np.zeros(3)
    (scenes,) = read(write_bag(tmp_path / "b", items + egos(rows)))
    assert scenes.kind.tolist() == [ObjectClass.CAR]
    assert np.isnan(scenes.objects[0, [SPEED, HEADING]]).all()
    assert scenes.objects[0, [X, LENGTH]].tolist() == [10, 4]


def test_autowares_own_detections(cli, data):
    outcome = cli("analyze", data / "bags/autoware_detections")
    found = cli("analyze", data / "bags/autoware_detections", "--json").json
    assert found["frames"] + found["notes"].get("no_ego", 0) == 36
    assert found["sightings"] == found["notes"]["id_assigned"] > 4000
    assert found["worst"]["btn"] < 0.01
    assert "plain tracker" in outcome.out


@pytest.mark.parametrize("typename", FAMILIES)
def test_corrupt_messages_are_skipped_or_read_and_never_crash(cli, tmp_path, typename):
    random = np.random.default_rng(0)

    def corrupt(topic, data):
        data = bytearray(data)
        for _ in range(random.integers(3) * (topic == "/objects")):
            # Where the data is not zero, as most of these messages is covariance.
            at = max(random.choice(np.flatnonzero(data)), 12)
            data[at : at + 2] = [b"\xff\x7f", b"\xf0\x7f", b"\0\0", random.bytes(2)][
                random.integers(4)
            ]
        return bytes(data)

    items = lists(ROWS, typename, "", ON_BOARD) * 12 + egos(ROWS)
    path = write_bag(tmp_path / "b", items, change_bytes=corrupt)
    outcome = cli(
        "analyze", path, "--set", "input.invalid=skip", "--set", "mounting.frame=s", "--json"
    )
    assert {"invalid_message", "invalid_object"} & outcome.json["notes"].keys()


def test_predicted_objects_with_the_fixed_arrays_of_2023(cli, tmp_path):
    store, rows = store_for(AUTOWARE[1], older=True), scene_s(0)
    items = messages(rows, AUTOWARE[1])
    motion = items[1][2].objects[0].kinematics
    motion.predicted_paths[0].path = motion.predicted_paths[0].path[:1] * 100
    motion.predicted_paths = motion.predicted_paths[:1] * 100
    path = drop_definitions(write_bag(tmp_path / "b", items, "sqlite3", store))
    assert frames_of(cli, path, *CENTRED).ttc[0] == pytest.approx(2.0)
