from pathlib import Path

import pytest

from closecall.settings import Settings, load_settings

from helpers import scene_s


def test_printed_settings_read_back(cli):
    Path("all.yaml").write_text(cli("settings", "--set", "ego.length=5.5").out)
    assert load_settings(Path("all.yaml")) == Settings(ego={"length": 5.5})


def test_a_ros_parameter_file_and_overrides(tmp_path):
    file = tmp_path / "ros.yaml"
    file.write_text(
        "/**:\n  ros__parameters:\n    ego: {length: 5, width: 2}\n    risk.behaviour: b.yaml"
    )
    found = load_settings(file, ["ego.width=2.2"])
    assert (found.ego.length, found.ego.width) == (5, 2.2)
    assert found.risk.behaviour == str(tmp_path / "b.yaml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ego: {lenght: 4}", ["ego.lenght", "Did you mean ego.length?"]),
        ("horizon: 4", ["Did you mean risk.horizon?"]),
        ("ego: {length: long}", ["ego.length", "'long'", "0.1 to 40 m"]),
        ("ego: {length: -1}", ["0.1 to 40 m"]),
        ("ego: {length: .nan}", ["ego.length"]),
        ("ego: {length: yes}", ["ego.length"]),
        ("ego: 4", ["no setting ego"]),
        ("input: {invalid: drop}", ["refuse or skip"]),
        ("risk: {max_time: 5}", ["max_time <= horizon"]),
        ("ego: {length: 4}\nego: {width: 2}", ["line 2", "twice"]),
        ("ego: [", ["not valid YAML"]),
        ("- 1", ["name: value"]),
    ],
)
def test_a_mistyped_setting_is_named(cli, text, words):
    Path("c.yaml").write_text(text)
    scene_s().to_csv("s.csv", index=False)
    assert cli("analyze", "s.csv", "--config", "c.yaml", "--store", "s.db").refused(
        "c.yaml", *words
    )
    assert not Path("s.db").exists()


def test_missing_files_and_values(cli):
    assert cli("settings", "--config", "gone.yaml").refused("gone.yaml")
    assert cli("settings", "--set", "ego.length").refused("no value")
    Path("b.yaml").write_text("vehicle: 1")
    assert cli("analyze", "s.csv", "--set", "risk.behaviour=b.yaml").refused("not a behaviour file")
