import pytest
from closecall_ros.msg import Collision, Takeover
from modes import control_modes, drive, operation_mode
from rclpy.qos import DurabilityPolicy, QoSProfile

from helpers import CENTRED, messages, stored, write_bag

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
