"""Encounters that come close to a collision, from any side."""

from closecall.detectors.conflicts.finder import CONFLICT, ConflictDetector

__all__ = ["CONFLICT", "ConflictDetector"]
