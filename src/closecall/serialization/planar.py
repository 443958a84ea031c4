"""The messages closecall_ros/Threats2D and Conflict."""

from dataclasses import astuple

from closecall.core.frames import PathSource
from closecall.core.measures import COLUMN
from closecall.detectors.conflicts import Conflict
from closecall.metrics import COUNTED
from closecall.pipeline import AssessedBatch
from closecall.serialization.cdr import CdrWriter
from closecall.serialization.threats import PLANAR, Report

TYPE, CONFLICT_TYPE = "closecall_ros/msg/Threats2D", "closecall_ros/msg/Conflict"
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


def encode_conflict(conflict: Conflict, frame_id: str) -> bytes:
    """Serialize a conflict."""
    out, (stamp, *fields, driving) = CdrWriter(), astuple(conflict)
    out.time(stamp)
    out.text(frame_id, *fields[:3])
    out.numbers("d", *fields[3:])
    out.text(driving)
    return out.finish()
