"""Hold some minutes of frames, and work out their margins in hindsight.

Frames are taken in windows that their stamps decide, so the size of a batch changes nothing.
"""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from closecall.core.event import EXCLUDED, RESTORED, Event
from closecall.core.frames import (
    SECOND,
    SPEED,
    Bools,
    RejectReason,
    Tracked,
)
from closecall.detectors.history import History, Measured
from closecall.detectors.kind import Detector, EventKind, Field
from closecall.detectors.margins.demand import EGO, FOLLOWER, GAP, Demand
from closecall.detectors.margins.hindsight import CREEP, Held, Hindsight

if TYPE_CHECKING:
    from closecall.settings import Settings

WINDOW, BEFORE, AFTER = 120 * SECOND, 15 * SECOND, 40 * SECOND
"""Demands that begin within a window are found from this much more on either side."""
_SLOT = SECOND // 20  # one frame is enough of each


_CLIPS = {EGO: 10, FOLLOWER: 3, GAP: 3}


class MarginDetector(Detector):
    """Finds the demands of one pass of rising stamps."""

    def __init__(self, settings: Settings) -> None:
        self._ego, self._max_gap = settings.ego, settings.timing.max_gap * SECOND
        self._parts: list[Held] = []
        self._start: int | None = None
        self._slot: int | None = None
        self._done: dict[str, int] = {}
        """For each role, the last stamp of its last demand."""

    def oldest(self, now: int) -> int:
        """The next window's frames begin here."""
        return (self._start or 0) - BEFORE

    def update(self, batch: Measured, history: History) -> list[Event]:
        """Return the demands of the windows that are complete."""
        self._hold(batch.tracked, history.driving.manual(batch.stamp))
        found: list[Event] = []
        now = history.now
        self._start = int(batch.stamp[0]) if self._start is None else self._start
        while now >= self._start + WINDOW + AFTER:
            found += self._window(self._start, self._start + WINDOW, self._done, history)
            (held,) = self._parts
            self._start += WINDOW
            self._parts = [
                held.cut(int(held.stamp.searchsorted(self._start - BEFORE)), len(held.stamp))
            ]
            if len(self._parts[0].stamp):  # skip a long silence
                self._start += max(int(self._parts[0].stamp[0]) - self._start, 0) // WINDOW * WINDOW
        return found

    def ongoing(self, history: History) -> list[Event]:
        """A window's are final as soon as they are found."""
        return []

    def pending(self, history: History) -> list[Event]:
        """The demands of the frames that wait for their window."""
        start = self._start or 0
        return self._window(start, start + WINDOW + AFTER, dict(self._done), history)

    def _hold(self, tracked: Tracked, manual: Bools) -> None:
        scenes, slots = tracked.scenes, tracked.scenes.stamp // _SLOT
        kept = np.append(slots[0] != self._slot, slots[1:] != slots[:-1])
        self._slot, frame = int(slots[-1]), scenes.frame_of_row
        rows = np.flatnonzero(kept[frame] & (tracked.doubt == RejectReason.NONE))
        frame, sides, corners = frame[rows], np.zeros(len(rows), np.int64), np.zeros((0, 2))
        if outlines := scenes.outlines:
            spans, _, corners = outlines._replace(spans=outlines.spans[rows]).gathered()
            sides = spans[:, 1] - spans[:, 0]
        lost = (tracked.ego_doubt != RejectReason.NONE) & (
            tracked.ego_doubt != RejectReason.NEW_TRACK
        )
        self._parts.append(
            Held(
                scenes.stamp[kept], scenes.ego[kept], lost[kept], manual[kept],
                np.bincount(frame, minlength=len(scenes))[kept],
                scenes.objects[rows], scenes.ids[rows, 0] + 31 * scenes.ids[rows, 1],
                np.column_stack([scenes.stamp[frame], rows - scenes.offsets[frame]]),
                sides, corners,
            )
        )  # fmt: skip

    def _window(self, start: int, stop: int, done: dict[str, int], history: History) -> list[Event]:
        if len(self._parts) > 1:
            self._parts = [Held._make(map(np.concatenate, zip(*self._parts, strict=True)))]
        held = self._parts[0].cut(0, int(self._parts[0].stamp.searchsorted(stop + AFTER)))
        speed = held.ego[:, SPEED]
        moving = np.flatnonzero(np.abs(speed) > CREEP)
        turns = moving[1:][np.diff(speed[moving] < 0)]
        breaks = (np.diff(held.stamp) > self._max_gap) | held.lost[1:] | held.lost[:-1]
        edges = sorted({0, *(np.flatnonzero(breaks) + 1).tolist(), *turns.tolist(), len(speed)})
        found: list[Event] = []
        for first, last in pairwise(edges):
            if last - first > 1 and held.stamp[last - 1] >= start and held.stamp[first] < stop:
                run = Hindsight(held.cut(first, last), history, self._ego, (start, stop), done)
                found += map(Demand.event, run.demands(history.driving.takeovers))
        return found


DEMAND = EventKind(
    "demand",
    "tight moment",
    "one that the bound leans on: a failure to respond in it would have ended in a collision",
    MarginDetector,
    fields=(
        Field("margin", "s", "Margin"),
        Field("reserve", "s", "Reserve"),
        Field("delay", "s", "Delay"),
        Field("role", "", "Role"),
    ),
    has_object=True,
    clips=lambda event: _CLIPS.get(event.values["role"], 0),
    context=lambda event: (0, 3 * SECOND if event.values["delay"] is None else 0),
    reviewed_as=(RESTORED, EXCLUDED),
    key=lambda event: (f"margin {event.values['role']}", event.stamp, event.object_id),
    row=Demand,
)
