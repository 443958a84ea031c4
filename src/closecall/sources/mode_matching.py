"""Give each object list the driving mode at its stamp, in a bag and live alike."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from closecall.scene import REWIND, Bytes, Ints, Mode
from closecall.sources.messages.mode import ModeReader, Said
from closecall.sources.messages.tf import PATIENCE


class _Topic:
    """One topic's latest messages, in order of arrival, which tells the passes of a loop apart."""

    def __init__(self, reader: ModeReader) -> None:
        self.read = reader
        self.said: list[Said] = []
        self._stamps_fit = False

    def count_by(self, arrival: int) -> int:
        return bisect_right(self.said, arrival, key=lambda each: each.arrival)

    def turn_back(self, clock: int) -> None:
        """What came before the clock jumped back still came first."""
        if self.said and self.said[-1].arrival > clock:
            self.said = [each._replace(arrival=min(each.arrival, clock)) for each in self.said]

    def at(self, stamp: int, arrival: int) -> int | None:
        """The mode of a list; None if nothing has been said yet."""

        def same_clock(each: Said) -> bool:
            lags = each.arrival - each.stamp, arrival - stamp
            return each.stamp != 0 and abs(lags[0] - lags[1]) <= PATIENCE

        said, count = self.said, self.count_by(arrival)
        # Some came after the list but are about its time, as is a latched first one of any age.
        while count < len(said) and (late := said[count]).arrival <= arrival + PATIENCE:
            recent = late.stamp > stamp - REWIND and same_clock(late)
            next_pass = count and late.stamp < said[count - 1].stamp <= stamp
            latched = not count and not self.read.max_age and late.stamp != 0
            if late.stamp > stamp or next_pass or not (recent or latched):
                break
            count += 1
        while count and said[count - 1].stamp > stamp and same_clock(said[count - 1]):
            count -= 1
        if not count:
            return None
        last, limit = said[count - 1], self.read.max_age
        fresh = last.stamp != 0 and 0 <= stamp - last.stamp <= limit
        self._stamps_fit |= fresh
        if not (self._stamps_fit and last.stamp):  # it has no stamp, or one of another clock
            fresh = arrival - last.arrival <= limit
        return last.mode if fresh or not limit else Mode.UNKNOWN


class ModeMatcher:
    """Follows the topics that tell the mode. Engaged takes all of them, and manual only one."""

    def __init__(self) -> None:
        self._topics: dict[str, _Topic] = {}

    def expect(self, topic: str, reader: ModeReader) -> None:
        """Get ready for a topic's messages."""
        self._topics.setdefault(topic, _Topic(reader)).read = reader

    def add(self, topic: str, messages: Sequence[bytes], arrival: Ints) -> None:
        """Take in serialized messages."""
        own = self._topics[topic]
        for each in own.read(messages, arrival):
            own.turn_back(each.arrival)
            own.said.append(each)

    def turn_back(self, clock: int) -> None:
        """Follow a node's clock, which may have been reset."""
        for topic in self._topics.values():
            topic.turn_back(clock)

    def forget(self, oldest: int) -> None:
        """Keep what the lists that arrive from this time on may need."""
        for topic in self._topics.values():
            del topic.said[: max(topic.count_by(oldest - 2 * PATIENCE) - 1, 0)]

    def is_ready(self, stamp: int) -> bool:
        """Whether no periodic topic is about to say more of this stamp."""
        return not any(
            each.said and each.said[-1].stamp and 0 < stamp - each.said[-1].stamp <= limit
            for each in self._topics.values()
            if (limit := each.read.max_age)
        )

    def at(self, stamps: Ints, arrivals: Ints) -> Bytes | None:
        """The modes of some lists, as ``Scenes`` holds them."""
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
