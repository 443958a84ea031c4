"""From scenes to threats: pure functions of one frame."""

from closecall.threat.assess import Assessor, Threats
from closecall.threat.behaviour import Behaviour, load_behaviour
from closecall.threat.body import COUNTED, SET_ASIDE

__all__ = ["COUNTED", "SET_ASIDE", "Assessor", "Behaviour", "Threats", "load_behaviour"]
