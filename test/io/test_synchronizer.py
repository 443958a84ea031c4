from types import SimpleNamespace

import numpy as np
import pytest

from closecall.core.frames import EGO_SIZE, SECOND, X, joined
from closecall.core.notes import Notes
from closecall.io import open_input
from closecall.io.ego_matching import KEPT, EgoHistory
from closecall.io.messages.builtin import builtin_types
from closecall.io.messages.ego import EgoFrames, EgoStates
from closecall.io.messages.layouts import Layout
from closecall.io.recording import Faults
from closecall.io.synchronizer import Role, Synchronizer
from closecall.live.playback import publications

from families import egos
from helpers import messages, moved, read, scene_s, settings, write_bag


def by_tf(rows, topic):
    moves = [(topic, at, message) for _, at, message in egos(rows, "tf")]
    return moves + [item for item in messages(rows) if item[0] == "/objects"]


def test_a_tf_topic_is_static_by_its_own_name_and_not_by_its_namespace(tmp_path):
    items = by_tf(scene_s(), "/static_test/tf")
    mounting = egos(scene_s(), "tf")[0][2]
    mounting.transforms[0].header.frame_id, mounting.transforms[0].child_frame_id = "base_link", "s"
    path = write_bag(tmp_path / "bag", [*items, ("/static_test/tf_static", 0.0, mounting)])
    assert joined(read(path, ego__centre_offset=0)).ego[:, X] == pytest.approx(2 * np.arange(11))
    bag = open_input(path, settings())
    played = [
        publications(each, bag, bag.recordings(None)[0], settings())[0] for each in bag.transforms
    ]
    assert [(each.name, each.latched) for each in played] == [("/tf_static", True), ("/tf", False)]


@pytest.mark.parametrize("how", ["odometry", "tf"])
def test_a_node_and_a_bag_get_the_same_frames_from_a_loop_with_disorder(tmp_path, how):
    items = []
    for start, rows in ((0, scene_s(2)), (2.1, moved(scene_s(2), 1.0, 300))):
        own = messages(rows) if how == "odometry" else by_tf(rows, "/tf")
        # Some states of the ego overtake the one before, and all come twice.
        late = [0.15 * (topic != "/objects" and round(at * 10) % 5 == 2) for topic, at, _ in own]
        own = [(topic, start + at + lag, m) for (topic, at, m), lag in zip(own, late, strict=True)]
        items += [(topic, at + 0.2 * (topic == "/objects"), m) for topic, at, m in own]
        items += [(topic, at + 0.01, m) for topic, at, m in own if topic != "/objects"]
    offline = joined(read(write_bag(tmp_path / "bag", items)))

    sync, types, live = Synchronizer("", settings(), Notes()), builtin_types(), []
    roles = {"/objects": Role.OBJECTS, "/odom": Role.EGO, "/tf": Role.TF}
    for topic, typename in {(topic, message.__msgtype__) for topic, _, message in items}:
        layouts = [Layout(typename, types.fielddefs)]
        sync.expect(roles[topic], topic, layouts, Faults(topic, False, Notes()))
    for topic, at, message in sorted(items, key=lambda item: item[1]):
        data = bytes(types.serialize_cdr(message, message.__msgtype__))
        sync.push(roles[topic], topic, [data], np.array([round(at * SECOND)]))
        while sync.waiting and sync.is_ready(patient=False, first=False):
            live.append(sync.place(*sync.pop()[:2]))
    assert len(offline) == 42
    assert offline.ego[21:, X].min() > 300
    assert joined(live).pack() == offline.pack()


def test_a_node_keeps_the_latest_states_of_the_ego_and_no_more():
    history, frames = EgoHistory(settings(), live=True), EgoFrames("map", "base_link", 0.0)
    for start in range(0, 10 * KEPT, 100):
        stamps = np.arange(start, start + 100) * SECOND
        history.add(EgoStates(stamps, stamps, stamps.repeat(EGO_SIZE).reshape(100, -1), frames))

    def x_at(second):
        return history.in_order(SimpleNamespace(stamp=np.array([second * SECOND])))[0][0, X]

    assert np.isnan(x_at(8 * KEPT - 1))
    assert x_at(9 * KEPT) == 9 * KEPT * SECOND
