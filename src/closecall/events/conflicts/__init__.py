"""Encounters that come close to a collision, from any side."""

from closecall.events.conflicts.conflict import TYPES, Conflict
from closecall.events.conflicts.crossings import Crossing
from closecall.events.conflicts.finder import ConflictFinder

__all__ = ["TYPES", "Conflict", "ConflictFinder", "Crossing"]
