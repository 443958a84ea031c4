"""A recording's demands, with the scene around the tightest."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import TYPE_CHECKING

from closecall.core.frames import Bools, Tracked
from closecall.detectors import clips
from closecall.detectors.clips import Clip
from closecall.detectors.margins import Demand, MarginFinder
from closecall.detectors.margins.demand import EGO, FOLLOWER, GAP
from closecall.detectors.takeovers import Takeover
from closecall.metrics import Threats

if TYPE_CHECKING:
    from closecall.settings import Settings

KEPT = {EGO: 10, FOLLOWER: 3, GAP: 3}
"""How many clips a recording keeps for each role, and as many again of manual driving."""


class Demands:
    """Gathers them over all passes."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._finder = settings, MarginFinder(settings)
        self._found: list[Demand] = []
        self._clips: dict[Demand, Clip] = {}
        self._recent: list[tuple[Tracked, Threats]] = []
        self._takeovers: list[int] = []
        self._whole: dict[tuple[int, str], Clip] = {}
        """Clips of demands that are pending, so that a live recorder cuts each once."""

    def add(
        self, tracked: Tracked, threats: Threats, manual: Bools, takeovers: Sequence[Takeover]
    ) -> None:
        """Take in the next frames, and all takeovers of this pass."""
        self._recent.append((tracked, threats))
        self._takeovers += [each.stamp for each in takeovers[len(self._takeovers) :]]
        oldest = self._finder.oldest
        found = self._finder.add(tracked, manual, self._takeovers)
        if found or self._finder.oldest != oldest:
            self._found += found
            self._clips, self._whole = self._tightest(found), {}
            first = self._finder.oldest - clips.BEFORE
            self._recent = [each for each in self._recent if each[0].scenes.stamp[-1] >= first]

    def end_pass(self) -> None:
        """Settle those that are pending with the frames there are."""
        self._found, self._clips = self.now()
        self._finder, self._recent = MarginFinder(self._settings), []
        self._takeovers, self._whole = [], {}

    def now(self) -> tuple[list[Demand], dict[Demand, Clip]]:
        """All of them, and the clips, as they stand if the frames end here."""
        pending = self._finder.pending(self._takeovers)
        return self._found + pending, self._tightest(pending)

    def _tightest(self, new: list[Demand]) -> dict[Demand, Clip]:
        kept = {}
        for role, count in KEPT.items():
            for manual in (False, True):
                rivals = [d for d in (*self._clips, *new) if d.role == role and d.manual == manual]
                for each in heapq.nsmallest(count, rivals, lambda d: (d.reserve, d.stamp)):
                    kept[each] = self._clips.get(each) or self._cut(each)
        return kept

    def _cut(self, demand: Demand) -> Clip:
        first, last = demand.stamp - clips.BEFORE, demand.stamp + clips.AFTER
        clip = self._whole.get((demand.stamp, demand.object_id)) or clips.cut_clip(
            (
                (tracked, threats)
                for tracked, threats in self._recent
                if tracked.scenes.stamp[-1] >= first and tracked.scenes.stamp[0] <= last
            ),
            demand,
        )
        if self._recent[-1][0].scenes.stamp[-1] >= last:
            self._whole[demand.stamp, demand.object_id] = clip
        return clip
