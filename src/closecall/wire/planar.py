"""The messages closecall_ros/Threats2D and Conflict."""

from dataclasses import astuple

from closecall.events.conflicts import Conflict
from closecall.measures import COLUMN
from closecall.pipeline import Step
from closecall.scene import Way
from closecall.threat import COUNTED
from closecall.wire.cdr import CdrWriter
from closecall.wire.threats import PLANAR, Report

TYPE, CONFLICT_TYPE = "closecall_ros/msg/Threats2D", "closecall_ros/msg/Conflict"
_COLUMNS = [COLUMN[name] for name in PLANAR]


def encode(report: Report, step: Step) -> bytes:
    """Serialize the measures of a report's frame."""
    out, (tracked, threats, _) = CdrWriter(), step
    out.time(report.stamp)
    out.text(report.frame_ids[0])
    out.numbers("Q", report.lists)
    out.text(Way(tracked.scenes.ways()[0]).name.lower())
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
