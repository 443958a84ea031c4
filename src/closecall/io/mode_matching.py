"""Give each object list the driving mode at its stamp, in a bag and live alike."""

from collections.abc import Hashable, Sequence

import numpy as np

from closecall.core.frames import Bytes, Ints, Mode
from closecall.io.latest import Latest
from closecall.io.messages.mode import ModeReader


class ModeMatcher:
    """Follows the topics that tell the mode. Engaged takes all of them, and manual only one."""

    def __init__(self) -> None:
        self._topics: dict[Hashable, Latest] = {}
        self._readers: dict[Hashable, ModeReader] = {}

    def expect(self, topic: Hashable, reader: ModeReader) -> None:
        """Get ready for a topic's messages."""
        self._topics.setdefault(topic, Latest(reader.max_age))
        self._readers[topic] = reader

    def add(self, topic: Hashable, messages: Sequence[bytes], arrival: Ints) -> None:
        """Take in serialized messages."""
        for each in self._readers[topic](messages, arrival):
            self._topics[topic].add(each)

    def turn_back(self, clock: int) -> None:
        """Follow a node's clock, which may have been reset."""
        for topic in self._topics.values():
            topic.turn_back(clock)

    def forget(self, oldest: int) -> None:
        """Keep what the lists that arrive from this time on may need."""
        for topic in self._topics.values():
            topic.forget(oldest)

    def is_ready(self, stamp: int, first: bool) -> bool:
        """Whether no topic is about to say more of this stamp."""
        return all(each.is_ready(stamp, first) for each in self._topics.values())

    def at(self, stamps: Ints, arrivals: Ints) -> Bytes | None:
        """The modes of some lists, as ``FrameBatch`` holds them."""
        if not self._topics:
            return None
        modes = np.zeros(len(stamps), np.uint8)
        for index, times in enumerate(zip(stamps.tolist(), arrivals.tolist(), strict=True)):
            said = {topic.at(*times) for topic in self._topics.values()} - {None}
            if Mode.MANUAL in said:
                modes[index] = Mode.MANUAL
            elif said == {Mode.ENGAGED}:
                modes[index] = Mode.ENGAGED
        return modes if modes.any() else None
