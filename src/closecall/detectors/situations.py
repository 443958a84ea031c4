"""Time spent where a perception error would end in a collision, after Oboril et al."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import SECOND, Bools, Ints
from closecall.detectors.exposure import BAND_KMH, Intervals
from closecall.metrics.neighbours import Neighbours

if TYPE_CHECKING:
    from closecall.settings import Settings

LEADS = ("braking", "accelerating", "steady")
"""The situations that make a Type II error dangerous."""
FOLLOWER, DRIVING = "follower", "driving"
"""The one that makes a Type I error dangerous, and all time together."""

BLOCK = 300 * SECOND
"""Time is kept by blocks, whose scatter shows how sure a probability is."""
LEAD_BAND_KMH = 10


class Cell(NamedTuple):
    """What a sum of time is kept under."""

    block: int
    from_kmh: int
    situation: str
    lead_kmh: int
    """Where the band of the lead's speed begins; 0 without a lead."""


class Danger(NamedTuple):
    """Each frame's situation."""

    lead: Ints
    """An index into ``LEADS``, or -1."""
    lead_band: Ints
    follower: Bools


def classify(near: Neighbours, settings: Settings) -> Danger:
    """A lead is close if an accelerating ego would reach it in time. A faster one must brake."""
    rules, (gap, pace, gain) = settings.situations, near.lead.T
    braking, accelerating = gain < -rules.steady, gain > rules.steady
    # A lead's acceleration may end at any moment, so only its braking enters.
    slowing = np.where(braking, -gain, 0.0)
    moving = np.minimum(rules.ttc, pace / np.maximum(slowing, 1e-9))
    moving = np.where(braking, moving, rules.ttc)
    room = gap + pace * moving - slowing * moving**2 / 2
    close = near.ego_speed * rules.ttc + rules.ego_acceleration * rules.ttc**2 / 2 >= room
    close &= braking | (near.ego_speed > pace)
    lead = np.where(close, np.where(braking, 0, np.where(accelerating, 1, 2)), -1)
    band = np.minimum(pace * 3.6 / LEAD_BAND_KMH + 1e-6, 63).astype(np.int64)
    return Danger(lead, band, near.follower_headway < rules.follower_headway)


class SituationTime:
    """Adds up the exposure's intervals, each under the situation at its end."""

    def __init__(self) -> None:
        self._time: defaultdict[int, int] = defaultdict(int)
        self.elapsed = 0

    def add(self, intervals: Intervals, danger: Danger) -> None:
        """Take in the next frames."""
        frame, step = intervals.frame, intervals.step
        block = (self.elapsed + np.cumsum(step) - step) // BLOCK
        self.elapsed += int(step.sum())
        lead = danger.lead[frame]
        # One key for each interval: most batches have few, and a live frame has one.
        key = (block * 128 + intervals.band) * 2 + danger.follower[frame]
        key = (key * 4 + lead + 1) * 64 + np.where(lead < 0, 0, danger.lead_band[frame])
        keys, which = np.unique(key, return_inverse=True)
        for each, time in zip(keys.tolist(), np.bincount(which, step).tolist(), strict=True):
            self._time[each] += int(time)

    def seconds(self) -> dict[Cell, float]:
        """The sums so far."""
        found: defaultdict[Cell, int] = defaultdict(int)
        for key, time in self._time.items():
            key, lead_band = divmod(key, 64)
            key, lead = divmod(key, 4)
            key, follower = divmod(key, 2)
            block, band = divmod(key, 128)
            found[Cell(block, band * BAND_KMH, DRIVING, 0)] += time
            if follower:
                found[Cell(block, band * BAND_KMH, FOLLOWER, 0)] += time
            if lead:
                name = LEADS[lead - 1]
                found[Cell(block, band * BAND_KMH, name, lead_band * LEAD_BAND_KMH)] += time
        return {cell: time / SECOND for cell, time in sorted(found.items())}
