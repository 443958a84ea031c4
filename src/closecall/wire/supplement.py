"""The message closecall_ros/Supplement, which adds the mode and the outlines to one Threats."""

from dataclasses import replace

import numpy as np

from closecall.scene import Floats, Ints, Outlines
from closecall.sources.messages.cdr import Decoder
from closecall.sources.messages.fields import columns
from closecall.wire.cdr import CdrWriter
from closecall.wire.threats import Report, own_types

TYPE = "closecall_ros/msg/Supplement"
KEPT = 500
"""Messages that wait for their Threats, at most."""


def encode(report: Report) -> bytes:
    """Serialize the supplement of a report's frame."""
    out = CdrWriter()
    out.time(report.stamp)
    out.text(report.frame_ids[0])
    out.numbers("Q", report.lists)
    out.numbers("B", report.step.tracked.scenes.modes()[0] if report.step else 0)
    corners, rows = report.step.tracked.scenes.corners() if report.step else (np.zeros((0, 2)), [])
    for values in (np.asarray(rows, "<u4"), *corners.astype("<f8").T):
        out.numbers("I", len(values))
        out.block(values.itemsize, values.tobytes())
    return out.finish()


class Shelf:
    """Holds serialized Supplements until the Threats that they belong to is read."""

    def __init__(self) -> None:
        wanted = ["header.stamp.sec", "header.stamp.nanosec", "lists", "mode"]
        wanted += ["objects", "ahead", "left"]
        self._decoder = Decoder(own_types().fielddefs, TYPE, wanted)
        self._held: dict[tuple[int, int], tuple[int, Ints, Floats]] = {}

    def add(self, message: bytes) -> None:
        """Take in one message."""
        read = self._decoder([message])
        stamp = int(read["header.stamp.sec"][0]) * 10**9 + int(read["header.stamp.nanosec"][0])
        mode = int(read["mode"][0])
        corners = columns(read, ["ahead", "left"]).T.copy()
        self._held[int(read["lists"][0]), stamp] = mode, read["objects"].copy(), corners
        if len(self._held) > KEPT:
            del self._held[next(iter(self._held))]

    def has(self, report: Report) -> bool:
        """Whether a report's supplement has come, or it needs none."""
        return report.step is None or (report.lists, report.stamp) in self._held

    def is_past(self, report: Report) -> bool:
        """Whether that of a later frame has come. They come in order."""
        return next(reversed(self._held), (0, 0))[0] > report.lists

    def complete(self, report: Report) -> Report:
        """Give a report its mode and outlines, if they have come."""
        held = self._held.pop((report.lists, report.stamp), None)
        if report.step is None or held is None:
            return report
        (mode, rows, corners), tracked = held, report.step.tracked
        scenes = replace(tracked.scenes, mode=np.array([mode], np.uint8) if mode else None)
        if len(rows):
            offsets = np.searchsorted(rows, np.arange(len(tracked.doubt) + 1))
            spans = np.column_stack([offsets[:-1], offsets[1:]])
            scenes = replace(scenes, outlines=Outlines(spans, corners))
        tracked = replace(tracked, scenes=scenes)
        return replace(report, step=report.step._replace(tracked=tracked))
