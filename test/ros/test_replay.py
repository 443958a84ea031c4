from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from rosgraph_msgs.msg import Clock

from closecall.core.measures import RELEASED
from closecall.io.bag import SIMULATED

from graph import PATIENCE
from helpers import CENTRED, blank, kept, messages, scene_s, stored, write_bag

FRAMES = "--frames", "frames.csv"


def measures(threats):
    return np.array([[getattr(t.scene.measures, name) for name in RELEASED] for t in threats])


@pytest.mark.parametrize("name", ["kitti_0007", "kitti_0011"])
def test_a_real_bag_over_dds_equals_analyze(data, cli, replay, peer, name):
    bag = data / "bags" / name
    offline = cli("analyze", bag, "--store", "offline.db", *CENTRED, *FRAMES, "--json").json
    nodes = replay("threat", "recorder", bag=bag, rate=0)
    peer.until(lambda: nodes.processes["replay"].poll() is not None)
    peer.until(lambda: len(peer.assessed) >= offline["frames"])
    assert set(nodes.stop().values()) == {0}

    frames = pd.read_csv("frames.csv")
    assert measures(peer.assessed) == pytest.approx(frames[list(RELEASED)].to_numpy(), rel=1e-5)
    live, wanted = kept("live.db"), kept("offline.db")
    assert live["peaks"] == wanted["peaks"]
    assert np.array(live["exposure"]) == pytest.approx(np.array(wanted["exposure"]), rel=1e-12)
    clips = "SELECT measure, stamp, aside, frames FROM clips ORDER BY 1, 2, 3"
    assert stored("live.db", clips) == stored("offline.db", clips) != []
    told = [row[1] for row in wanted["peaks"] if row[0] != "pet"]  # which comes as a conflict
    peer.until(lambda: len(peer.peaks) == len(told))
    assert sorted(p.value for p in peer.peaks) == sorted(told)

    cli("analyze", bag, "--store", "live.db", *CENTRED)
    assert stored("live.db", "SELECT count(*) FROM recordings") == [(1,)]


def test_a_looping_bag_repeats_its_values_and_counts_once(replay, peer, tmp_path):
    bag = write_bag(tmp_path / "bag", messages(scene_s(1.8)))
    clock = peer.listen(Clock, "/clock")
    nodes = replay("threat", "recorder", bag=bag, rate=4, loop="true")
    peer.until(lambda: len(peer.assessed) >= 3 * 19 and len({c.clock.sec for c in clock}) == 2)
    assert set(nodes.stop().values()) == {0}

    first, second, third = (peer.assessed[i : i + 19] for i in (0, 19, 38))
    assert measures(first)[0, 0] == pytest.approx(2.0)
    assert (measures(first) == measures(second)).all()
    assert (measures(first) == measures(third)).all()
    assert [each[5].repeated for each in (first, second, third)] == [False, True, True]
    assert stored("live.db", "SELECT total(metres) FROM exposure")[0][0] == pytest.approx(36)
    assert {message.clock.sec for message in clock} == {0, 1}


def test_a_replay_keeps_its_bags_name_its_simulated_label_and_its_marks(replay, peer, cli):
    note = blank("std_msgs/msg/String")
    note.data = "a shadow"
    bag = write_bag(Path("bag"), [*messages(scene_s()), ("/closecall/mark", 0.55, note)])
    metadata = yaml.safe_load((bag / "metadata.yaml").read_text())
    metadata["rosbag2_bagfile_information"]["custom_data"] = {SIMULATED: "true"}
    (bag / "metadata.yaml").write_text(yaml.safe_dump(metadata))
    nodes = replay("threat", "recorder", bag=bag, rate=0.0001)
    peer.until(lambda: peer.assessed)
    assert peer.set("replay", {"replay.rate": 0}).successful  # or it would take hours
    peer.until(lambda: nodes.processes["replay"].poll() is not None)
    assert set(nodes.stop().values()) == {0}
    cli("analyze", bag, "--store", "offline.db", *CENTRED)
    for query, rows in (
        (
            "SELECT path, ego, objects, simulated FROM recordings",
            [(str(bag.resolve()), "/odom", "/objects", 1)],
        ),
        ("SELECT stamp, reason FROM events WHERE kind = 'mark'", [(5 * 10**8, "a shadow")]),
    ):
        assert stored("live.db", query) == stored("offline.db", query) == rows
    assert "SIMULATED" in cli("rate", "live.db").out


def test_a_missing_bag_is_named(launch, tmp_path):
    nodes = launch("replay", file="replay.launch.xml", bag="nowhere")
    assert nodes.processes["replay"].wait(PATIENCE) == 1
    assert "error: replay: nowhere" in (tmp_path / "replay.log").read_text()
