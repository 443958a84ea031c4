"""All declared measures, for each object and for each frame."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np

from closecall.core.frames import Floats, Ints, Tracked
from closecall.core.measures import COLUMN, DECLARED, assessed
from closecall.metrics.body import rules_of
from closecall.metrics.fold import fold, folding_of
from closecall.metrics.futures import prediction_of
from closecall.metrics.measuring import Combined, Setup

if TYPE_CHECKING:
    from closecall.metrics.behaviour import Behaviour
    from closecall.settings import Settings


@dataclass(frozen=True)
class Threats:
    """The last axis of each array follows ``DECLARED``. What is not assessed is NaN."""

    objects: Floats
    """For each object row."""
    frames: Floats
    """For ``COUNTED`` and ``SET_ASIDE`` objects apart, then for each frame."""
    causes: Ints
    """Shaped like ``frames``: the object row behind each value, or -1."""


class Assessor:
    """Asks each measure's module for the objects' values, and gives each frame its worst."""

    def __init__(self, settings: Settings, behaviour: Behaviour, first: int = 0) -> None:
        """Prepare to work out the columns from ``first`` on."""
        prediction = prediction_of(settings.risk, behaviour)
        self.setup = Setup(settings, rules_of(settings), prediction, [])
        self._names: dict[ModuleType, list[str]] = {}
        decimals = {}
        for each in assessed(settings.risk.enabled):
            if COLUMN.get(each.name, -1) >= first:
                module = import_module(f"closecall.metrics.{each.module}")
                self._names.setdefault(module, []).append(each.name)
                decimals[each.name] = getattr(module, "DECIMALS", None)
        self._folding = folding_of(decimals)

    def assess(self, tracked: Tracked) -> Threats:
        """Measure complete scenes. Rows with a doubt are summed up apart from the others."""
        scenes = tracked.scenes
        objects = np.empty((len(scenes.objects), len(DECLARED)))
        frames = np.empty((2, len(scenes), len(DECLARED)))
        causes = np.empty(frames.shape, np.int64)
        for array, nothing in ((objects, np.nan), (frames, np.nan), (causes, -1)):
            array.fill(nothing)
        for module, names in self._names.items():
            found = module.measure(tracked, self.setup)
            columns, combined = found if isinstance(found, Combined) else (found, {})
            for name in names:
                objects[:, COLUMN[name]] = columns[name]
            for name, values in combined.items():
                frames[..., COLUMN[name]] = values
        fold(self._folding, scenes.offsets, scenes.ids, tracked.doubt, objects, frames, causes)
        return Threats(objects, frames, causes)

    def complete(self, tracked: Tracked, known: Threats) -> Threats:
        """Add the columns that come after those that are known."""
        count = known.frames.shape[-1]
        if count == len(DECLARED):
            return known
        whole = self.assess(tracked)
        whole.objects[:, :count] = known.objects
        whole.frames[..., :count], whole.causes[..., :count] = known.frames, known.causes
        return whole
