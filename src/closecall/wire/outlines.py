"""The message closecall_ros/Outlines, which adds the shapes of polygons to one Threats."""

from dataclasses import replace

import numpy as np

from closecall.scene import Outlines
from closecall.sources.messages.cdr import Decoder
from closecall.sources.messages.fields import columns
from closecall.wire.cdr import CdrWriter
from closecall.wire.threats import Report, own_types

TYPE = "closecall_ros/msg/Outlines"
KEPT = 500
"""Messages that wait for their Threats, at most."""


def encode(report: Report) -> bytes:
    """Serialize the outlines of a report's frame."""
    out = CdrWriter()
    out.time(report.stamp)
    out.text(report.frame_ids[0])
    out.numbers("Q", report.lists)
    corners, rows = report.step.tracked.scenes.corners() if report.step else (np.zeros((0, 2)), [])
    for values in (np.asarray(rows, "<u4"), *corners.astype("<f8").T):
        out.numbers("I", len(values))
        out.block(values.itemsize, values.tobytes())
    return out.finish()


class OutlineShelf:
    """Holds serialized Outlines until the Threats that they belong to is read."""

    def __init__(self) -> None:
        wanted = ["header.stamp.sec", "header.stamp.nanosec", "lists", "objects", "ahead", "left"]
        self._decoder = Decoder(own_types().fielddefs, TYPE, wanted)
        self._held: dict[tuple[int, int], tuple[np.ndarray, np.ndarray]] = {}

    def add(self, message: bytes) -> None:
        """Take in one message."""
        read = self._decoder([message])
        stamp = int(read["header.stamp.sec"][0]) * 10**9 + int(read["header.stamp.nanosec"][0])
        corners = columns(read, ["ahead", "left"]).T.copy()
        self._held[int(read["lists"][0]), stamp] = read["objects"].copy(), corners
        if len(self._held) > KEPT:
            del self._held[next(iter(self._held))]

    def has(self, report: Report) -> bool:
        """Whether a report's outlines have come, or it needs none."""
        return report.step is None or (report.lists, report.stamp) in self._held

    def is_past(self, report: Report) -> bool:
        """Whether those of a later frame have come. They come in order."""
        return next(reversed(self._held), (0, 0))[0] > report.lists

    def complete(self, report: Report) -> Report:
        """Give a report its outlines, if they have come."""
        rows, corners = self._held.pop((report.lists, report.stamp), (np.zeros(0), np.zeros(0)))
        if report.step is None or not len(rows):
            return report
        tracked = report.step.tracked
        offsets = np.searchsorted(rows, np.arange(len(tracked.doubt) + 1))
        outlines = Outlines(np.column_stack([offsets[:-1], offsets[1:]]), corners)
        tracked = replace(tracked, scenes=replace(tracked.scenes, outlines=outlines))
        return replace(report, step=report.step._replace(tracked=tracked))
