"""Nodes that die, a disk that fills, and second sources."""

import json
import os
import resource
import signal
import subprocess
import time
from collections import Counter
from pathlib import Path

import pytest
from autoware_perception_msgs.msg import TrackedObjects
from closecall_ros.msg import Threats
from closecall_ros.srv import Mark
from diagnostic_msgs.msg import DiagnosticStatus
from rosbags.highlevel import AnyReader
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

from closecall.io.messages.builtin import builtin_types

from families import SLANTED, egos, lists, transform
from graph import PATIENCE, values
from helpers import CENTRED, list_message, scene_s, stored, table, times, track
from launcher import installed

T = times(6)
CLOSING = table(track("ego", T, 0, 20), track("lead", T, 44, 15))
"""The gap is least, 10 m, in the last frame."""


def ready(launch, peer, **arguments):
    nodes = launch("threat", "recorder", **arguments)
    peer.offer()
    peer.status("recorder", "recording to")
    return nodes


def notes():
    rows = stored("live.db", "SELECT notes FROM recordings")
    return sum((Counter(json.loads(each)) for (each,) in rows), Counter())


def serialized(message):
    return bytes(builtin_types().serialize_cdr(message, message.__msgtype__))


def kill(nodes, name):
    nodes.processes[name].kill()
    nodes.processes[name].wait()


@pytest.mark.jazzy
def test_a_recorder_that_is_killed_comes_back_and_loses_nothing(launch, peer, cli):
    nodes = ready(launch, peer)
    peer.send(CLOSING[CLOSING.time <= 2])
    peer.until(lambda: stored("live.db", "SELECT frames FROM recordings") == [(21,)])
    kill(nodes, "recorder")
    peer.send(CLOSING[(CLOSING.time > 2) & (CLOSING.time <= 5)])
    assert nodes.tend() is None
    peer.send(CLOSING[CLOSING.time > 5])
    peer.status("recorder", frames="40", restart="1")
    assert nodes.stop() == {"threat": 0, "recorder": 0}

    assert cli("recordings", "live.db", "--json").json["km"] == pytest.approx(0.12)
    (peak,) = cli("peaks", "live.db", "--measure", "ttc", "--json").json["peaks"]
    assert peak["value"] == pytest.approx(2)
    assert not {"dropped", "recorder_down"} & notes().keys()


def test_a_threat_node_that_is_killed_comes_back_and_its_gap_is_counted(launch, peer, cli):
    nodes = ready(launch, peer)
    peer.send(CLOSING[CLOSING.time <= 2])
    peer.status("recorder", frames="21")
    kill(nodes, "threat")
    peer.send(CLOSING[(CLOSING.time > 2) & (CLOSING.time < 5)], answered=False)
    peer.idle(0.1)
    peer.threats.clear()
    assert nodes.tend() is None
    peer.until(lambda: peer.threats and not peer.threats[-1].lists)
    peer.offer()
    peer.send(CLOSING[CLOSING.time >= 5])
    peer.status("recorder", frames="32", threat_down="29", restart="1")
    assert "29 frames lost while the threat node was down" in Path("recorder.log").read_text()
    nodes.stop()
    assert (notes()["threat_down"], notes()["restart"]) == (29, 1)
    assert cli("recordings", "live.db", "--json").json["km"] == pytest.approx(0.06)


def test_a_store_that_cannot_grow_is_reported_and_nothing_is_lost(launch, peer):
    recorder = ready(launch, peer).processes["recorder"]
    usual = resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, (4096, usual[1]))
    peer.send(scene_s())
    status = peer.status("recorder", "Results wait in memory", frames="11")
    assert status.level == DiagnosticStatus.ERROR
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, usual)
    peer.status("recorder", "recording to", unsaved_s="0.0")
    peer.until(lambda: stored("live.db", "SELECT frames FROM recordings") == [(11,)])


def test_a_second_threat_node_is_not_mixed_into_the_recording(launch, peer):
    launch("threat", store="other.db")
    nodes = ready(launch, peer)
    peer.status("recorder", "a second threat node")
    peer.send(scene_s(), answered=False)
    peer.until(lambda: sum(each.lists == 11 for each in peer.threats) > 1)
    figures = values(peer.status("recorder", "a second threat node"))
    nodes.stop()
    ((frames,),) = stored("live.db", "SELECT frames FROM recordings")
    assert frames + notes()["dropped"] == 11 >= int(figures["frames"])


@pytest.mark.jazzy
def test_two_publishers_of_lists_are_named_and_not_mixed(launch, peer):
    nodes = ready(launch, peer, max_backlog=0, more="live: {stale_after: 60}")
    second = peer.node.create_publisher(TrackedObjects, "/objects", 10)
    peer.until(second.get_subscription_count)
    peer.idle(1)
    peer.send(CLOSING[CLOSING.time <= 1])  # a publisher that is idle does no harm
    ghost = table(track("ghost", T, 27, 20))
    for now, rows in CLOSING[(CLOSING.time > 1) & (CLOSING.time <= 2)].groupby("time"):
        second.publish(serialized(list_message(now + 0.05, ghost[ghost.time == now])))
        peer.send(rows, answered=False)
    peer.until(lambda: peer.threats[-1].lists == 31)
    assert peer.threats[-1].state == "bad_input"
    assert "peer and peer publish /objects" in peer.threats[-1].detail
    assert max(each.scene.measures.btn for each in peer.assessed) < 0.1
    peer.status("recorder", several_senders=str(31 - len(peer.assessed)))
    nodes.stop()
    assert stored("live.db", "SELECT frames FROM recordings") == [(len(peer.assessed),)]


def test_threats_played_from_a_bag_are_recorded(launch, peer, cli):
    CLOSING.to_csv("drive.csv", index=False)
    cli("analyze", "drive.csv", "--bag-out", "out", *CENTRED)
    nodes = launch("recorder")
    peer.status("recorder")
    player = peer.node.create_publisher(Threats, "/closecall/threats", 100)
    peer.until(lambda: player.get_subscription_count() == 2)
    peer.idle(1)
    with AnyReader([Path("out")]) as reader:
        for connection, _, data in reader.messages():
            if connection.topic == "/closecall/threats":
                player.publish(bytes(data))
    peer.status("recorder", frames="61")
    nodes.stop()
    assert cli("recordings", "live.db", "--json").json["km"] == pytest.approx(0.12)


def test_transforms_are_found_in_a_namespace_even_if_they_are_not_latched(launch, peer):
    launch("threat", max_backlog=0)
    for topic in ("/robot/tf", "/robot/tf_static"):
        peer.outlets[topic] = peer.node.create_publisher(TFMessage, topic, 100)
    peer.outlets["/objects"] = peer.node.create_publisher(TrackedObjects, "/objects", 100)
    peer.until(lambda: all(each.get_subscription_count() for each in peer.outlets.values()))
    peer.idle(1)
    rows = scene_s()
    peer.outlets["/robot/tf_static"].publish(serialized(transform(0, "base_link", "s", *SLANTED)))
    peer.idle(0.5)
    items = egos(rows, "tf") + lists(
        rows, "autoware_perception_msgs/msg/TrackedObjects", "s", SLANTED
    )
    for topic, _, message in sorted(items, key=lambda item: item[1]):
        peer.outlets[topic.replace("/tf", "/robot/tf")].publish(serialized(message))
    peer.until(lambda: peer.assessed and peer.assessed[-1].lists == 11)
    assert peer.assessed[-1].scene.measures.ttc == pytest.approx(1, rel=0.01)


def test_ctrl_c_at_any_moment_of_its_end_leaves_a_nodes_status(launch, peer):
    summarizer = launch("summarizer").processes["summarizer"]
    peer.status("summarizer")
    while summarizer.poll() is None:
        summarizer.send_signal(signal.SIGINT)
        time.sleep(0.002)
    assert summarizer.returncode == 0


def test_a_node_ends_when_its_launch_has_gone(peer, tmp_path):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as parent:
        node = subprocess.Popen(
            installed("closecall_ros") / "lib/closecall_ros/summarizer",
            env=os.environ | {"CLOSECALL_LAUNCH": f"{parent.pid} 0"},
            cwd=tmp_path,
        )
        try:
            peer.status("summarizer")
            assert node.poll() is None
            parent.communicate()
            assert node.wait(PATIENCE) == 0
        finally:
            node.kill()


@pytest.mark.jazzy
def test_a_call_and_a_message_mark_their_moments(launch, peer, cli):
    nodes = ready(launch, peer, more="live: {stale_after: 60}")
    sender = peer.node.create_publisher(String, "/closecall/mark", 10)
    assert not peer.call(Mark, "/closecall/mark", Mark.Request(note="too early")).success
    peer.send(CLOSING[CLOSING.time <= 2])
    assert "marked 2" in peer.call(Mark, "/closecall/mark", Mark.Request(note="späť")).message
    peer.send(CLOSING[CLOSING.time > 2])
    peer.until(sender.get_subscription_count)
    sender.publish(String(data="at the end"))
    peer.until(lambda: len(stored("live.db", "SELECT * FROM marks")) == 2)
    nodes.stop()
    marks = [e for e in cli("events", "live.db", "--json").json["events"] if e["kind"] == "mark"]
    assert [(each["time"], each["note"]) for each in marks] == [(2, "späť"), (6, "at the end")]
    assert stored("live.db", "SELECT frames FROM marks ORDER BY stamp") == [(51,), (51,)]
