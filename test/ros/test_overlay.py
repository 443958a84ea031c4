import signal

import pytest
from closecall_ros.msg import Alert
from visualization_msgs.msg import Marker, MarkerArray

from graph import values, words
from helpers import table, times, track


def boxes(picture):
    shown = [m for m in picture.markers if m.ns == "boxes" and m.action == Marker.ADD]
    return sum(len(marker.points) for marker in shown) // 6


def test_it_draws_only_for_a_subscriber_and_leaves_no_ghosts(launch, peer):
    nodes = launch("threat", "overlay", more="live: {stale_after: 3}")
    peer.offer()
    peer.status("overlay")
    assert values(peer.status("overlay"))["drawn"] == "0"

    pictures = peer.listen(MarkerArray, "/closecall/markers")
    peer.until(lambda: {"UNKNOWN", "no object list yet", "NO RECORDER"} <= words(pictures))
    t = times(1.2)
    rows = table(
        track("ego", t, 0, 20),
        track("A", t[:-1], 40, 20),
        *(track(name, t[:-2], 10, 20, y) for name, y in (("B", 4), ("C", -4))),
    )
    peer.send(rows[rows.time < 1])
    for time, count in ((1.0, 3), (1.1, 1), (1.2, 0)):
        peer.send(rows[rows.time == time])
        stamp = peer.assessed[-1].header.stamp
        peer.until(lambda stamp=stamp: pictures[-1].markers[0].header.stamp == stamp)
        assert boxes(pictures[-1]) == count
    # Every picture sets or deletes the same markers, so none lingers and none is wiped.
    assert len({frozenset((m.ns, m.id) for m in each.markers) for each in pictures}) == 1
    assert Marker.DELETEALL not in {m.action for each in pictures for m in each.markers}
    assert {m.ns for m in pictures[-1].markers if m.lifetime.sec or not m.lifetime.nanosec} == {
        "stopped"
    }

    nodes.processes["threat"].kill()
    peer.until(lambda: {"UNKNOWN", "no threat node"} <= words(pictures))


@pytest.mark.jazzy
def test_a_short_threat_from_the_side_is_told_and_held_as_the_parameters_say(launch, peer):
    overlay = launch("threat", "overlay", more="live: {stale_after: 60}").processes["overlay"]
    alerts = peer.listen(Alert, "/closecall/alert")
    pictures = peer.listen(MarkerArray, "/closecall/markers", 1)
    details = peer.listen(MarkerArray, "/closecall/markers/details", 1)
    peer.offer()
    assert peer.until(lambda: alerts)[-1].level == Alert.UNKNOWN
    assert peer.set("overlay", {"live.alert_hold": 60}).successful
    t = times(1.2)
    crossing = track("b", t[:-2], 18, 0, 18 - 10 * t[:-2], "bicycle")
    rows = table(track("ego", t, 0, 10), crossing.assign(heading=-1.5708, speed=10.0))
    peer.send(rows[rows.time < 0.95])
    peer.until(lambda: any("2-D TTC 0.6 s" in each for each in words(details)))
    overlay.send_signal(signal.SIGSTOP)  # so that no picture is drawn of the last threat
    peer.send(rows[rows.time > 0.95])
    overlay.send_signal(signal.SIGCONT)

    last = peer.until(lambda: alerts[-1].held and alerts[-1])
    assert (last.level, last.header.stamp.sec, last.header.frame_id) == (
        Alert.DANGER,
        1,
        "base_link",
    )
    assert last.reason == "bicycle ahead left, 7 m, 0.5 s to contact"
    assert last.time_to_collision == pytest.approx(0.5, abs=1e-3)
    peer.until(lambda: {"DANGER", "BICYCLE", "AHEAD LEFT", "a moment ago"} <= words(pictures))

    assert "caution_risk <= danger_risk" in peer.set("overlay", {"live.caution_risk": 0.9}).reason
    assert "0 to 60 s" in peer.set("overlay", {"live.alert_hold": "long"}).reason
    assert not peer.set("overlay", {"ego.length": 5.0}).successful
    assert peer.set("overlay", {"live.alert_hold": 0.0}).successful
    peer.until(lambda: alerts[-1].level == Alert.NONE and "NO THREAT" in words(pictures))
