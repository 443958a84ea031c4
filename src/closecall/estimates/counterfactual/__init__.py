"""Collisions as the product of two common things: a demanding moment and a late response."""

from closecall.estimates.counterfactual.bound import Judged, judge
from closecall.estimates.counterfactual.laws import Fitted, Stated
from closecall.estimates.counterfactual.margins import Margins

__all__ = ["Fitted", "Judged", "Margins", "Stated", "judge"]
