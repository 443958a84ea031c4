"""Complete each state from its track's past, and judge whether it can be believed."""

from closecall.tracking.timeline import Timeline
from closecall.tracking.tracker import Tracker

__all__ = ["Timeline", "Tracker"]
