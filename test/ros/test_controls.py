"""The recorder's services, and the nodes' parameters."""

import json
from pathlib import Path

import pytest
from closecall_ros.msg import RecorderState, Summary
from closecall_ros.srv import SetTags
from rcl_interfaces.srv import ListParameters
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from graph import words
from helpers import stored, table, times, track

T = times(8)
CALM = table(track("ego", T, 0, 20), track("lead", T, 60, 20))


@pytest.mark.jazzy
def test_a_pause_is_unobserved_and_new_tags_start_a_new_recording(launch, peer, cli):
    def command(name):
        return peer.call(Trigger, f"/closecall/recorder/{name}", Trigger.Request())

    def set_tags(tags):
        return peer.call(SetTags, "/closecall/recorder/set_tags", SetTags.Request(tags=tags))

    def drive(start, end):
        peer.send(CALM[(CALM.time > start) & (CALM.time <= end)])
        peer.idle(0.2)

    more = "live: {stale_after: 60}"
    nodes = launch("threat", "recorder", "overlay", tags="build=1,vehicle=van", more=more)
    states = peer.listen(RecorderState, "/closecall/recorder/state")
    pictures = peer.listen(MarkerArray, "/closecall/markers", 1)
    peer.offer()
    peer.status("recorder", "recording to")
    peer.until(lambda: "NOTHING TO RECORD" in words(pictures))
    drive(-1, 2)
    peer.until(lambda: "Recording" in words(pictures))
    assert command("pause").message.startswith("paused")
    drive(2, 3)
    peer.until(lambda: "RECORDING PAUSED" in words(pictures))
    assert command("resume").success
    drive(3, 4)
    assert "KEY=VALUE" in set_tags("route").message
    assert "build=2, route=a9" in set_tags("route=a9, build=2, vehicle=").message
    drive(4, 6)
    assert command("new_recording").success
    drive(6, 8)
    assert (states[-1].state, states[-1].tags) == (RecorderState.RECORDING, "build=2, route=a9")
    assert set(nodes.stop().values()) == {0}

    found = cli("recordings", "live.db", "--json").json["recordings"]
    later = {"build": "2", "route": "a9"}
    assert [each["tags"] for each in found] == [{"build": "1", "vehicle": "van"}, later, later]
    assert [each["km"] for each in found] == pytest.approx([0.058, 0.038, 0.038])
    ((account, notes), *_) = stored("live.db", "SELECT account, notes FROM recordings ORDER BY id")
    assert json.loads(account)["paused"][0] == pytest.approx([1.1, 22])
    assert json.loads(notes)["paused"] == 10
    assert "the recording was paused (0.022 km" in " ".join(cli("rate", "live.db").out.split())


def test_a_node_declares_what_it_uses_accepts_the_rest_and_heeds_qos_overrides(launch, peer):
    def declared(node):
        reply = peer.call(
            ListParameters, f"/closecall/{node}/list_parameters", ListParameters.Request()
        )
        return set(reply.result.names)

    more = """
        rss: {response_time: 1}
        qos_overrides:
          /objects: {subscription: {reliability: best_effort}}
          /closecall/threats.publisher.durability: transient_local
    """
    summaries = peer.listen(Summary, "/closecall/summary")
    launch("threat", "summarizer", more=more, parameters={"replay.rate": 2.0, "risk.grid": 9})
    peer.offer(wait=False)
    (reader,) = peer.until(lambda: peer.node.get_subscriptions_info_by_topic("/objects"))
    assert reader.qos_profile.reliability.name == "BEST_EFFORT"
    (writer,) = peer.node.get_publishers_info_by_topic("/closecall/threats")
    assert writer.qos_profile.durability.name == "TRANSIENT_LOCAL"

    assert {"risk.grid", "input.objects", "live.max_backlog"} <= (own := declared("threat"))
    assert not {name.split(".")[0] for name in own} & {"summary", "replay", "rss", "conflicts"}
    groups = {name.split(".")[0] for name in declared("summarizer") if "." in name}
    assert groups == {"summary", "live", "qos_overrides"}

    assert "KEY=VALUE" in peer.set("summarizer", {"summary.where": "van"}).reason
    assert not peer.set("summarizer", {"live.store": "other.db"}).successful
    assert not summaries
    assert peer.set("summarizer", {"summary.period": 1}).successful
    assert "no such store" in peer.until(lambda: summaries)[-1].problem


def test_a_launch_whose_nodes_refuse_their_settings_has_failed(launch, peer):
    wrong = {"qos_overrides./objects.subscription.reliability": "fast"}
    nodes = launch("threat", "summarizer", parameters=wrong)
    assert peer.until(nodes.tend) == 1
    assert "cannot be 'fast'. Allowed: reliable or best_effort" in Path("threat.log").read_text()
