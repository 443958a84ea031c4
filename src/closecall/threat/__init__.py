"""From scenes to threats: pure functions of one frame."""

from closecall.threat.assess import MEASURES, Assessor, Threats
from closecall.threat.behaviour import Behaviour, load_behaviour

__all__ = ["MEASURES", "Assessor", "Behaviour", "Threats", "load_behaviour"]
