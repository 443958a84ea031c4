"""The message closecall_ros/Threats2D."""

from closecall.core.frames import PathSource
from closecall.core.measures import COLUMN
from closecall.metrics import COUNTED
from closecall.pipeline import AssessedBatch
from closecall.serialization.cdr import CdrWriter
from closecall.serialization.threats import PLANAR, Report

TYPE = "closecall_ros/msg/Threats2D"
_COLUMNS = [COLUMN[name] for name in PLANAR]


def encode(report: Report, step: AssessedBatch) -> bytes:
    """Serialize the measures of a report's frame."""
    out, (tracked, threats, _) = CdrWriter(), step
    out.time(report.stamp)
    out.text(report.frame_ids[0])
    out.numbers("Q", report.lists)
    out.text(PathSource(tracked.scenes.ways()[0]).name.lower())
    out.numbers("d", *threats.frames[COUNTED, 0, _COLUMNS])
    out.numbers("i", *threats.causes[COUNTED, 0, _COLUMNS])
    for column in _COLUMNS:
        out.sequence(threats.objects[:, column])
    return out.finish()
