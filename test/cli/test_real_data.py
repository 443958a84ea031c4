import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("name", "frames", "km"),
    [("0001", 447, 0.33), ("0007", 800, 0.52), ("0010", 294, 0.42), ("0011", 373, 0.21)],
)
def test_kitti_bags(cli, data, name, frames, km):
    found = cli("analyze", data / f"bags/kitti_{name}", "--json").json
    assert found["frames"] == frames
    # Those distances are path lengths, 3 to 5 % over the integrated speed.
    assert found["km"] == pytest.approx(km, rel=0.06)
    assert found["worst"]["btn"] < 0.5
    use = cli("info", data / f"bags/kitti_{name}", "--json").json["inputs"][0]["use"]
    assert (use["frames"], use["egos"]) == (frames, ["/localization/kinematic_state"])


@pytest.mark.parametrize("folder", ["kitti/truth", "kitti/tracker", "argoverse2"])
def test_town_drives_without_a_collision_show_none(cli, data, folder):
    found = cli("analyze", data / folder, "--frames", "f.csv", "--json").json
    assert found["worst"]["btn"] < 0.5
    assert sum(found["set_aside"].values()) < 0.15 * found["sightings"]
    risk = pd.read_csv("f.csv").risk
    assert risk.median() < 0.01
    assert (risk > 0.5).mean() < 0.01


def test_i24_from_the_drives_to_an_estimate(cli, data):
    found = cli("analyze", data / "i24", "--store", "s.db", "--json").json
    assert (found["km"], found["hours"]) == pytest.approx((777, 8.8), rel=0.005)
    assert found["worst"]["btn"] < 1
    assert found["worst"]["risk"] < 1
    assert found["peaks"]["btn"]["critical_set_aside"] > 0
    answer = cli("evt", "s.db", "--json").json
    assert answer["peaks"] == found["peaks"]["btn"]["counted"]
    assert 0 < answer["return_period"]["lower"] < answer["return_period"]["estimate"]


def test_tables_without_an_ego(cli, data):
    tables = [*data.glob("ngsim/*.csv"), data / "openacc"]
    assert cli("analyze", *tables, "--ego", "all", "--json").json["km"] > 370


def test_a_bag_without_objects_says_what_it_lacks(cli, data):
    path = data / "bags/autoware_odometry_only"
    assert cli("analyze", path).refused("no object lists")
    assert "2130" in cli("info", path).out
