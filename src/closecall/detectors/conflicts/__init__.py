"""Encounters that come close to a collision, from any side."""

from closecall.detectors.conflicts.conflict import TYPES, Conflict
from closecall.detectors.conflicts.crossings import Crossing
from closecall.detectors.conflicts.finder import ConflictFinder

__all__ = ["TYPES", "Conflict", "ConflictFinder", "Crossing"]
