"""From assessed frames to what is kept of a recording."""

import copy
import hashlib
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from closecall.core.frames import SECOND, FrameBatch, RejectReason, Tracked
from closecall.core.measures import PET
from closecall.core.notes import Note, Notes
from closecall.dedup import TraceBuilder
from closecall.detectors import (
    Clip,
    Clips,
    Collision,
    CollisionFinder,
    Exposure,
    Miner,
    Peak,
    Scenario,
    Takeover,
    TakeoverFinder,
)
from closecall.detectors.collisions.finder import HINDSIGHT, SPAN
from closecall.detectors.conflicts import Conflict
from closecall.detectors.demands import Demands
from closecall.detectors.encounters import Encounters
from closecall.detectors.extremes import Extreme, Extremes
from closecall.detectors.margins import Demand
from closecall.detectors.peaks import PeaksByMode, sift
from closecall.detectors.situations import Cell, SituationTime, classify
from closecall.detectors.solitude import EmptySceneMonitor
from closecall.io.statistics import InputStatistics
from closecall.metrics import Threats
from closecall.metrics.neighbours import find_neighbours
from closecall.pipeline.chain import AssessedBatch, as_one
from closecall.settings import Settings
from closecall.tracking import confirm_time

PATIENCE = SPAN + HINDSIGHT
"""The longest that frames wait. A collision is judged this long after its first sign."""


@dataclass
class Result:
    """What is kept of a recording."""

    exposure: Exposure
    notes: Notes
    peaks: list[Peak] = field(default_factory=list)
    clips: dict[Peak, Clip] = field(default_factory=dict)
    collisions: list[Collision] = field(default_factory=list)
    """With those that are ruled out."""
    collision_clips: dict[Collision, Clip] = field(default_factory=dict)
    takeovers: dict[Takeover, Clip | None] = field(default_factory=dict)
    conflicts: dict[Conflict, Clip | None] = field(default_factory=dict)
    demands: list[Demand] = field(default_factory=list)
    demand_clips: dict[Demand, Clip] = field(default_factory=dict)
    trace: list[bytes] = field(default_factory=list)
    situations: dict[Cell, float] = field(default_factory=dict)
    scenarios: list[Scenario] = field(default_factory=list)
    frames: int = 0
    sightings: int = 0
    """Objects, summed over the frames."""
    set_aside: Counter[str] = field(default_factory=Counter)
    """Sightings by reason."""
    first_stamp: int = 0
    last_stamp: int = 0
    content: str = ""
    """A digest of what was read, whatever the file's name or format."""
    drive: str = ""
    """A digest of the ego's motion alone."""
    statistics: InputStatistics | None = None
    extremes: dict[str, list[Extreme]] = field(default_factory=dict)
    """Each measure's worst moments outside manual driving. A store does not keep them."""


class ResultBuilder:
    """Boils assessed frames down to a result.

    A call costs as much as many frames do, so small batches wait for each other while no peak,
    collision or takeover can come of them.
    """

    def __init__(self, settings: Settings, notes: Notes) -> None:
        self._result = Result(Exposure(settings.timing.max_gap, notes), notes)
        self._new_finder = partial(PeaksByMode, settings.peaks.separation, confirm_time(settings))
        self._finder, self._clips = self._new_finder(), Clips()
        self._settings, self._situations, self._miner = settings, SituationTime(), Miner(settings)
        self._contacts = CollisionFinder(settings)
        self._modes, self._trace = TakeoverFinder(settings.peaks.after_takeover), TraceBuilder()
        self._extremes = Extremes(confirm_time(settings))
        self._encounters = Encounters(settings)
        self._demands, self._solitude = Demands(settings), EmptySceneMonitor()
        self._with_mode = 0
        self._content, self._drive = hashlib.sha256(), hashlib.sha256()
        self._waiting: list[AssessedBatch] = []
        self._due = self._mode = 0
        self._patience = min(PATIENCE, round(settings.peaks.separation * SECOND))

    def add(self, step: AssessedBatch) -> list[Peak]:
        """Take in the next frames, and return the peaks that are now certain."""
        known, (_, fresh, replay) = len(self._result.peaks), step.stretch
        scenes = step.tracked.scenes
        if fresh:
            self.end_pass()
        if replay or (self._waiting and scenes.names is not self._waiting[0].tracked.scenes.names):
            self._catch_up()
        if replay:
            self._result.exposure.interrupt()
        else:
            self._waiting.append(step)
            modes = {0} if scenes.mode is None else set(scenes.mode.tolist())
            if fresh or scenes.stamp[-1] > self._due or modes != {self._mode}:
                self._catch_up()
        return self._sift(self._result.peaks[known:], self._contacts.settled)

    def _next_due(self, scenes: FrameBatch) -> int:
        """Up to which stamp the frames after these may wait."""
        now, separation = int(scenes.stamp[-1]), round(self._settings.peaks.separation * SECOND)
        if self._contacts.is_alert:
            return now
        return min([now + self._patience, *(p.stamp + separation for p in self._finder.pending())])

    def _catch_up(self) -> None:
        if self._waiting:
            step, self._waiting = as_one(self._waiting), []
            self._digest(step.stretch.scenes)
            self._count(step.tracked, step.threats)
            self._mode = int(step.tracked.scenes.modes()[-1])
            self._due = self._next_due(step.tracked.scenes)

    def end_pass(self) -> list[Peak]:
        """Settle the pending peaks, and return them."""
        self._catch_up()
        pending = self._finder.pending()
        self._result.peaks += pending
        self._result.exposure.interrupt()
        self._result.collision_clips |= self._clips.of(self._present(ended=True))
        self._result.takeovers |= self._clips.of(self._modes.takeovers)
        self._encounters.end_pass(self._modes)
        self._modes = TakeoverFinder(self._settings.peaks.after_takeover)
        self._contacts = CollisionFinder(self._settings)
        self._clips.end_pass(pending)
        self._extremes.end_pass()
        self._demands.end_pass()
        self._solitude.interrupt()
        self._result.scenarios += self._miner.pending()
        self._finder, self._miner = self._new_finder(), Miner(self._settings)
        return self._sift(pending, [])

    def collisions(self, ended: bool = False) -> list[Collision]:
        """Those that are settled; with ``ended``, all as they stand if the frames end here."""
        if ended:
            self._catch_up()
        return [*self._result.collision_clips, *self._present(ended)]

    def _present(self, ended: bool) -> list[Collision]:
        return self._modes.attribute(self._contacts.now() if ended else self._contacts.settled)

    def takeovers(self) -> list[Takeover]:
        """All so far, in the order in which they were found."""
        return [*self._result.takeovers, *self._modes.takeovers]

    def conflicts(self, since: int) -> tuple[list[Conflict], int]:
        """Those that were settled after the first so many, and how many that makes."""
        return self._encounters.settled(self._modes, self.collisions(), since)

    def result(self) -> Result:
        """A copy of the result as it would be if the frames ended here."""
        self._catch_up()
        result = self._result
        found = self._present(ended=True)
        collisions = result.collision_clips | self._clips.of(found)
        met = self._encounters.now(self._modes, [*collisions])
        peaks = self._sift([*result.peaks, *self._finder.pending(), *met.peaks], found)
        clips = self._clips.now() | {peak: clip for peak, clip in met.peaks.items() if clip}
        demands, demand_clips = self._demands.now()
        notes = result.notes.copy()
        notes[Note.NOTHING_NEAR] = self._solitude.frames
        if self._with_mode:
            notes[Note.NO_MODE] = result.frames - self._with_mode
        return replace(
            result,
            collisions=sorted(collisions, key=lambda each: (each.stamp, each.object_id)),
            collision_clips=collisions,
            takeovers=result.takeovers | self._clips.of(self._modes.takeovers),
            conflicts=met.conflicts,
            demands=demands,
            demand_clips=demand_clips,
            trace=self._trace.chunks(),
            exposure=copy.deepcopy(result.exposure),
            notes=notes,
            peaks=sorted(peaks, key=lambda peak: (peak.stamp, peak.measure, peak.set_aside or "")),
            clips=dict(zip(self._sift([*clips], found), clips.values(), strict=True)),
            situations=self._situations.seconds(),
            scenarios=sorted(result.scenarios + self._miner.pending(), key=lambda s: s.elapsed),
            set_aside=result.set_aside.copy(),
            content=self._content.hexdigest(),
            drive=self._drive.hexdigest(),
            extremes=self._extremes.now() | {PET.name: met.extremes},
        )

    def _sift(self, peaks: list[Peak], of_this_pass: list[Collision]) -> list[Peak]:
        return peaks and sift(peaks, [*self._result.collision_clips, *of_this_pass])

    def _count(self, tracked: Tracked, threats: Threats) -> None:
        result, stamps = self._result, tracked.scenes.stamp
        self._mine(tracked)
        manual = self._modes.add(tracked.scenes)
        self._with_mode += int(np.count_nonzero(tracked.scenes.modes()))
        settled = self._finder.add(tracked, threats, manual)
        result.peaks += settled
        self._contacts.add(tracked)
        self._solitude.add(tracked.scenes)
        self._encounters.add(tracked, threats)
        self._extremes.add(tracked, threats, manual)
        self._demands.add(tracked, threats, manual, self._modes.takeovers)
        events: list[Collision | Takeover] = [*self._contacts.settled, *self._modes.takeovers]
        self._clips.add(tracked, threats, settled, self._finder.pending(), events)
        if result.frames == 0:
            result.first_stamp = result.last_stamp = int(stamps[0])
        result.first_stamp = min(result.first_stamp, int(stamps[0]))
        result.last_stamp = max(result.last_stamp, int(stamps[-1]))
        result.frames += len(stamps)
        result.sightings += len(tracked.doubt)
        for doubt, count in enumerate(np.bincount(tracked.doubt).tolist()):
            if doubt and count:
                result.set_aside[RejectReason(doubt).name.lower()] += count

    def _mine(self, tracked: Tracked) -> None:
        intervals = self._result.exposure.add(tracked)
        self._trace.add(tracked.scenes, intervals.frame)
        near = find_neighbours(tracked.scenes, tracked.doubt, self._settings)
        steps = np.zeros(len(tracked.scenes), np.int64)
        steps[intervals.frame] = intervals.step
        elapsed = self._situations.elapsed + np.cumsum(steps)
        self._situations.add(intervals, classify(near, self._settings))
        self._result.scenarios += self._miner.add(tracked, near, elapsed)

    def _digest(self, scenes: FrameBatch) -> None:
        marks = scenes.marks()
        self._drive.update(marks[:, :-1].tobytes())
        self._content.update(marks.tobytes())
