"""ROS 1 bags: by their index through rosbags, or front to back where that was never written."""

import bz2
import io
import struct
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO

import lz4.frame
from rosbags.rosbag1 import Reader

from closecall.io.storage.part import (
    Definition,
    Key,
    Survey,
    Topic,
    keep_wanted,
    ros2_name,
    survey_by_reading,
)

MAGIC = b"#ROSBAG V2.0\n"
MESSAGE, CHUNK, CONNECTION = b"\2", b"\5", b"\7"
_UNPACK = {b"none": bytes, b"bz2": bz2.decompress, b"lz4": lz4.frame.decompress}


class Ros1Part:
    """One .bag file."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def _indexed(self) -> Reader | None:
        try:
            reader = Reader(self._path)
            reader.open()
        except Exception:
            return None
        return reader

    def survey(self) -> Survey:
        """Count the messages that can be read."""
        reader = self._indexed()
        if reader is None:
            return survey_by_reading(self._scan(), True)
        with closing(reader):
            topics = [
                Topic(c.topic, c.msgtype, c.msgcount, Definition(c.msgdef.data, False, "ros1"))
                for c in reader.connections
            ]
            return Survey(topics, reader.start_time, reader.end_time - 1)

    def messages(self, wanted: Collection[Key]) -> Iterator[tuple[Key, int, bytes]]:
        """Yield the topic, the time of arrival and the bytes."""
        reader = self._indexed()
        if reader is None:
            yield from keep_wanted(self._scan(), wanted)
            return
        with closing(reader):
            chosen = [each for each in reader.connections if (each.topic, each.msgtype) in wanted]
            for connection, arrival, data in reader.messages(chosen) if chosen else ():
                yield (connection.topic, connection.msgtype), arrival, data

    def _scan(self) -> Iterator[tuple[Topic, int, bytes]]:
        """Read whole records up to the first damage."""
        topics: dict[bytes, Topic] = {}
        with self._path.open("rb") as file, suppress(Exception):
            file.seek(len(MAGIC))
            # Only the next record proves one whole: a cut may be filled up with zeros.
            for (header, data), _ in pairwise(_records(file, self._path.stat().st_size)):
                if header[b"op"] == CONNECTION and header[b"conn"] not in topics:
                    about = _fields(data)
                    definition = Definition(about[b"message_definition"].decode(), False, "ros1")
                    name, kind = header[b"topic"].decode(), ros2_name(about[b"type"].decode())
                    topics[header[b"conn"]] = Topic(name, kind, 0, definition)
                elif header[b"op"] == MESSAGE:
                    seconds, nanoseconds = struct.unpack("<II", header[b"time"])
                    yield topics[header[b"conn"]], seconds * 10**9 + nanoseconds, data


def _sized(stream: BinaryIO, end: int) -> bytes:
    (size,) = struct.unpack("<I", stream.read(4))
    if size > end - stream.tell():
        raise EOFError
    return stream.read(size)


def _fields(data: bytes) -> dict[bytes, bytes]:
    stream, fields = io.BytesIO(data), {}
    while stream.tell() < len(data):
        name, _, value = _sized(stream, len(data)).partition(b"=")
        fields[name] = value
    return fields


def _records(stream: BinaryIO, end: int) -> Iterator[tuple[dict[bytes, bytes], bytes]]:
    while stream.tell() < end:
        header, data = _fields(_sized(stream, end)), _sized(stream, end)
        if header[b"op"] != CHUNK:
            yield header, data
        elif data:  # an unfinished chunk says it is empty, and its records follow it
            inner = _UNPACK[header[b"compression"]](data)
            yield from _records(io.BytesIO(inner), len(inner))
