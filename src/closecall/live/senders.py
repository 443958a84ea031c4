"""Tell two publishers that send on one topic from one that has taken the other's place.

The graph alone cannot: it lists idle publishers, and a killed one for many seconds more.
"""

import math
from collections.abc import Callable, Set

HOLD = 2.0  # s without a sign of the second publisher, until a topic is believed again


class Senders:
    """Watches one topic. Times are steady seconds."""

    def __init__(self, publishers: Callable[[], Set[object]], silence: float) -> None:
        self._publishers, self._silence = publishers, silence
        self._number: int | None = None
        self._heard = self._mixed = -math.inf
        self._excused: Set[object] = set()
        self._strayed = False

    def hear(self, number: int | None, now: float) -> None:
        """Note a message, with its publisher's count of them if the middleware tells it."""
        resumed = now - self._heard > self._silence
        if number is None:
            # Those who were there in a silence are taken to have stopped, all but one.
            present = self._publishers()
            if resumed and self._heard > -math.inf and self._mixed < self._heard:
                self._excused = present
            suspect = len(present) > 1 and not present <= self._excused
        else:
            # One step out of line after a silence is a new publisher; any other is a second one.
            stray = self._number is not None and number != self._number + 1
            suspect = stray and (self._strayed or not resumed) and len(self._publishers()) > 1
            self._strayed = stray
        self._number, self._heard = number, now
        if suspect:
            self._mixed = now

    def are_several(self, now: float) -> bool:
        """Whether the topic's messages cannot be taken as those of one source."""
        return now - self._mixed < HOLD
