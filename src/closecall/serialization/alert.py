"""The message closecall_ros/Alert."""

from closecall.pipeline.alerts import Alert
from closecall.serialization.cdr import CdrWriter
from closecall.serialization.threats import State

TYPE = "closecall_ros/msg/Alert"
CAUSES = {
    State.OK: "",
    State.NO_OBJECTS: "no object list yet",
    State.STALE: "no object list",
    State.NO_EGO: "no ego state",
    State.EGO_IN_DOUBT: "ego state in doubt",
    State.BAD_INPUT: "bad input",
}
"""Why threats are unknown, in few enough words for a glance."""


def encode(alert: Alert, frame_id: str) -> bytes:
    """Serialize an alert."""
    out = CdrWriter()
    out.time(alert.stamp)
    out.text(frame_id)
    out.numbers("B", alert.level)
    out.text(alert.reason)
    out.numbers("B", alert.held)
    out.text(alert.object_id, alert.object_class, alert.direction)
    out.numbers("d", alert.bearing, alert.distance, alert.time_to_collision)
    out.numbers("B", alert.unconfirmed)
    return out.finish()
