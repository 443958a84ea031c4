import pytest
from closecall_ros.msg import Mtbf, PerceptionError
from std_msgs.msg import String
from std_srvs.srv import Trigger

from closecall.io.messages.builtin import builtin_types
from closecall.live.origin import Origin
from closecall.ros.node import LATCHED

from graph import PATIENCE
from helpers import CENTRED, messages, stored, table, times, track, write_bag

ERRORS = "SELECT type, cause, stamp, duration, frames, severe_frames, impact_speed FROM errors"


def test_live_gives_the_errors_of_the_bag_and_the_summarizer_the_mtbf(launch, peer, cli, tmp_path):
    t = times(6)
    truth = table(track("ego", t, 0, 25), track("lead", t, 30, 24))
    seen = truth[~((truth.id == "lead") & (truth.time >= 2) & (truth.time < 3))]
    items = messages(seen) + [("/truth", *rest) for name, *rest in messages(truth) if "obj" in name]
    heard = peer.listen(PerceptionError, "/closecall/perception_errors")
    nodes = launch(file="perception.launch.xml", truth="/truth", objects="/objects")
    peer.status("perception", "nothing on /truth")
    peer.offer(topics=("/odom", "/objects", "/truth"), wait=False)
    peer.until(lambda: all(each.get_subscription_count() for each in peer.outlets.values()))
    replay = peer.node.create_publisher(String, "/closecall/replay/_origin", LATCHED)
    replay.publish(String(data=Origin("/sim", simulated=True).to_text()))
    peer.idle(1.0)
    for topic, _, message in sorted(items, key=lambda item: item[1]):
        peer.outlets[topic].publish(
            bytes(builtin_types().serialize_cdr(message, message.__msgtype__))
        )
        peer.idle(0.005)
    (error,) = peer.until(lambda: heard)
    assert (error.type, error.cause, error.stamp.sec, error.duration) == (2, "miss", 2, 1.0)
    peer.idle(0.5)
    nodes.stop()

    write_bag(tmp_path / "bag", items)
    cli(
        "perception",
        "bag",
        "--truth-objects",
        "/truth",
        "--objects",
        "/objects",
        *CENTRED,
        "--store",
        "bag.db",
    )
    assert stored("live.db", ERRORS) == stored("bag.db", ERRORS)

    estimates = peer.listen(Mtbf, "/closecall/mtbf", LATCHED)
    launch("summarizer")
    assert peer.call(Trigger, "/closecall/summarize", Trigger.Request()).success
    (estimate,) = peer.until(lambda: estimates)
    assert (estimate.kappa, estimate.mtbf_hours) == pytest.approx((1, 6 / 3600))
    assert estimate.simulated
    assert estimate.lower_hours < estimate.mtbf_hours < estimate.upper_hours


def test_the_node_needs_both_topics(launch):
    assert launch(file="perception.launch.xml").processes["perception"].wait(PATIENCE) == 1
