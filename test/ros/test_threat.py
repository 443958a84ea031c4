import math
import signal

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.srv import DescribeParameters

from graph import PATIENCE, values
from helpers import scene_s, table, times, track


def later(rows, seconds):
    return rows.assign(time=rows.time + seconds)


@pytest.mark.jazzy
def test_best_effort_then_reliable_publishers_both_get_output(launch, peer):
    launch("threat")
    for start, reliable in ((0, False), (100, True), (200, False)):
        peer.offer(reliable)
        peer.threats.clear()
        peer.send(later(scene_s(), start))
        last = peer.assessed[-1]
        assert (last.state, last.header.stamp.sec) == ("ok", start + 1)
        assert last.scene.measures.ttc == pytest.approx(1.0)
        assert last.objects[last.scene.ttc_object].box.x == pytest.approx(34)


def test_missing_input_is_a_named_state_and_never_all_clear(launch, peer, tmp_path):
    launch("threat", objects="/objects", odometry="/odom")
    assert "/objects" in peer.state("no_objects").detail
    assert peer.status("threat", "nothing on /objects").level == DiagnosticStatus.ERROR
    assert "nothing on /objects" in (tmp_path / "threat.log").read_text()

    peer.offer(topics=["/objects"])
    peer.send(scene_s(0.2), answered=False)
    peer.until(lambda: any(t.state == "no_ego" for t in peer.threats))
    assert all(math.isnan(t.scene.measures.risk) and not t.assessed for t in peer.threats)

    peer.offer()
    peer.send(later(scene_s(), 10))
    assert peer.assessed[-1].state == "ok"
    stale = peer.state("stale")
    assert math.isnan(stale.scene.measures.ttc)
    assert "/objects" in stale.detail


def test_several_topics_are_listed_and_none_is_guessed(launch, peer):
    peer.offer(topics=["/odom", "/front", "/rear"], wait=False)
    launch("threat")
    assert "input.objects to one of /front, /rear" in peer.state("bad_input").detail


def test_overload_takes_the_newest_frame_and_counts_the_rest(launch, peer):
    threat = launch("threat").processes["threat"]
    peer.offer()
    t = times(3)
    rows = table(track("ego", t, 0, 20), track("lead", t, 40, 20))
    peer.send(rows[rows.time < 1])
    threat.send_signal(signal.SIGSTOP)
    peer.send(rows[rows.time >= 1], answered=False)
    peer.idle(0.3)
    threat.send_signal(signal.SIGCONT)
    peer.until(lambda: peer.assessed[-1].header.stamp.sec == 3)
    last = peer.assessed[-1]
    assert last.lists == 31 == len(peer.assessed) + last.dropped
    assert last.dropped > 0
    figures = values(peer.status("threat", dropped=str(last.dropped)))
    assert {"objects_hz", "odometry_hz"} <= figures.keys()


def test_a_nan_is_skipped_and_counted(launch, peer):
    launch("threat")
    peer.offer()
    rows = scene_s()
    rows.loc[(rows.id == "lead") & (rows.time == 1), "x"] = math.nan
    peer.send(rows)
    assert peer.assessed[-1].state == "bad_input"
    assert peer.status("threat", invalid_object="1")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"max_backlog": -1}, ["live.max_backlog", "0 to 100"]),
        ({"more": "risk: {horizont: 3}"}, ["risk.horizont", "risk.horizon"]),
        ({"config": "absent.yaml"}, ["absent.yaml"]),
    ],
)
def test_a_bad_parameter_stops_the_node(launch, tmp_path, arguments, words):
    assert launch("threat", **arguments).processes["threat"].wait(PATIENCE) == 1
    assert all(word in (tmp_path / "threat.log").read_text() for word in words)


@pytest.mark.jazzy
def test_parameters_are_described_in_any_namespace(launch, peer):
    launch("threat", namespace="car/one")
    request = DescribeParameters.Request(names=["ego.length"])
    reply = peer.call(DescribeParameters, "/car/one/threat/describe_parameters", request)
    (described,) = reply.descriptors
    assert described.description
    assert described.read_only
    assert described.floating_point_range[0].to_value > 4
    assert peer.node.count_publishers("/car/one/threats") == 1
