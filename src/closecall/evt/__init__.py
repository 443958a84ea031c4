"""From near misses to the distance between collisions: arrays in, results out."""

from closecall.evt.estimate import Estimate, Interval, estimate

__all__ = ["Estimate", "Interval", "estimate"]
