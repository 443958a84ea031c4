import numpy as np
import pytest
from closecall_ros.msg import Collision, Event, Takeover
from modes import control_modes, drive, operation_mode
from rclpy.qos import DurabilityPolicy, QoSProfile

from helpers import CENTRED, messages, stored, table, times, track, write_bag

LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
ROWS = drive(9, [(2, 10)], hits=[5])
DRIVING = "SELECT mode, round(seconds, 6), round(metres, 6) FROM driving ORDER BY 1"


@pytest.mark.parametrize(
    "told",
    [control_modes(ROWS), [operation_mode(0), operation_mode(1.85, enabled=False, stamp=1.95)]],
    ids=["periodic", "latched"],
)
def test_a_takeover_and_its_collision_are_as_offline(replay, peer, cli, tmp_path, told):
    write_bag(tmp_path / "bag", told + messages(ROWS))
    cli("analyze", "bag", "--store", "offline.db", *CENTRED)
    nodes = replay("threat", "recorder", bag="bag", rate=0)
    peer.status("recorder", frames="91", takeovers="1", collisions="1")
    takeovers = peer.listen(Takeover, "/closecall/takeovers", LATCHED)
    collisions = peer.listen(Collision, "/closecall/collisions", LATCHED)
    (taken,) = peer.until(lambda: takeovers)
    assert (taken.header.stamp.sec, taken.header.stamp.nanosec, taken.ego_speed) == (2, 0, 20)
    assert peer.until(lambda: collisions)[0].driving == "after takeover"
    assert set(nodes.stop().values()) == {0}
    assert stored("live.db", DRIVING) == stored("offline.db", DRIVING) == [(1, 2, 40), (2, 7, 140)]


def test_every_kind_of_event_comes_on_one_topic_with_its_id(replay, peer, cli, tmp_path):
    t = times(9)
    rows = table(track("ego", t, 0, 20 - 6 * np.clip(t - 2, 0, 1.5)), track("far", t, 90, 20))
    write_bag(tmp_path / "bag", messages(rows))
    nodes = replay("threat", "recorder", bag="bag", rate=0)
    peer.status("recorder", frames="91")
    heard = peer.listen(Event, "/closecall/events", LATCHED)
    (event,) = peer.until(lambda: heard)
    assert (event.kind, event.ego_speed, event.start.sec) == ("hard_braking", 20, 2)
    assert (event.names[0], event.units[0]) == ("deceleration", "m/s²")
    assert event.values[0] == pytest.approx(6)
    assert set(nodes.stop().values()) == {0}
    assert [each["id"] for each in cli("events", "live.db", "--json").json["events"]] == [event.id]
