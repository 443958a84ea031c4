"""The message closecall_ros/Journal, which carries all that the recorder needs of one report."""

import json
import struct
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from closecall.serialization.cdr import CdrWriter


class Entry(NamedTuple):
    """What one message says."""

    launch: str
    source: str
    number: int
    notes: Mapping[str, int]
    marks: Sequence[str]
    supplement: bytes
    threats: bytes


def encode(entry: Entry) -> bytes:
    """Serialize an entry."""
    out = CdrWriter()
    out.text(entry.launch, entry.source)
    out.numbers("Q", entry.number)
    out.text(json.dumps(entry.notes))
    out.numbers("I", len(entry.marks))
    out.text(*entry.marks)
    for message in (entry.supplement, entry.threats):
        out.numbers("I", len(message))
        out.block(1, message)
    return out.finish()


def decode(message: bytes) -> Entry:
    """Read what ``encode`` wrote."""
    at = 4

    def number(code: str) -> int:
        nonlocal at
        size = struct.calcsize(code)
        at += (4 - at) % size + size
        return int(struct.unpack_from(f"<{code}", message, at - size)[0])

    def block() -> bytes:
        nonlocal at
        size = number("I")
        at += size
        return message[at - size : at]

    def text() -> str:
        return block()[:-1].decode()

    head = text(), text(), number("Q"), json.loads(text())
    return Entry(*head, [text() for _ in range(number("I"))], block(), block())
