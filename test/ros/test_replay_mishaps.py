"""Replays that end by themselves, and bags and graphs that are not as they should be."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from rosbags.highlevel import AnyReader
from rosbags.rosbag2 import Writer
from rosbags.rosbag2.metadata import parse_qos

from closecall.core.measures import RELEASED
from closecall.io.messages.builtin import builtin_types

from graph import PATIENCE
from helpers import CENTRED, blank, frames_of, kept, messages, scene_s, stored, write_bag

NODES = "threat", "recorder", "summarizer"
NEVER = {"sec": 0, "nsec": 0}


def profile(reliability, durability):
    rest = {"history": 1, "depth": 3, "liveliness": 1, "avoid_ros_namespace_conventions": False}
    rest |= dict.fromkeys(("deadline", "lifespan", "liveliness_lease_duration"), NEVER)
    return parse_qos([{"reliability": reliability, "durability": durability, **rest}])


def record_all(cli, name):
    """A drive as `ros2 bag record -a` has it while closecall runs."""
    write_bag(Path("drive"), messages(scene_s()))
    cli("analyze", "drive", "--bag-out", "own", "--store", "offline.db", *CENTRED)
    with AnyReader([Path("drive"), Path("own")]) as reader, Writer(name, version=8) as writer:
        copies = {
            each.topic: writer.add_connection(each.topic, each.msgtype, typestore=reader.typestore)
            for each in reader.connections
        }
        for connection, arrival, data in reader.messages():
            writer.write(copies[connection.topic], arrival, data)
        text = builtin_types().serialize_cdr(blank("std_msgs/msg/String"), "std_msgs/msg/String")
        for topic, offered in (("/map_name", profile(1, 1)), ("/status", profile(2, 2))):
            about = {"typestore": builtin_types(), "offered_qos_profiles": offered}
            writer.write(writer.add_connection(topic, "std_msgs/msg/String", **about), 0, text)


def ending(peer, nodes):
    return peer.until(lambda: (status := nodes.tend()) is not None and [status])[0]


@pytest.mark.parametrize(
    ("limit", "status"), [(0.5, 0), pytest.param(1.5, 1, marks=pytest.mark.jazzy)]
)
def test_a_bag_of_all_topics_is_checked_as_offline(launch, peer, cli, limit, status):
    record_all(cli, "0008")
    # The drive ends on a collision course, which breaks the first rule.
    Path("rules.yaml").write_text("no_collision: true\n" * status + f"min_ttc: {limit}\n")
    nodes = launch(
        *NODES, "replay", file="check.launch.xml", bag="0008", rules="rules.yaml", junit="j.xml"
    )
    assert ending(peer, nodes) == status
    assert nodes.processes["replay"].returncode == 3 * status

    result = json.loads(Path("closecall.result.json").read_text())
    offline = json.loads(cli("check", "0008", "--rules", "rules.yaml", *CENTRED, "--json").out)
    assert {key: result[key] for key in offline} == offline
    assert (result["finished"], result["frames"], result["km"]) == (True, 11, pytest.approx(0.02))
    assert ElementTree.parse("j.xml").getroot().get("failures") == str(status)
    assert "0.02 km" in Path(result["report"]).read_text()
    assert kept("live.db")["peaks"] == kept("offline.db")["peaks"]


def test_topics_are_played_as_they_were_offered_but_not_closecalls_own(launch, peer, cli):
    record_all(cli, "bag")
    launch("replay", file="replay.launch.xml", bag="bag")
    assert "the threat node in /closecall" in peer.status("replay", "waiting for").message

    def offered(topic):
        (each,) = peer.until(lambda: peer.node.get_publishers_info_by_topic(topic))
        return each.qos_profile.reliability.name, each.qos_profile.durability.name

    assert offered("/map_name") == ("RELIABLE", "TRANSIENT_LOCAL")
    assert offered("/status") == ("BEST_EFFORT", "VOLATILE")
    assert offered("/clock")
    own = "threats", "markers", "markers/details", "alert"
    assert not any(peer.node.count_publishers(f"/closecall/{n}") for n in own)


@pytest.mark.jazzy
def test_transforms_in_a_namespace_replay_as_they_analyse(data, cli, replay, peer):
    bag = data / "cases/scenes/namespaced_tf"
    replay("threat", bag=bag, rate=0, more="replay: {wait_for: threat}")
    offline = frames_of(cli, bag, *CENTRED)[list(RELEASED)].to_numpy()
    peer.until(lambda: peer.threats[-1].lists == len(offline))
    live = [[getattr(t.scene.measures, name) for name in RELEASED] for t in peer.assessed]
    assert np.array(live) == pytest.approx(offline, rel=1e-5)


def test_the_report_after_ctrl_c_covers_all(launch, peer):
    nodes = launch(*NODES)
    peer.offer()
    peer.status("summarizer")
    peer.status("recorder", "recording to")
    peer.send(scene_s())
    assert set(nodes.stop().values()) == {0}
    assert "0.02 km" in Path("live.report.html").read_text()


def test_a_wait_ends_by_naming_what_is_missing(launch, peer):
    write_bag(Path("bag"), messages(scene_s()))

    def refusal(patience):
        more = f"replay: {{patience: {patience}, wait_for: threat}}"
        nodes = launch("replay", file="replay.launch.xml", bag="bag", more=more)
        assert ending(peer, nodes) == 1
        return Path("replay.log").read_text().splitlines()[-1]

    assert "waited 0.6 s (see replay.patience) for the threat node in /closecall" in refusal(0.1)
    launch("threat", objects="/front")
    peer.state("no_objects")
    assert "to read /objects. It says: nothing on /front" in refusal(4)
    peer.offer(topics=["/objects"], wait=False)
    assert "the node peer to stop publishing /objects" in refusal(4)


def test_a_replay_does_not_join_an_earlier_launch(replay, launch, peer):
    write_bag(Path("bag"), messages(scene_s()))
    launch("threat")
    peer.state("no_objects")
    nodes = launch("threat", "replay", file="replay.launch.xml", bag="bag")
    peer.until(lambda: peer.node.count_publishers("/closecall/threats") == 2)
    peer.status("replay", "the recorder node")
    peer.idle(4)  # DDS can take a round of 3 s to show the replay a node that was there before
    nodes.start("recorder")
    assert "earlier launch" in peer.status("replay", "a second publisher").message
    assert not peer.assessed


def test_a_replay_that_is_refused_ends_the_launch_and_names_its_arguments(launch, peer):
    items = messages(scene_s())
    write_bag(Path("bag"), items + [("/rear", *rest) for name, *rest in items if "obj" in name])
    Path("closecall.result.json").write_text('{"passed": true, "finished": true}')
    nodes = launch("replay", "recorder", file="check.launch.xml", bag="bag")
    assert ending(peer, nodes) == 1
    assert nodes.processes["recorder"].wait(PATIENCE) == 0
    result = json.loads(Path("closecall.result.json").read_text())
    assert (result["passed"], result["finished"]) == (False, False)
    for said in (Path("replay.log").read_text(), *result["inputs"][0]["problems"]):
        assert "objects:=/rear" in said
        assert "--objects" not in said
    assert not Path("live.db").exists() or stored("live.db", "SELECT * FROM recordings") == []
