"""The chain from scenes to what is kept, the same for any size of batch."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from closecall.errors import InputError
from closecall.events import Exposure, Peak, PeakFinder
from closecall.notes import Note, Notes
from closecall.scene import HEADING, SPEED, Doubt, Scenes, Tracked, X, Y
from closecall.settings import Settings
from closecall.sources import Recording
from closecall.threat import Assessor, Behaviour, Threats
from closecall.tracking import Timeline, Tracker

METHOD_VERSION = 1
"""Raised whenever the same input and settings give other values, so that none are mixed."""


@dataclass
class Result:
    """What is kept of a recording."""

    exposure: Exposure
    notes: Notes
    peaks: list[Peak] = field(default_factory=list)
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


class Chain:
    """Orders, tracks and assesses scenes, and keeps their peaks and exposure."""

    def __init__(self, settings: Settings, behaviour: Behaviour, zero_is_unset: bool) -> None:
        notes = Notes()
        self.result = Result(Exposure(settings.timing.max_gap, notes), notes)
        self._settings, self._zero_is_unset = settings, zero_is_unset
        self._timeline = Timeline(notes)
        self._assessor = Assessor(settings, behaviour)
        self._content, self._drive = hashlib.sha256(), hashlib.sha256()
        self._start_pass()

    def _start_pass(self) -> None:
        self._tracker = Tracker(self._settings, self.result.notes, self._zero_is_unset)
        self._finder = PeakFinder(self._settings.peaks.separation, self._tracker.confirm_time)
        self.result.exposure.interrupt()

    def feed(self, scenes: Scenes) -> list[tuple[Tracked, Threats]]:
        """Take in the next frames, and return their threats."""
        assessed = []
        for stretch in self._timeline.split(scenes):
            if stretch.fresh:
                self.result.peaks += self._finder.finish()
                self._start_pass()
            tracked = self._tracker.update(stretch.scenes)
            threats = self._assessor.assess(tracked)
            assessed.append((tracked, threats))
            if stretch.replay:
                self.result.exposure.interrupt()
            else:
                self._digest(stretch.scenes)
                self._count(tracked, threats)
        return assessed

    def finish(self) -> Result:
        """End the recording."""
        result = self.result
        result.peaks += self._finder.finish()
        result.peaks.sort(key=lambda peak: (peak.stamp, peak.measure, peak.set_aside or ""))
        result.content, result.drive = self._content.hexdigest(), self._drive.hexdigest()
        return result

    def _count(self, tracked: Tracked, threats: Threats) -> None:
        result, stamps = self.result, tracked.scenes.stamp
        result.exposure.add(tracked)
        result.peaks += self._finder.add(tracked, threats)
        if result.frames == 0:
            result.first_stamp = result.last_stamp = int(stamps[0])
        result.first_stamp = min(result.first_stamp, int(stamps[0]))
        result.last_stamp = max(result.last_stamp, int(stamps[-1]))
        result.frames += len(stamps)
        result.sightings += len(tracked.doubt)
        for doubt, count in enumerate(np.bincount(tracked.doubt).tolist()):
            if doubt and count:
                result.set_aside[Doubt(doubt).name.lower()] += count

    def _digest(self, scenes: Scenes) -> None:
        # The ego's centre moves with a setting, so it stands in only for missing motion.
        motion = scenes.ego[:, [HEADING, SPEED]]
        motion = np.where(
            np.isnan(motion).any(axis=1, keepdims=True), scenes.ego[:, [X, Y]], motion
        )
        drive = np.column_stack([scenes.stamp, np.ascontiguousarray(motion).view(np.int64)])
        self._drive.update(drive.tobytes())
        self._content.update(np.column_stack([drive, scenes.checksums()]).tobytes())


def analyze(
    recording: Recording,
    settings: Settings,
    behaviour: Behaviour,
    observe: Callable[[Tracked, Threats], None] | None = None,
) -> Result:
    """Run the chain over a whole recording."""
    chain = Chain(settings, behaviour, recording.zero_is_unset)
    for scenes in recording.batches(chain.result.notes):
        for tracked, threats in chain.feed(scenes):
            if observe:
                observe(tracked, threats)
    result = chain.finish()
    if result.frames == 0 and result.notes[Note.NO_EGO]:
        raise InputError(
            f"{recording.path}: no object list has an ego state within"
            f" {settings.timing.max_ego_age:g} s of its stamp. Check that both are stamped by one"
            " clock, or raise timing.max_ego_age."
        )
    if result.frames == 0:
        raise InputError(f"{recording.path}: none of its object lists is valid. Check its source.")
    return result
