"""ROS 2 bags, read through rosbags."""

import shlex
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.interfaces import MessageDefinition
from rosbags.rosbag2 import Reader

from closecall.errors import InputError, first_line
from closecall.notes import Notes
from closecall.scene import SECOND, Scenes
from closecall.settings import Settings
from closecall.sources import autoware, odometry
from closecall.sources.align import Aligner
from closecall.sources.cdr_plan import LayoutError
from closecall.sources.layouts import types_of
from closecall.sources.recording import Faults, Recording

BATCH_BYTES = 4 << 20
SIMULATED = "closecall.simulated"
"""The key in a bag's custom data that marks it as made by the simulator."""


@dataclass
class Topic:
    """All connections of one name and type."""

    name: str
    type: str
    messages: int
    definition: MessageDefinition


class Bag:
    """A bag's folder, or one of its storage files."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._path, self._settings = path, settings
        topics: dict[tuple[str, str], Topic] = {}
        with self._reader() as reader:
            for each in reader.connections:
                empty = Topic(each.topic, each.msgtype, 0, each.msgdef)
                topics.setdefault((each.topic, each.msgtype), empty).messages += each.msgcount
            self._seconds = max(reader.duration - 1, 0) / SECOND
            self._simulated = SIMULATED in (reader.storage.metadata.custom or {})
        self.topics = list(topics.values())

    @contextmanager
    def _reader(self) -> Iterator[Reader]:
        try:
            with Reader(self._path) as reader:
                yield reader
        except MemoryError:
            raise
        except Exception as error:
            # Damage surfaces as whatever struct, zstd, lz4 or SQLite happen to raise.
            raise InputError(
                f"{self._path}: cannot be read as a ROS 2 bag ({first_line(error)}). If its"
                " recording was cut short, try `ros2 bag reindex` or `mcap recover` on a copy."
            ) from None

    def describe(self) -> dict[str, Any]:
        """Say what the bag holds."""
        topics = [{"name": t.name, "type": t.type, "messages": t.messages} for t in self.topics]
        messages = sum(topic.messages for topic in self.topics)
        return {"kind": "bag", "seconds": self._seconds, "messages": messages, "topics": topics}

    def recordings(self, ego: str | None) -> list[Recording]:
        """Choose the two topics."""
        if ego not in (None, "ego", "all"):
            raise InputError(
                f"{self._path}: a bag's ego is its odometry, so --ego {ego} does not apply."
                " Leave it out, or choose a topic with --odometry."
            )
        given = self._settings.input
        lists = self._choose(autoware.TYPES, given.objects, "object lists", "--objects")
        states = self._choose([odometry.TYPE], given.odometry, "odometry", "--odometry")
        batches = partial(self._batches, lists, states)
        return [
            Recording(
                self._path, states.name, lists.name, lists.messages, batches, True, self._simulated
            )
        ]

    def everything(self, ego: str | None) -> Recording:
        """A bag has one ego, which sees all."""
        return self.recordings(ego)[0]

    def _choose(self, types: Collection[str], name: str, what: str, flag: str) -> Topic:
        typed = [topic for topic in self.topics if topic.type in types]
        fitting = [topic for topic in typed if topic.messages]
        chosen = [t for t in fitting if not name or t.name.lstrip("/") == name.lstrip("/")]
        if len(chosen) == 1:
            return chosen[0]
        if not fitting:
            cause = f"{typed[0].name} holds no messages" if typed else f"it holds no {what}"
            raise InputError(
                f"{self._path}: {cause}. Record a topic of type {' or '.join(types)};"
                " `closecall info` lists what is there."
            )
        cause = f"several topics hold {what}" if chosen else f"{name} is no topic with {what}"
        flags = "".join(
            f"\n  {flag} {shlex.quote(t.name)}    # {t.type}, {t.messages} messages"
            for t in fitting
        )
        raise InputError(f"{self._path}: {cause}. Choose one:{flags}")

    def messages(self, topics: list[Topic]) -> Iterator[tuple[int, int, bytes]]:
        """Yield the index of the topic, the time of arrival and the bytes."""
        index = {(topic.name, topic.type): i for i, topic in enumerate(topics)}
        counts = [0] * len(topics)
        with self._reader() as reader:
            wanted = [each for each in reader.connections if (each.topic, each.msgtype) in index]
            for connection, arrival, data in reader.messages(wanted):
                which = index[connection.topic, connection.msgtype]
                counts[which] += 1
                yield which, arrival, data
        for topic, count in zip(topics, counts, strict=True):
            if count < topic.messages:
                raise InputError(
                    f"{self._path}: only {count} of the {topic.messages} messages promised on"
                    f" {topic.name} can be read. Name the .db3 or .mcap files instead of the"
                    " folder, or run `ros2 bag reindex` on a copy."
                )

    def _batches(self, lists: Topic, states: Topic, notes: Notes) -> Iterator[Scenes]:
        skip = self._settings.input.invalid == "skip"
        faults = [Faults(f"{self._path}, topic {t.name}", skip, notes) for t in (lists, states)]
        try:
            types = [types_of(topic.type, topic.definition) for topic in (lists, states)]
            read_lists = autoware.AutowareReader(types[0], lists.type, faults[0])
            read_states = odometry.OdometryReader(types[1], faults[1])
        except LayoutError as error:
            raise InputError(
                f"{self._path}: a message type is not laid out as its name promises: {error}."
                " Choose other topics with --objects and --odometry."
            ) from None
        aligner = Aligner(str(self._path), self._settings, notes)
        pending: tuple[list[bytes], ...] = [], []
        arrivals: tuple[list[int], ...] = [], []

        def hand_over() -> None:
            aligner.add_lists(read_lists(pending[0], np.array(arrivals[0], np.int64)))
            aligner.add_ego(read_states(pending[1], np.array(arrivals[1], np.int64)))
            for which in range(2):
                pending[which].clear()
                arrivals[which].clear()

        size = 0
        for which, arrival, data in self.messages([lists, states]):
            pending[which].append(data)
            arrivals[which].append(arrival)
            size += len(data) + 64
            if size >= BATCH_BYTES:
                hand_over()
                size = 0
                yield from aligner.release(arrival)
        hand_over()
        yield from aligner.release()
