"""The moments that someone marked while a bag was recorded."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from closecall.core.event import Mark
from closecall.core.frames import SECOND
from closecall.core.notes import Note, Notes
from closecall.io.messages.cdr import Decoded, Decoder
from closecall.io.messages.cdr_plan import LayoutError
from closecall.io.messages.fields import HEADER
from closecall.io.messages.layouts import layouts_of
from closecall.io.storage import Storage, Topic

TEXT, EVENT = "std_msgs/msg/String", "closecall_ros/msg/Event"


def is_mark_topic(topic: Topic) -> bool:
    """Whether people send their notes on it."""
    return topic.type == TEXT and topic.name.rpartition("/")[2] == "mark"


def read_marks(
    storage: Storage, lists: Topic, stamp_of: Callable[[bytes, int], int | None], notes: Notes
) -> list[Mark]:
    """Those that a recorder has published, and those that only the topic ``mark`` holds.

    ``stamp_of`` gives the stamp of an object list that arrived at some time.
    """
    filled = [topic for topic in storage.topics if topic.messages]
    told = list(dict.fromkeys(_told(storage, [each for each in filled if each.type == EVENT])))
    sent = _sent(storage, [*filter(is_mark_topic, filled)], lists, stamp_of, notes)
    return sorted({*told, *(mark for mark in sent if not any(map(mark.is_like, told)))})


def _decoder(topic: Topic, wanted: Sequence[str]) -> Decoder | None:
    with suppress(LayoutError):
        return layouts_of(topic.type, topic.definition)[0].decoder(wanted)
    return None


def _read(decoder: Decoder | None, data: bytes) -> Decoded | None:
    return found if decoder and not (found := decoder([data])).status[0] else None


def _told(storage: Storage, topics: Sequence[Topic]) -> Iterator[Mark]:
    """A call of the service reaches a bag only in this way."""
    decoders = [_decoder(topic, [*HEADER[:2], "kind", "reason"]) for topic in topics]
    for which, _, data in storage.messages(topics, counted=False) if topics else ():
        if (event := _read(decoders[which], data)) and event.strings("kind") == ["mark"]:
            stamp = int(event[HEADER[0]][0]) * SECOND + int(event[HEADER[1]][0])
            yield Mark(stamp, event.strings("reason")[0])


def _sent(
    storage: Storage,
    topics: Sequence[Topic],
    lists: Topic,
    stamp_of: Callable[[bytes, int], int | None],
    notes: Notes,
) -> Iterator[Mark]:
    """As live, a note marks the last list before it."""
    decoders = [_decoder(topic, ["data"]) for topic in topics]
    latest: tuple[bytes, int] | None = None
    for which, arrival, data in storage.messages([*topics, lists], counted=False) if topics else ():
        if which == len(topics):
            latest = data, arrival
        elif not (text := _read(decoders[which], data)):
            notes[Note.INVALID_MESSAGE] += 1
        elif latest is None or (stamp := stamp_of(*latest)) is None:
            notes[Note.MARK_LOST] += 1
        else:
            yield Mark(stamp, text.strings("data")[0])
