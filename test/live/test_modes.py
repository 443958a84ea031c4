import pytest
from modes import control_modes, drive, operation_modes, own_modes

from closecall.io.messages.builtin import builtin_types
from closecall.io.messages.layouts import Layout
from closecall.io.synchronizer import Role
from closecall.live.assessing import Assessing
from closecall.live.recording import Recorder
from closecall.serialization import supplement
from closecall.serialization.threats import ReportReader, encode

from helpers import BEHAVIOUR, kept, messages, settings, stored, write_bag

ROWS = drive(9, [(2, 7), (8, 10)], hits=[3.5])
ROLES = {"/odom": Role.EGO, "/objects": Role.OBJECTS}


def play(items, given):
    """Both nodes' work, with the bytes between them. Returns the takeovers that were told."""
    work, recorder, types = Assessing(given, BEHAVIOUR), Recorder(given, BEHAVIOUR), builtin_types()
    shelf, read, told = supplement.SupplementBuffer(), ReportReader(), []

    def pass_on(now):
        for report in work.reports(now, int):
            shelf.add(supplement.encode(report))
            recorder.add(shelf.complete(read(encode(report))))
            told.extend(each for each, _ in recorder.news() if each.kind == "takeover")

    for topic, typename in {(topic, each.__msgtype__) for topic, _, each in items}:
        work.expect(ROLES.get(topic, Role.MODE), topic, Layout(typename, types.fielddefs))
    for topic, now, message in sorted(items, key=lambda item: item[1]):
        data, clock = [bytes(types.serialize_cdr(message, message.__msgtype__))], round(now * 1e9)
        work.push(ROLES.get(topic, Role.MODE), data, clock, now, topic)
        pass_on(now)
    pass_on(1e9)
    recorder.end()
    recorder.save()
    return told


@pytest.mark.slow
@pytest.mark.parametrize(
    ("told", "topic"),
    [
        ([(name, at + 0.25 * (at > 0), m) for name, at, m in control_modes(ROWS)], ""),
        (operation_modes(ROWS), ""),
        (own_modes(ROWS), "/auto"),
    ],
    ids=["late control", "operation", "bool"],
)
def test_live_and_offline_agree_and_a_loop_counts_once(cli, tmp_path, told, topic):
    items = told + messages(ROWS)
    items += [(name, at + 9.5, message) for name, at, message in items]
    bag = write_bag(tmp_path / "bag", items)
    assert cli("analyze", bag, "--store", "s.db", "--set", f"mode.topic={topic}").status == 0
    taken = play(items, settings(live__store="live.db", live__max_backlog=0, mode__topic=topic))
    assert [each.stamp / 1e9 for each in taken] == [2, 8]
    assert kept("live.db") == kept("s.db")
    for query in (
        "SELECT mode, seconds, metres FROM driving",
        "SELECT stamp, ego_x FROM takeovers",
        "SELECT stamp, driving FROM collisions",
    ):
        assert stored("live.db", query) == stored("s.db", query) != []


@pytest.mark.slow
def test_in_a_replay_the_first_lists_wait_for_the_first_mode(cli):
    rows = ROWS[ROWS.time.between(1, 2)]
    late = [(name, at + 0.25, message) for name, at, message in control_modes(rows)]
    play(late + messages(rows), settings(live__store="live.db", live__max_backlog=0))
    assert stored("live.db", "SELECT mode, round(seconds, 6) FROM driving") == [(1, 1)]
