"""Every family and every source of the ego, live as offline."""

from pathlib import Path

import numpy as np
import pytest

from closecall.core.measures import COLUMN, RELEASED

from families import (
    AUTOWARE,
    CARLA,
    IKA,
    RADAR,
    SLANTED,
    VISION,
    egos,
    fill,
    lists,
    scene,
    transform,
)
from helpers import frames_of, moved, write_bag

ROWS = moved(scene(), 1.9, 810, -490)
OWN = """input: {velocity_axes: frame}
message: {type: derived_object_msgs/ObjectArray, x: pose.position.x, y: pose.position.y,
  heading: pose.orientation, velocity_x: twist.linear.x, velocity_y: twist.linear.y}
"""


@pytest.mark.parametrize(
    ("typename", "how", "more"),
    [
        (AUTOWARE[1], "odometry", ""),
        (AUTOWARE[2], "tf", ""),
        (CARLA, "odometry", ""),
        (CARLA, "twist", OWN),
        (IKA, "ika", ""),
        (VISION, "tf", "input: {odometry: /tf}"),
        (RADAR, "report", ""),
    ],
    ids=lambda value: value.split("/")[-1][:16],
)
def test_live_equals_offline(cli, replay, peer, typename, how, more):
    items = [("/tf_static", 0.0, transform(0, "base_link", "sensor", *SLANTED)), *egos(ROWS, how)]
    bag = write_bag(Path("bag"), items + lists(ROWS, typename, "sensor", SLANTED))
    replay(
        "threat",
        bag=bag,
        more=more + "\nreplay: {wait_for: threat}",
    )
    offline = frames_of(cli, bag, "--config", "config.yaml")[list(RELEASED)].to_numpy()
    peer.until(lambda: peer.threats and peer.threats[-1].lists == len(offline))
    live = [[getattr(t.scene.measures, name) for name in RELEASED] for t in peer.assessed]
    assert np.array(live) == pytest.approx(offline, rel=1e-5)
    assert offline[:, COLUMN["btn"]].max() > 1


def test_velocities_that_disagree_with_the_motion_are_diagnosed(replay, peer):
    items = lists(ROWS, CARLA)
    for _, _, message in items:
        for each in message.objects:
            fill(each.twist.linear, (10, 0))
    bag = write_bag(Path("bag"), items + egos(ROWS))
    replay(
        "threat",
        bag=bag,
        loop="true",
        more="replay: {wait_for: threat}",
    )
    assert "input.velocity_axes" in peer.status("threat", "disagree with the motion").message
