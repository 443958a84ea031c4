"""Collisions: seen as overlap, suspected from a jolt or a lost track, or ruled out."""

from closecall.detectors.collisions.collision import TYPES
from closecall.detectors.collisions.finder import COLLISION, CollisionDetector

__all__ = ["COLLISION", "TYPES", "CollisionDetector"]
