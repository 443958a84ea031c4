"""Find the collisions of one pass of rising stamps, once for each contact."""

from __future__ import annotations

import copy
from collections import deque
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import (
    SECOND,
    Bools,
    Floats,
    Footprints,
    FrameBatch,
    Ints,
    RejectReason,
    Tracked,
)
from closecall.detectors.collisions.collision import CONFIRMED, RULED_OUT, SUSPECTED, Collision
from closecall.detectors.collisions.jolts import CALM, find_jolts
from closecall.detectors.collisions.look import TOGETHER, Look
from closecall.detectors.collisions.overlap import overlap
from closecall.detectors.collisions.signs import (
    IMMINENT,
    ego_jolted,
    jolt_alone,
    object_jolted,
    object_lost,
)
from closecall.detectors.collisions.sweep import screen, sweep, velocities
from closecall.detectors.collisions.trails import STANDING, Trail, coast, window

if TYPE_CHECKING:
    from closecall.settings import Settings

PAST, SPAN, HINDSIGHT = 3 * SECOND, SECOND // 2, 3 * SECOND // 2
"""Each look judges a span of frames, knowing the seconds before it and after it."""
APART = 2 * SECOND
"""After this long out of touch, the same object can be hit anew."""
WALKING = 2.0  # m/s; people who get in or out touch the ego too
_RANK = {RULED_OUT: 0, SUSPECTED: 1, CONFIRMED: 2}
_BOXES = Footprints(np.zeros((0, 2), np.int64), np.zeros((0, 2)))


@dataclass(frozen=True)
class _Contact:
    """A collision whose object may still be touching."""

    index: int
    reach: float
    """The gap up to which it is still the same contact."""
    stamp: int
    """When it was last that near, with its id and state then."""
    id: Ints
    state: Floats


class _Cue(NamedTuple):
    """A frame that may be worth a look."""

    stamp: int
    alarming: bool
    """Otherwise an object is merely near, which matters only to a contact that goes on."""


class CollisionFinder:
    """Screens every frame, and takes a close look, a fixed time late, at the few that need one."""

    def __init__(self, settings: Settings) -> None:
        self.settled: list[Collision] = []
        """In order of finding. A later look can still raise one's status."""
        self._settings = settings
        self._recent: deque[Tracked] = deque()
        self._cues: deque[_Cue] = deque()
        self._contacts: list[_Contact] = []
        self._last_alarm = -(2**63)
        self._stamp, self._velocity = np.zeros(0, np.int64), np.zeros(0, complex)

    def add(self, tracked: Tracked) -> None:
        """Take in the next frames."""
        scenes, known = tracked.scenes, len(self._stamp)
        stamp = np.append(self._stamp, scenes.stamp)
        velocity = np.append(self._velocity, velocities(scenes.ego))
        tail = stamp >= stamp[-1] - (CALM + 2) * SECOND - self._settings.timing.max_gap * SECOND
        self._stamp, self._velocity = stamp[tail], velocity[tail]

        near, critical = self._screen(tracked, stamp)
        frame = scenes.frame_of_row
        alarming = find_jolts((stamp - stamp[0]) / SECOND, velocity, known).change[known:] != 0
        alarming[frame[critical]] = True
        cued = alarming.copy()
        cued[frame[near]] = True
        self._cues += map(_Cue, scenes.stamp[cued].tolist(), alarming[cued].tolist())
        self._recent.append(tracked)

        now = int(stamp[-1])
        self._work_off(now - SPAN - HINDSIGHT)
        while self._recent[0].scenes.stamp[-1] < now - SPAN - HINDSIGHT - PAST:
            self._recent.popleft()

    @property
    def is_alert(self) -> bool:
        """Whether a close look may be due with any of the next frames."""
        return any(
            cue.alarming or self._contacts or cue.stamp <= self._last_alarm + SPAN
            for cue in self._cues
        )

    def now(self) -> list[Collision]:
        """All collisions as they stand if the frames end here."""
        ended = copy.copy(self)
        ended.settled, ended._cues = [*self.settled], self._cues.copy()
        ended._contacts = [*self._contacts]
        ended._work_off(2**63)
        return ended.settled

    def _screen(self, tracked: Tracked, stamps: Ints) -> tuple[Bools, Bools]:
        """``stamps`` ends with those of the frames."""
        scenes = tracked.scenes
        step = np.diff(stamps, prepend=stamps[0])[-len(scenes) :] / SECOND
        step[step > self._settings.timing.max_gap] = 0
        reach = np.column_stack([step, np.maximum(step, IMMINENT)])
        near, critical = np.zeros((2, len(scenes.objects)), np.bool_)
        screen(scenes.frames, *(scenes.outlines or _BOXES), reach, near, critical)
        return near, critical & (tracked.doubt != RejectReason.EGO_ITSELF)

    def _work_off(self, until: int) -> None:
        cues = self._cues
        while cues and (first := cues[0].stamp) <= until:
            if self._contacts:
                self._contacts = [each for each in self._contacts if first - each.stamp <= APART]
            # What comes of an alarm may show only in the next span.
            if not (cues[0].alarming or first <= self._last_alarm + SPAN or self._contacts):
                cues.popleft()
                continue
            self._look(first)
            while cues and cues[0].stamp < first + SPAN:
                stamp, alarming = cues.popleft()
                self._last_alarm = stamp if alarming else self._last_alarm

    def _look(self, start: int) -> None:
        seen = window(self._recent, start - PAST, start + SPAN + HINDSIGHT)
        scenes = seen.scenes
        first, stop = np.searchsorted(scenes.stamp, [start, start + SPAN]).tolist()
        look = Look(seen, range(first, stop), self._settings)
        near, critical = self._screen(seen, scenes.stamp)
        # An object that is lost in a sensor's blind range can still be the cause of a jolt.
        since = start - round(TOGETHER * SECOND)
        wanted = critical | (near & bool(look.jolts or self._contacts))
        wanted[: scenes.offsets[np.searchsorted(scenes.stamp, since)]] = False
        wanted[scenes.offsets[stop] :] = False

        findings = []
        while wanted.any():
            trail = Trail(seen, int(np.flatnonzero(wanted)[-1]), self._settings)
            wanted[trail.rows] = False
            self._prolong(trail, scenes, stop)
            if (trail.doubt != RejectReason.EGO_ITSELF).any() and (found := _judge(look, trail)):
                findings.append((found, trail))
        # The surest first, and of equals the nearest, so that a jolt goes to its likeliest cause.
        findings.sort(key=lambda f: (-_RANK[f[0].status], f[1].least.min(), f[0].object_id))
        for found, trail in findings:
            self._enter(found, trail, scenes, stop)
        if (found := jolt_alone(look)) and not self._explained(found):
            self.settled.append(found)

    def _contact_of(self, trail: Trail, scenes: FrameBatch) -> int | None:
        """Which contact an object continues: by its id, or as a second box on the same body."""
        for number, contact in enumerate(self._contacts):
            at = int(np.abs(trail.stamp - contact.stamp).argmin())
            there = coast(contact.state, np.array([0, trail.stamp[at] - contact.stamp]) / SECOND)
            depth = -sweep(there, trail.states[[at, at]], trail.corners)[0].min()
            alike = trail.kind.name.lower() in ("unknown", self.settled[contact.index].object_class)
            alike = alike and abs(trail.velocity[at] - velocities(contact.state)) < 3.0
            if (scenes.ids[trail.rows] == contact.id).all(axis=1).any() or (alike and depth > 0.3):
                return number
        return None

    def _prolong(self, trail: Trail, scenes: FrameBatch, stop: int) -> None:
        if (number := self._contact_of(trail, scenes)) is not None:
            contact = self._contacts[number]
            held = np.flatnonzero((trail.least <= contact.reach) & (trail.frames < stop))
            if len(held) and trail.stamp[at := held[-1]] > contact.stamp:
                self._contacts[number] = _contact(contact.index, contact.reach, trail, at, scenes)

    def _explained(self, found: Collision) -> bool:
        """Whether another collision at that moment accounts for a jolt."""
        return any(
            each.counts and abs(each.stamp - found.stamp) <= APART for each in self.settled[-9:]
        )

    def _enter(self, found: Collision, trail: Trail, scenes: FrameBatch, stop: int) -> None:
        number = self._contact_of(trail, scenes)
        if number is not None:
            index = self._contacts[number].index
            known = self.settled[index]
            if _RANK[found.status] > _RANK[known.status]:
                raised = replace(known, status=found.status, reason=found.reason)
                self.settled[index] = raised if known.counts else found
            return
        touched = trail.least.min() <= 0
        if found.status == SUSPECTED and not touched and self._explained(found):
            return
        index, at = len(self.settled), int(np.flatnonzero(trail.frames < stop)[-1])
        last = self.settled[-1] if self.settled else None
        if found.counts and last and not last.object_id and found.stamp - last.stamp <= APART:
            index -= 1  # the object of a jolt shows only now
        self.settled[index:] = [found]
        reach = max(trail.gaps[at], 0.0) + 0.1 + 3 * trail.noise(at)
        self._contacts.append(_contact(index, reach, trail, at, scenes))


def _judge(look: Look, trail: Trail) -> Collision | None:
    """What happened with one object, by the strongest evidence there is."""
    found = overlap(look, trail)
    if not (found and found.counts):
        jolted = ego_jolted(look, trail) or object_jolted(look, trail)
        found = jolted or found or object_lost(look, trail)
    if found and trail.on_foot and found.ego_speed < STANDING / 5 and found.impact_speed < WALKING:
        return replace(found, status=RULED_OUT, reason="someone walked up to the standing ego")
    return found


def _contact(index: int, reach: float, trail: Trail, at: int, scenes: FrameBatch) -> _Contact:
    return _Contact(
        index, reach, int(trail.stamp[at]), scenes.ids[trail.rows[at]], trail.states[at]
    )
