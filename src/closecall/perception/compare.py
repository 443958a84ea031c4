"""Boil two streams of frames down to their errors, the same for any size of batch."""

from __future__ import annotations

import hashlib
from collections import Counter, deque
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from closecall.core.frames import (
    HEADING,
    SECOND,
    SPEED,
    Floats,
    Ints,
    ObjectClass,
    Tracked,
    X,
    Y,
    spell_stamp,
)
from closecall.core.notes import Notes
from closecall.detectors.exposure import Exposure
from closecall.detectors.situations import Cell, SituationTime, classify
from closecall.perception.episodes import (
    AFTER,
    BEFORE,
    KEPT,
    Episode,
    EpisodeBuilder,
    ErrorClip,
    Moment,
    close_episode,
    continues,
    cut_clip,
)
from closecall.perception.judge import Verdicts, judge
from closecall.perception.pairs import Pair, Pairer
from closecall.tracking import Segment

if TYPE_CHECKING:
    from closecall.settings import Settings

EGOS_APART, EGOS_TURNED = 3.0, 0.5  # m and rad; further than any localisation errs
_ENOUGH = 20
"""Sightings on each side, before a lack of matches means anything."""


@dataclass
class Comparison:
    """What is kept of two inputs."""

    episodes: list[Episode]
    clips: dict[Episode, ErrorClip]
    situations: dict[Cell, float]
    seconds: float
    counts: Counter[str]
    notes: Notes
    content: str
    """A digest of the truth."""
    first_stamp: int
    last_stamp: int


@dataclass
class _Draft:
    """An episode, with the frames around its start until its clip is cut."""

    type: int
    moments: list[Moment]
    around: list[tuple[Pair, Floats]]
    episode: Episode | None = None
    clip: ErrorClip | None = None

    @property
    def is_filling(self) -> bool:
        stamps = self.around[-1][0].truth.tracked.scenes.stamp if self.around else None
        return stamps is not None and bool(stamps[-1] < self.moments[0].stamp + AFTER)


class Comparer:
    """Takes the two inputs' frames in any interleaving."""

    def __init__(self, settings: Settings, notes: Notes) -> None:
        self._settings, self._notes = settings, notes
        self._pairer = Pairer(settings.perception.max_offset)
        self._exposure = Exposure(settings.timing.max_gap, Notes())
        self._true_exposure = Exposure(settings.timing.max_gap, Notes())
        self._situations, self._tally = SituationTime(), EpisodeBuilder(settings.perception.bridge)
        self._counts: Counter[str] = Counter()
        self._content = hashlib.sha256()
        self._recent: deque[tuple[Pair, Floats]] = deque()
        self._open: dict[int, _Draft] = {}
        self._worst: dict[int, list[_Draft]] = {1: [], 2: []}
        self.episodes: list[Episode] = []
        """Those that have ended."""
        self._lap, self._first, self._last = -1, 0, 0

    @property
    def frames(self) -> int:
        """How many have been compared."""
        return self._counts["frames"]

    @property
    def truth_is_behind(self) -> bool:
        """Whether the next frames should be true ones."""
        truth, perceived = self._pairer.truth, self._pairer.perceived
        return truth.newest <= perceived.newest

    def add(self, tracked: Tracked, stretch: Segment, true: bool) -> None:
        """Take in the next frames of one input."""
        if true and (stretch.fresh or stretch.replay):
            self._true_exposure.interrupt()
        if true and not stretch.replay:
            self._true_exposure.add(tracked)
            self._content.update(stretch.scenes.marks().tobytes())
        (self._pairer.truth if true else self._pairer.perceived).add(tracked, stretch)
        for pair in self._pairer.pairs():
            self._compare(pair)

    def end(self) -> None:
        """Compare what is left, and end the open episodes."""
        for pair in self._pairer.pairs(ended=True):
            self._compare(pair)
        self._end_episodes()

    def problem(self) -> str:
        """Why the two inputs cannot be compared, if they cannot."""
        counts, truth, perceived = self._counts, self._pairer.truth, self._pairer.perceived
        if truth.first is None or perceived.first is None:
            which = "true" if truth.first is None else "perceived"
            return f"no {which} list has a state of the ego near its stamp. Check the stamps"
        if counts["egos_apart"] > self.frames:
            return (
                f"their egos lie over {EGOS_APART:g} m apart or head different ways, so they are"
                " in different frames, on different clocks or of different drives. Give both in"
                " one fixed frame and by one clock"
            )
        if not self._exposure.seconds.any():
            spans = [
                f"{spell_stamp(each.first or 0)} to {spell_stamp(each.newest[1])} s"
                for each in (truth, perceived)
            ]
            return (
                f"they do not overlap in time: the truth runs from {spans[0]}, the perceived lists"
                f" from {spans[1]}, and lists pair within perception.max_offset. Stamp both by"
                " one clock"
            )
        least = min(counts["true"], counts["perceived_anywhere"])
        matched = counts["matched_anywhere"]
        if least >= _ENOUGH and matched < self._settings.perception.min_matched * least:
            return (
                f"only {matched:,} of {least:,} objects have a partner, so they seem to be in"
                " different frames. Give both in one fixed frame; if the perception is that"
                " poor, set perception.min_matched=0"
            )
        return ""

    def result(self) -> Comparison:
        """A copy of the result so far, with the open episodes as far as they go."""
        drafts = [draft for each in self._worst.values() for draft in each]
        episodes = list(self.episodes)
        for draft in self._open.values():
            episodes.append(close_episode(draft.type, draft.moments, self._settings))
            drafts.append(_Draft(draft.type, draft.moments, draft.around, episodes[-1]))
        clips = {}
        for draft in drafts:
            assert draft.episode
            clips[draft.episode] = draft.clip or cut_clip(draft.around, draft.episode)
            if not draft.is_filling:
                draft.clip, draft.around = clips[draft.episode], []
        seconds = float(self._exposure.seconds.sum())
        counts = self._counts + self._tally.counts
        counts["without_truth"] = self._pairer.perceived.frames - self.frames - counts["egos_apart"]
        uncompared = max(float(self._true_exposure.seconds.sum()) - seconds, 0.0)
        counts["uncompared_nanoseconds"] = round(uncompared * 1000) * SECOND // 1000
        return Comparison(
            sorted(episodes, key=lambda each: (each.stamp, each.type)), clips,
            self._situations.seconds(), seconds, counts, self._notes.copy(),
            self._content.hexdigest(), self._first, self._last,
        )  # fmt: skip

    def _compare(self, pair: Pair) -> None:
        ego = pair.truth.tracked.scenes.ego
        apart = ego - pair.perceived.tracked.scenes.ego
        agree = np.hypot(apart[:, X], apart[:, Y]) <= EGOS_APART
        # The heading of an ego that stands may be a guess.
        agree &= (np.cos(apart[:, HEADING]) >= np.cos(EGOS_TURNED)) | (np.abs(ego[:, SPEED]) < 1)
        self._counts["egos_apart"] += int((~agree).sum())
        if not agree.any():
            return
        if not agree.all():
            pair = Pair(*(side.take(np.flatnonzero(agree)) for side in pair))
        stamps = pair.truth.tracked.scenes.stamp
        if pair.truth.lap != self._lap:
            self._start_lap(pair.truth.lap, int(stamps[0]))
        steps = np.diff(stamps, prepend=self._last)
        steps[steps > self._settings.timing.max_gap * SECOND] = 0
        self._last = int(stamps[-1])

        found = judge(pair, self._settings)
        self._counts.update(found.counts | {"frames": len(stamps)})
        self._tally.add(pair, found.errors, steps)
        for draft in (*self._open.values(), *self._worst[1], *self._worst[2]):
            if draft.is_filling and draft.around[-1][0].truth.lap == self._lap:
                draft.around.append((pair, found.gaps))
        self._recent.append((pair, found.gaps))
        while self._recent[0][0].truth.tracked.scenes.stamp[-1] < stamps[0] - BEFORE:
            self._recent.popleft()
        self._follow(pair, found, steps)

    def _start_lap(self, lap: int, stamp: int) -> None:
        self._end_episodes()
        self._tally.interrupt()
        self._exposure.interrupt()
        self._recent.clear()
        self._first = stamp if self._lap < 0 else min(self._first, stamp)
        self._lap, self._last = lap, stamp

    def _follow(self, pair: Pair, found: Verdicts, steps: Ints) -> None:
        danger, bridge = classify(found.near, self._settings), self._settings.perception.bridge
        self._situations.add(self._exposure.add(pair.truth.tracked), danger)
        for error_type, relevant in found.relevant.items():
            scenes = (pair.truth if error_type == 2 else pair.perceived).tracked.scenes
            dangerous = danger.lead >= 0 if error_type == 2 else danger.follower
            frame = relevant.frame
            columns = (
                scenes.stamp[frame], steps[frame], relevant.cause, found.near.ego_speed[frame],
                relevant.gap, relevant.speed, relevant.safe, dangerous[frame], relevant.row,
            )  # fmt: skip
            for stamp, step, *values, row in zip(*(c.tolist() for c in columns), strict=True):
                draft = self._open.get(error_type)
                if draft and continues(draft.moments[-1].stamp, stamp, step, bridge):
                    draft.moments.append(Moment._make((stamp, step, *values, "", "")))
                    continue
                self._end_episode(error_type)
                names = scenes.name(row), ObjectClass(scenes.kind[row]).name.lower()
                first = Moment._make((stamp, step, *values, *names))
                self._open[error_type] = _Draft(error_type, [first], list(self._recent))
            draft = self._open.get(error_type)
            if draft and not continues(draft.moments[-1].stamp, self._last, 0, bridge):
                self._end_episode(error_type)

    def _end_episodes(self) -> None:
        for error_type in list(self._open):
            self._end_episode(error_type)

    def _end_episode(self, error_type: int) -> None:
        if draft := self._open.pop(error_type, None):
            draft.episode = close_episode(error_type, draft.moments, self._settings)
            self.episodes.append(draft.episode)
            worst = self._worst[error_type]
            worst.append(draft)
            worst.sort(key=lambda each: each.episode.rank if each.episode else (), reverse=True)
            del worst[KEPT:]
