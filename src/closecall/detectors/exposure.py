"""An account of the driving: what was observed, by the ego's speed, and why the rest was not."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.account import (
    EGO_IN_DOUBT,
    EMPTY_LISTS,
    EMPTY_ROAD,
    GAP,
    NAMES,
    OBSERVED,
    PAUSED,
    SILENT,
)
from closecall.core.columns import Array
from closecall.core.frames import (
    HEADING,
    LATERAL,
    SECOND,
    SPEED,
    Bools,
    Floats,
    Ints,
    Mode,
    RejectReason,
    Tracked,
    X,
    Y,
)
from closecall.core.notes import Note, Notes
from closecall.detectors.collisions.sweep import places, velocities

BAND_KMH = 5
BANDS = 80
SIGHT = 300.0  # m
LONG, LOST = 300 * SECOND, 3 * SECOND
"""For how long empty lists are believed: after the traffic has left, and after it has vanished."""
PLAIN, AHEAD = 100.0, math.radians(15)
"""Any sensor sees what lies within this distance and this angle."""
CRAWL = 1.0  # m/s; a wait in an empty depot adds no distance
CROWD = 3
"""So many objects do not leave in the same frame."""


def band_of(speed: Floats) -> Ints:
    """The band of each speed in m/s, with an allowance for rounding."""
    return np.asarray(np.minimum(speed * 3.6 / BAND_KMH + 1e-6, BANDS - 1), np.int64)


class Intervals(NamedTuple):
    """The intervals that count."""

    frame: Ints
    """At which each ends."""
    step: Ints
    band: Ints


class Exposure:
    """Adds up the intervals between frames. Only those that were observed are exposure."""

    def __init__(self, max_gap: float, notes: Notes) -> None:
        self.seconds = np.zeros(BANDS)
        self.metres = np.zeros(BANDS)
        self.by_mode = np.zeros((len(Mode), BANDS, 2))
        """Seconds and metres, by the mode at each interval's start."""
        self.account = np.zeros((len(NAMES), 2, 2))
        """Seconds and metres for each of ``NAMES``, outside manual driving and in it."""
        self._max_gap, self._notes = round(max_gap * SECOND), notes
        self.interrupt()

    def automated(self) -> tuple[float, float]:
        """Kilometres and hours with the automation engaged; all of them if no mode is known."""
        seconds, metres = (
            self.by_mode[Mode.ENGAGED].T if self.by_mode[1:].any() else (self.seconds, self.metres)
        )
        return float(metres.sum()) / 1000, float(seconds.sum()) / 3600

    def interrupt(self) -> None:
        """Count no interval between the last frame and the next."""
        self._last: list[Array] = []

    def add(self, tracked: Tracked, sight: "Sight | None" = None) -> Intervals:
        """Take in the next frames. Without ``sight`` the lists are the truth, even if empty."""
        scenes, doubt = tracked.scenes, tracked.ego_doubt
        # Where the ego cannot be believed no peak can count, so that driving must not either.
        lost = (doubt != RejectReason.NONE) & (doubt != RejectReason.NEW_TRACK)
        silent, ego = scenes.silences(), scenes.ego
        self._notes[Note.EGO_IN_DOUBT] += int(np.count_nonzero(lost & ~silent))
        speed = np.hypot(ego[:, SPEED], ego[:, LATERAL])
        views = sight.add(tracked) if sight else np.zeros((2, len(ego)), np.bool_)
        columns = [
            scenes.stamp,
            speed,
            places(ego),
            scenes.modes(),
            lost,
            silent,
            scenes.pauses(),
            *views,
        ]
        if self._last:
            columns = list(map(np.append, self._last, columns))
        else:
            self._notes[Note.GAP] += int(silent[0] and not scenes.pauses()[0])
        self._last = [each[-1:] for each in columns]
        stamp, speed, place, mode, lost, silent, paused, empty, unbelieved = columns

        step, mean = np.diff(stamp), (speed[1:] + speed[:-1]) / 2
        gap = step > self._max_gap
        begins = (gap | silent[1:]) & ~silent[:-1] & ~paused[1:]
        self._notes[Note.GAP] += int(np.count_nonzero(begins))
        name = np.zeros(len(step), np.int64)
        for each, holds in (
            (EMPTY_ROAD, empty[1:]),
            (EMPTY_LISTS, unbelieved[1:]),
            (EGO_IN_DOUBT, lost[1:] | lost[:-1] | np.isnan(mean)),
            (SILENT, silent[1:] | silent[:-1]),
            (GAP, gap),
            (PAUSED, paused[1:] | paused[:-1]),
        ):
            name[holds] = NAMES.index(each)
        counted, dt = name <= NAMES.index(EMPTY_ROAD), step / SECOND
        way, chord = dt * mean, np.abs(np.diff(place))
        # A speed or a position that is in doubt may be far too large, but seldom both.
        way = np.where(counted, way, np.where(gap, chord, np.fmin(way, chord)))
        amounts = np.column_stack([dt, way])
        # One at a time and in order, so that the sums do not depend on the size of a batch.
        np.add.at(self.account, (name, 1 * (mode[:-1] == Mode.MANUAL)), amounts)
        band, amounts = band_of(mean[counted]), amounts[counted]
        np.add.at(self.seconds, band, amounts[:, 0])
        np.add.at(self.metres, band, amounts[:, 1])
        if mode.any():
            np.add.at(self.by_mode, (mode[:-1][counted], band), amounts)
        return Intervals(np.flatnonzero(counted) + len(ego) - len(step), step[counted], band)

    def named(self) -> dict[str, list[list[float]]]:
        """The account as a store keeps it, with the empty road as a part of what was observed."""
        amounts = self.account.copy()
        amounts[NAMES.index(OBSERVED)] += amounts[NAMES.index(EMPTY_ROAD)]
        return {
            name: each.tolist()
            for name, each in zip(NAMES, amounts, strict=True)
            if each.any() or name == OBSERVED
        }

    def restore(self, named: dict[str, list[list[float]]]) -> None:
        """Take back what ``named`` gave."""
        for name, amounts in named.items():
            self.account[NAMES.index(name)] = amounts
        self.account[NAMES.index(OBSERVED)] -= self.account[NAMES.index(EMPTY_ROAD)]


class Sight:
    """Tells an empty road from a perception that has failed, or that uses another origin."""

    def __init__(self) -> None:
        self._unbelieved = self._frames = 0
        self._met = self._listed = False
        self.interrupt()

    def interrupt(self) -> None:
        """Start the time anew, as the stamps may."""
        self._until: int | None = None
        """Up to when empty lists are believed, once they have begun."""
        self._seen: tuple[Tracked, int] | None = None
        """The frame before the next one, if it had an object in sight."""

    def add(self, tracked: Tracked) -> tuple[Bools, Bools]:
        """Which of the next frames have no object in sight, and which of those are not believed."""
        scenes = tracked.scenes
        frame, stamp, listed = scenes.frame_of_row, scenes.stamp, ~scenes.silences()
        east, north = (scenes.objects[:, axis] - scenes.ego[:, axis][frame] for axis in (X, Y))
        near = (east * east + north * north <= SIGHT**2) & (
            tracked.doubt != RejectReason.EGO_ITSELF
        )
        empty, unbelieved = np.ones(len(stamp), np.bool_), np.zeros(len(stamp), np.bool_)
        empty[frame[near]] = False
        if empty.any():
            edges = np.flatnonzero(np.diff(empty, prepend=False, append=False))
            for start, stop in edges.reshape(-1, 2).tolist():
                if seen := (tracked, start - 1) if start else self._seen:
                    last = int(seen[0].scenes.stamp[seen[1]])
                    self._until = last + (LOST if _has_no_cause_to_leave(*seen) else LONG)
                elif self._until is None:
                    self._until = int(stamp[0]) + LONG
                unbelieved[start:stop] = stamp[start:stop] > self._until
            unbelieved &= listed & (np.abs(scenes.ego[:, SPEED]) > CRAWL)
            self._unbelieved += int(np.count_nonzero(unbelieved))
        self._seen = None if empty[-1] else (tracked, len(stamp) - 1)
        self._frames += int(np.count_nonzero(listed))
        self._met, self._listed = self._met or not empty.all(), self._listed or len(frame) > 0
        return empty, unbelieved

    @property
    def frames(self) -> int:
        """Those that are not believed; all, if no listed object ever came into sight."""
        return self._frames if self._listed and not self._met else self._unbelieved


def _has_no_cause_to_leave(tracked: Tracked, frame: int) -> bool:
    """Whether a frame holds traffic that cannot be out of sight a moment later."""
    scenes = tracked.scenes
    rows, ego = slice(*scenes.offsets[frame : frame + 2]), scenes.ego[frame]
    states = scenes.objects[rows][tracked.doubt[rows] == RejectReason.NONE]
    turn = np.exp(-1j * ego[HEADING])
    place, velocity = (
        (places(states) - places(ego)) * turn,
        (velocities(states) - velocities(ego)) * turn,
    )
    ahead = (np.abs(np.angle(place)) < AHEAD) & (velocity.real < CRAWL)
    staying = (ahead | (np.abs(velocity) < CRAWL)) & (np.abs(place) < PLAIN)
    return bool(staying.any() or np.count_nonzero(np.abs(place) < PLAIN) >= CROWD)
