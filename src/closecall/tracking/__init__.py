"""Complete each state from its track's past, and judge whether it can be believed."""

from closecall.tracking.timeline import Stretch, Timeline
from closecall.tracking.tracker import Tracker, confirm_time

__all__ = ["Stretch", "Timeline", "Tracker", "confirm_time"]
