"""Collisions: seen as overlap, suspected from a jolt or a lost track, or ruled out."""

from closecall.detectors.collisions.collision import (
    CONFIRMED,
    RULED_OUT,
    SUSPECTED,
    TYPES,
    Collision,
)
from closecall.detectors.collisions.finder import CollisionFinder

__all__ = ["CONFIRMED", "RULED_OUT", "SUSPECTED", "TYPES", "Collision", "CollisionFinder"]
