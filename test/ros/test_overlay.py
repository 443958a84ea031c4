from visualization_msgs.msg import Marker, MarkerArray

from graph import values
from helpers import table, times, track


def boxes(picture):
    shown = [m for m in picture.markers if m.ns == "boxes" and m.action == Marker.ADD]
    return sum(len(marker.points) for marker in shown) // 6


def status(picture):
    return next(marker.text for marker in picture.markers if marker.ns == "status")


def test_it_draws_only_for_a_subscriber_and_leaves_no_ghosts(launch, peer):
    nodes = launch("threat", "overlay", more="live: {stale_after: 3}")
    peer.offer()
    peer.status("overlay")
    assert values(peer.status("overlay"))["drawn"] == "0"

    pictures = peer.listen(MarkerArray, "/closecall/markers")
    peer.until(lambda: pictures and "NO OBJECTS" in status(pictures[-1]))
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

    nodes.processes["threat"].kill()
    peer.until(lambda: "STALE" in status(pictures[-1]))
