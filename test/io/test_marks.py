"""Marks that a bag holds."""

from pathlib import Path

import pytest
from rosbags.highlevel import AnyReader
from rosbags.rosbag2 import Writer

from closecall.core.event import Event
from closecall.serialization import events
from closecall.serialization.threats import own_types

from helpers import blank, messages, stored, table, times, track, write_bag

T = times(20)
DRIVE = messages(table(track("ego", T, 0, 20), track("lead", T, 60, 20)))
MARKS = "SELECT stamp / 1e9, note, frames FROM marks ORDER BY stamp"


def sent(arrival, note, topic="/closecall/mark"):
    message = blank("std_msgs/msg/String")
    message.data = note
    return topic, arrival, message


def with_events(bag, *told):
    with AnyReader([bag]) as reader, Writer("both", version=8) as writer:
        copies = {
            each.id: writer.add_connection(each.topic, each.msgtype, typestore=reader.typestore)
            for each in reader.connections
        }
        for connection, arrival, data in reader.messages():
            writer.write(copies[connection.id], arrival, data)
        topic = writer.add_connection(
            "/car/events", "closecall_ros/msg/Event", typestore=own_types()
        )
        for seconds, note in told:
            stamp = round(seconds * 1e9)
            event = Event("mark", stamp, stamp, stamp, 0, 0, 0, reason=note)
            writer.write(topic, 20 * 10**9, dict(events.encode(event, "", "map"))["events"])
    return "both"


def test_notes_and_calls_are_each_marked_once_with_their_clip(cli, monkeypatch):
    monkeypatch.setattr("closecall.io.bag.BATCH_BYTES", 40_000)
    notes = sent(6.05, "späť"), sent(12.05, "both"), sent(14, "no mark", "/bookmark")
    bag = with_events(write_bag(Path("bag"), [*DRIVE, *notes]), (12.1, "both"), (19, "a call"))
    assert cli("analyze", bag, "--store", "s.db").status == 0
    assert stored("s.db", MARKS) == [(6, "späť", 81), (12.1, "both", 81), (19, "a call", 61)]


def test_a_mark_without_a_frame_or_a_text_is_counted(cli):
    items = [item for item in DRIVE if item[1] > 10] + [sent(1, "early"), sent(15, "broken")]
    bag = write_bag(Path("bag"), items, change_bytes=lambda _, d: d[:6] if b"broken" in d else d)
    notes = cli("analyze", with_events(bag, (2, "latched"), (30, "after")), "--json").json["notes"]
    assert (notes["mark_lost"], notes["invalid_message"]) == (3, 1)


@pytest.mark.parametrize("stamp", [6.0, 6.1])
def test_a_mark_that_the_store_has_from_the_drive_is_not_doubled(cli, stamp):
    bag = write_bag(Path("bag"), [*DRIVE, sent(6.05, "once")])
    cli("analyze", with_events(bag, (stamp, "once")), "--store", "s.db")
    cli("analyze", bag, "--store", "s.db")
    assert stored("s.db", MARKS) == [(stamp, "once", 81)]
