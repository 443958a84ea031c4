"""How long could the ego have failed to respond, against what the others really did?"""

from closecall.detectors.margins.demand import Demand
from closecall.detectors.margins.finder import DEMAND, MarginDetector

__all__ = ["DEMAND", "Demand", "MarginDetector"]
