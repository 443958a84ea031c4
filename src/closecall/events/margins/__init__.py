"""How long could the ego have failed to respond, against what the others really did?"""

from closecall.events.margins.demand import Demand
from closecall.events.margins.finder import MarginFinder

__all__ = ["Demand", "MarginFinder"]
