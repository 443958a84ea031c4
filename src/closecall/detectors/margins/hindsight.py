"""The demands of unbroken frames."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    SECOND,
    SPEED,
    Bools,
    Floats,
    Ints,
    ObjectClass,
    X,
    Y,
    offsets_from,
)
from closecall.detectors.collisions import collision as types
from closecall.detectors.history import History
from closecall.detectors.margins import episodes, rollout
from closecall.detectors.margins.corridor import (
    AHEAD,
    ALONG,
    BEHIND,
    BLOCK_ACCELERATION,
    BLOCK_SPEED,
    FAR,
    NEAR,
    PAST,
    SAME_WAY,
    Run,
    corridor,
)
from closecall.detectors.margins.demand import (
    COAST,
    CUES,
    EGO,
    FOLLOWER,
    GAP,
    TAKEOVER,
    TICK,
    UNIT,
    ZERO,
    Demand,
)
from closecall.detectors.margins.stimuli import response_delays

if TYPE_CHECKING:
    from closecall.settings import Ego

CREEP = 0.3  # m/s; slower motion does not say which way the ego goes
_SAME_WAY = {FOLLOWER: types.FROM_BEHIND, CUES[FOLLOWER]: types.FROM_BEHIND, GAP: types.SIDE}


class Held(NamedTuple):
    """Frames, and the rows of their objects that are believed."""

    stamp: Ints
    ego: Floats
    lost: Bools
    manual: Bools
    counts: Ints
    objects: Floats
    keys: Ints
    source: Ints
    """For each row: its frame's stamp, and its place among all objects of that frame."""
    sides: Ints
    corners: Floats

    def cut(self, start: int, stop: int) -> Held:
        """Return a run of the frames."""
        first, last = self.counts[:start].sum(), self.counts[:stop].sum()
        corners = self.corners[self.sides[:first].sum() : self.sides[:last].sum()]
        frames, rows = (c[start:stop] for c in self[:5]), (c[first:last] for c in self[5:9])
        return Held._make((*frames, *rows, corners))


class Hindsight:
    """Gives the demands that begin in a window of stamps, and after the last that is ``done``."""

    def __init__(
        self,
        held: Held,
        history: History,
        can: Ego,
        window: tuple[int, int],
        done: dict[str, int],
    ) -> None:
        self._held, self._history, self._can = held, history, can
        self._window, self._done = window, done
        ego, self._time = held.ego.copy(), (held.stamp - held.stamp[0]) / SECOND
        self._reverses = ego[:, SPEED].min() < -CREEP
        if self._reverses:
            ego[:, HEADING] += math.pi
            ego[:, [SPEED, LATERAL, ACCELERATION]] *= -1
        ego[:, SPEED] = np.maximum(ego[:, SPEED], 0)
        bounds = offsets_from(held.sides)
        spans = np.column_stack([bounds[:-1], bounds[1:]])
        rows = offsets_from(held.counts), held.objects, held.keys, spans, held.corners
        position, self._blocks, self._rows = corridor(Run(self._time, ego, *rows))
        motion = position, ego[:, SPEED].copy(), ego[:, ACCELERATION].copy()
        last = np.full(len(position), len(position) - 1)
        self._ego = rollout.Pursuit(self._time, *motion, self._blocks[AHEAD], last)
        self._same = np.array([episodes.continued(self._time, block) for block in self._blocks])

    def demands(self, takeovers: Sequence[int]) -> Iterator[Demand]:
        """Of every role."""
        yield from self._own(takeovers)
        yield from self._cues(EGO, self._ego, self._same[AHEAD], AHEAD)
        if self._rows[BEHIND].max() >= 0:
            yield from self._followers()
        gaps, sides = episodes.gaps(self._time, self._ego.position, self._blocks, self._same)
        for frame in self._spans(GAP, gaps)[:, 1].tolist():
            yield self._demand(GAP, frame, (sides[frame], frame), [float(gaps[frame])] * 4)

    def _own(self, takeovers: Sequence[int]) -> Iterator[Demand]:
        stamp, braking = self._held.stamp, self._can.max_deceleration
        found, hits = rollout.margins(self._ego, braking)
        causes = np.column_stack([np.full(len(stamp), AHEAD), hits])
        if self._rows[PAST].max() >= 0:
            crossed = self._ego._replace(block=self._blocks[PAST])
            past, frames = rollout.struck(crossed, braking, self._can.max_acceleration)
            worse = past < found[:, COAST]
            causes[worse, 0], causes[worse, 1] = PAST, frames[worse]
            found = np.minimum(found, past[:, None])
        yield from self._described(EGO, self._ego, found, causes)
        for at in takeovers:
            if self._window[0] <= at < self._window[1] and stamp[0] <= at <= stamp[-1]:
                frame = max(int(stamp.searchsorted(at)) - 1, 0)
                taken = self._demand(TAKEOVER, frame, causes[frame], found[frame].tolist())
                yield taken._replace(stamp=at)

    def _followers(self) -> Iterator[Demand]:
        behind, frames = self._blocks[BEHIND], np.arange(len(self._time))
        ego = np.ones_like(behind)
        ego[:, NEAR], ego[:, FAR], ego[:, BLOCK_SPEED] = self._ego.position, np.inf, self._ego.speed
        ends = np.flatnonzero(np.append(~self._same[BEHIND, 1:], True))
        motion = (
            behind[:, FAR].copy(),
            np.maximum(behind[:, BLOCK_SPEED], 0),
            behind[:, BLOCK_ACCELERATION].copy(),
        )
        own = rollout.Pursuit(self._time, *motion, ego, ends[ends.searchsorted(frames)])
        found, _ = rollout.margins(own, self._can.max_deceleration)
        causes = np.column_stack([np.full(len(frames), BEHIND), frames])
        yield from self._described(FOLLOWER, own, found, causes)
        yield from self._cues(FOLLOWER, own, frames >= 0, BEHIND)

    def _cues(self, role: str, own: rollout.Pursuit, same: Bools, side: int) -> Iterator[Demand]:
        delays, (first, stop) = (
            response_delays(own, same),
            self._held.stamp.searchsorted(self._window),
        )
        for frame in (first + np.flatnonzero(delays[first:stop] >= 0)).tolist():
            cue = self._demand(CUES[role], frame, (side, frame), [math.inf] * 4)
            yield cue._replace(delay=float(delays[frame]))

    def _spans(self, role: str, values: Floats) -> Ints:
        stamp, (start, stop) = self._held.stamp, self._window
        first, last = stamp.searchsorted([max(start, self._done.get(role, start - 1) + 1), stop])
        found = episodes.cut(self._time, values.copy(), self._held.manual, first, last)
        if len(found):
            self._done[role] = int(stamp[found[-1, 2]])
        return found

    def _described(
        self, role: str, own: rollout.Pursuit, found: Floats, causes: Ints
    ) -> Iterator[Demand]:
        spans = self._spans(role, found[:, COAST])
        hardest = episodes.hardest_braking(own, spans).tolist()
        packed = np.zeros((len(found), 5), np.uint8)
        if role == EGO and len(spans):
            packed[:, :4] = np.clip(np.rint(found / UNIT) + ZERO, 0, 255)
            packed[1:, 4] = np.minimum(np.diff(self._held.stamp // round(TICK * SECOND)), 255)
        for (first, frame, last), braking in zip(spans.tolist(), hardest, strict=True):
            moments, least = packed[first : last + 1], found[first : last + 1].min(axis=0)
            kept = moments[(moments[:, COAST] < 255) & (moments[:, 4] > 0)].tobytes()
            demand = self._demand(role, frame, causes[frame], least.tolist())
            yield demand._replace(braking=braking, moments=kept)

    def _demand(
        self, role: str, frame: int, cause: Ints | tuple[int, int], margins: Sequence[float]
    ) -> Demand:
        (side, hit), held, kind, name, what = cause, self._held, "", "", ""
        if hit >= 0:
            stamp, index = held.source[self._rows[side, hit]].tolist()
            scenes = self._history.between(stamp, stamp)[0].tracked.scenes
            row = int(scenes.offsets[scenes.stamp.searchsorted(stamp)]) + index
            name, what = scenes.name(row), ObjectClass(scenes.kind[row]).name.lower()
            along, kind = self._blocks[side, hit, ALONG], _SAME_WAY.get(role, types.REAR_END)
            if along <= SAME_WAY:
                kind = types.CROSSING if along > -SAME_WAY else types.HEAD_ON
            kind = types.REVERSING if self._reverses else kind
        ego = held.ego[frame]
        where = abs(float(ego[SPEED])), float(ego[X]), float(ego[Y])
        about = name, what, bool(held.manual[frame]), b""
        at = int(held.stamp[frame])
        return Demand._make((at, role, kind, *margins, 0.0, None, *where, *about))
