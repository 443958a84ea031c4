"""What the launch files, the setup and the layout promise, as far as it shows without ROS."""

import fcntl
import json
import os
import re
import runpy
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from rosbags.highlevel import AnyReader

from closecall.core.errors import InputError, Option
from closecall.live.launching import CRASHED, LAUNCH, dead_ports_held, in_launch_terms
from closecall.live.senders import HOLD, Senders

from helpers import ROOT, scene_s

ENDINGS = runpy.run_path(str(ROOT / "launch/endings.launch.py"))
LIVE, STAYS, ENDS = {"respawn": "true"}, {"closecall_replay": "stays"}, {"closecall_replay": "ends"}


@pytest.mark.parametrize(
    ("node", "status", "arguments", "step"),
    [
        ("threat", -9, LIVE, "respawn"),
        ("threat", 0, LIVE, "respawn"),
        ("recorder", CRASHED, LIVE, "respawn"),
        ("recorder", 1, LIVE, "leave"),
        ("recorder", -9, {"respawn": "false"}, "leave"),
        ("replay", 0, STAYS, "leave"),
        ("replay", 1, STAYS, "fail"),
        ("threat", -9, STAYS, "fail"),
        ("replay", 0, ENDS, "end"),
        ("replay", 3, ENDS, "fail"),
        ("recorder", 0, ENDS, "fail"),
    ],
)
def test_a_launch_answers_the_end_of_a_node(node, status, arguments, step):
    assert ENDINGS["next_step"](node, status, arguments) == step
    assert ENDINGS["identity"]()[0] == LAUNCH


def test_every_text_stays_text_and_every_package_is_declared():
    declared = {each.text for each in ElementTree.parse(ROOT / "package.xml").getroot()}
    for file in ROOT.glob("launch/*.xml"):
        root = ElementTree.parse(file).getroot()
        texts = [each.get("value") for each in root.iter("param") if each.get("type") == "str"]
        assert all(each.endswith(" ") for each in texts), file
        packages = [node.get("pkg") for node in root.iter("node")]
        assert set(packages) <= declared
        # A package that is missing stops the launch, and would leave earlier nodes running.
        assert packages == sorted(packages, key=lambda name: name == "closecall_ros")
    code = "".join(file.read_text("utf-8") for file in ROOT.glob("src/closecall/ros/*.py"))
    assert {*re.findall(r"from (\w+)\.(?:msg|srv) import", code), "tf2_msgs"} <= declared


@pytest.mark.parametrize(
    ("option", "terms"),
    [
        (Option("--odometry", "/odom"), "odometry:=/odom"),
        (Option("--set", "plan.topic=/plan"), "`plan.topic: /plan` in the config"),
        (Option("--settings", "0a1b"), "summary.settings: 0a1b"),
    ],
)
def test_advice_is_given_in_a_launchs_terms(option, terms):
    error = InputError("there are two", "Choose ", option, ".", origin="a --objects b")
    assert in_launch_terms(error) == f"a --objects b: there are two. Choose {terms}."


@pytest.mark.parametrize("counted", [True, False], ids=["jazzy", "humble"])
def test_a_second_sender_is_told_from_a_successor(counted):
    listed = {"first"}
    senders = Senders(lambda: set(listed), 0.5)

    def hear(number, now):
        senders.hear(number if counted else None, now)
        return senders.are_several(now)

    assert not any(hear(n, n / 10) for n in (1, 2, 4, 5))  # a loss is no second sender
    listed.add("successor")  # the first was killed, and is still listed
    assert not any(hear(n, 3 + n / 10) for n in range(1, 10))
    listed.add("second")
    assert all(hear(number, 4 + n / 10) for n in range(30) for number in (500 + n, 10 + n))
    listed -= {"first", "second"}
    assert [hear(40 + n, 7 + n / 10) for n in range(round(10 * HOLD) + 2)][-1] is False


def test_the_locks_of_dead_ports_are_held_while_a_node_joins(tmp_path, monkeypatch):
    monkeypatch.setenv("ROS_DOMAIN_ID", "1")
    with (tmp_path / "fastrtps_port7661_el").open("w") as dead:
        with dead_ports_held(tmp_path), pytest.raises(BlockingIOError):
            fcntl.flock(dead, fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(dead, fcntl.LOCK_EX | fcntl.LOCK_NB)
        with dead_ports_held(tmp_path):  # one that is alive holds nothing up
            pass


@pytest.mark.parametrize(("folder", "words"), [("ws/src/cc", "not sourced"), ("cc", "workspace")])
def test_the_setup_says_what_it_lacks(tmp_path, folder, words):
    (tmp_path / folder / "scripts").mkdir(parents=True)
    script = shutil.copy(ROOT / "scripts/setup_ros.sh", tmp_path / folder / "scripts")
    done = subprocess.run(script, env={"PATH": os.defpath}, capture_output=True, text=True)
    assert (done.returncode, words in done.stderr) == (1, True)


def test_the_layout_shows_all_its_panels_and_names_what_a_bag_holds(cli, tmp_path):
    text = (ROOT / "config/closecall.layout.json").read_text("utf-8")
    layout = json.loads(text)
    assert set(re.findall(r'"(\w+!\w+)"', json.dumps(layout["layout"]))) == set(
        layout["configById"]
    )
    scene_s(2.5).to_csv("crash.csv", index=False)
    cli("analyze", "crash.csv", "--bag-out", "out")
    with AnyReader([tmp_path / "out"]) as bag:
        last = {c.topic: bag.deserialize(data, c.msgtype) for c, _, data in bag.messages()}
    paths = re.findall(r'"(/closecall/[\w.]+)"', text)
    assert len(paths) > 8
    for topic, *fields in (path.split(".") for path in paths):
        value = last[topic]
        for field in fields:
            value = getattr(value, field)
