"""Collisions as the product of two common things: a demanding moment and a late response."""

from closecall.replay.bound import Judged, judge
from closecall.replay.laws import Fitted, Stated
from closecall.replay.margins import Margins

__all__ = ["Fitted", "Judged", "Margins", "Stated", "judge"]
