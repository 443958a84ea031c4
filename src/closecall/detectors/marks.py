"""The moments that someone has marked during a drive."""

from dataclasses import dataclass

from closecall.core.frames import SPEED, FrameBatch, Tracked, X, Y
from closecall.detectors.clips import Clip, Clips
from closecall.detectors.takeovers import Takeover
from closecall.metrics import Threats


@dataclass(frozen=True)
class Mark(Takeover):
    """A frame that is kept as a takeover's is, with a note."""

    note: str


class Marker:
    """Pins notes to the latest frame, and cuts their clips."""

    def __init__(self) -> None:
        self._clips, self._open = Clips(), list[Mark]()
        self._settled: dict[Mark, Clip] = {}
        self._latest: FrameBatch | None = None

    def add(self, tracked: Tracked, threats: Threats, fresh: bool) -> None:
        """Take in the next frames. Nothing leads up to ``fresh`` ones."""
        if fresh:
            self._settled, self._clips, self._open = self.marks(), Clips(), []
        self._clips.add(tracked, threats, [], [], self._open)
        self._latest = tracked.scenes

    def mark(self, note: str) -> bool:
        """Mark the latest frame, if there is one."""
        if self._latest:
            stamp, ego = int(self._latest.stamp[-1]), self._latest.ego[-1]
            speed, x, y = map(float, (abs(ego[SPEED]), ego[X], ego[Y]))
            self._open.append(Mark(stamp, speed, x, y, note))
        return bool(self._latest)

    def marks(self) -> dict[Mark, Clip]:
        """All so far, with their clips as far as they go."""
        clips = self._clips.of(self._open)
        return self._settled | {each: clips[each] for each in self._open}
