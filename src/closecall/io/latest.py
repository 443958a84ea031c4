"""Which message of a topic holds at an object list's stamp, in a bag and live alike."""

from bisect import bisect_right

from closecall.core.frames import REWIND
from closecall.io.messages.fields import Reading
from closecall.io.messages.tf import PATIENCE


class Latest:
    """One topic's latest messages, in order of arrival, which tells the passes of a loop apart."""

    def __init__(self, max_age: int) -> None:
        self.max_age = max_age
        """How long a message holds; 0 is until the next."""
        self.readings: list[Reading] = []
        self._stamps_fit = False

    def add(self, reading: Reading) -> None:
        """Take in the next message."""
        self.turn_back(reading.arrival)
        self.readings.append(reading)

    def forget(self, oldest: int) -> None:
        """Keep what the lists that arrive from this time on may need."""
        del self.readings[: max(self._count_by(oldest - 2 * PATIENCE) - 1, 0)]

    def is_ready(self, stamp: int, first: bool) -> bool:
        """False if the topic is periodic and about to say more, or the first list overtook it."""
        if not self.readings:
            return not first
        last = self.readings[-1].stamp
        return not (last and 0 < stamp - last <= self.max_age)

    def _count_by(self, arrival: int) -> int:
        return bisect_right(self.readings, arrival, key=lambda each: each.arrival)

    def turn_back(self, clock: int) -> None:
        """What came before the clock jumped back still came first."""
        if self.readings and self.readings[-1].arrival > clock:
            self.readings = [
                each._replace(arrival=min(each.arrival, clock)) for each in self.readings
            ]

    def at(self, stamp: int, arrival: int) -> int | None:
        """The value for a list: None if nothing has been said yet, and 0 if it is too old."""

        def same_clock(each: Reading) -> bool:
            lags = each.arrival - each.stamp, arrival - stamp
            return each.stamp != 0 and abs(lags[0] - lags[1]) <= PATIENCE

        readings, count = self.readings, self._count_by(arrival)
        # Some came after the list but are about its time, as is a latched first one of any age.
        while count < len(readings) and (late := readings[count]).arrival <= arrival + PATIENCE:
            recent = late.stamp > stamp - REWIND and same_clock(late)
            next_pass = count and late.stamp < readings[count - 1].stamp <= stamp
            latched = not count and not self.max_age and late.stamp != 0
            if late.stamp > stamp or next_pass or not (recent or latched):
                break
            count += 1
        while count and readings[count - 1].stamp > stamp and same_clock(readings[count - 1]):
            count -= 1
        if not count:
            return None
        last, limit = readings[count - 1], self.max_age
        fresh = last.stamp != 0 and 0 <= stamp - last.stamp <= limit
        self._stamps_fit |= fresh
        if not (self._stamps_fit and last.stamp):  # it has no stamp, or one of another clock
            fresh = arrival - last.arrival <= limit
        return last.value if fresh or not limit else 0
