"""Track scenes in any order of stamps, starting afresh whenever the clock jumps back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from closecall.core.frames import FrameBatch, Tracked
from closecall.core.notes import Notes
from closecall.tracking.timeline import Segment, Timeline
from closecall.tracking.tracker import Tracker

if TYPE_CHECKING:
    from closecall.settings import Settings


class PassTracker:
    """Orders the frames, and gives each pass of rising stamps a tracker of its own."""

    def __init__(self, settings: Settings, notes: Notes, zero_is_unset: bool) -> None:
        self._new_tracker = partial(Tracker, settings, notes, zero_is_unset)
        self._timeline, self._tracker = Timeline(notes), self._new_tracker()

    def feed(self, batches: Iterable[FrameBatch]) -> Iterator[tuple[Tracked, Segment]]:
        """Take in the next batches of frames."""
        for scenes in batches:
            for stretch in self._timeline.split(scenes):
                if stretch.fresh:
                    self._tracker = self._new_tracker()
                yield self._tracker.update(stretch.scenes), stretch
