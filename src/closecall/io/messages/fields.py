"""What the readers of all messages share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import SECOND, Bools, Floats, Ints, spell_stamp
from closecall.core.notes import Note
from closecall.io.messages.cdr import PROBLEMS, Decoded, Decoder
from closecall.io.messages.cdr_plan import LayoutError
from closecall.io.messages.layouts import Layout
from closecall.io.recording import LARGEST, Faults

HEADER = ("header.stamp.sec", "header.stamp.nanosec", "header.frame_id")


class Reading(NamedTuple):
    """What one message says."""

    arrival: int
    stamp: int
    """0 if it has none."""
    value: int


def spread(path: str, names: str = "xyz") -> list[str]:
    """The paths of a vector's or a quaternion's parts."""
    return [f"{path}.{name}" for name in names]


def decode(
    decoders: list[Decoder], messages: Sequence[bytes], arrival: Ints, faults: Faults
) -> Decoded:
    """Decode with the first of a type's wire forms that fits, and move that one to the front."""
    try:
        best = decoders[0](messages)
        for other in decoders[1:] if best.status.any() else ():
            decoded = other(messages)
            if np.count_nonzero(decoded.status) < np.count_nonzero(best.status):
                best = decoded
                decoders.insert(0, decoders.pop(decoders.index(other)))
    except LayoutError as error:
        raise InputError(
            f"{error}, closecall's limit",
            "Choose another topic.",
            code=ErrorCode.TOO_LARGE,
            origin=faults.origin,
        ) from None
    broken = np.flatnonzero(best.status)
    if len(broken):
        faults.found(
            Note.INVALID_MESSAGE,
            len(broken),
            f"the message recorded at {spell_stamp(arrival[broken[0]])} s does not match its"
            f" type: {PROBLEMS[int(best.status[broken[0]])]}",
        )
    return best


def stamps_of(decoded: Decoded, header: str = "header") -> Ints:
    """A header's stamps in nanoseconds."""
    return np.asarray(decoded[f"{header}.stamp.sec"] * SECOND + decoded[f"{header}.stamp.nanosec"])


def frames_of(decoded: Decoded, path: str = HEADER[2]) -> list[str]:
    """Names of frames. ROS 1 habits leave a leading slash."""
    return [name.lstrip("/") for name in decoded.strings(path)]


def columns(decoded: Decoded, paths: Sequence[str]) -> Floats:
    """Stack fields, a row for each."""
    return np.array([decoded[path] for path in paths], np.float64)


def screen(values: Floats, paths: Sequence[str], stamps: Ints, note: Note, faults: Faults) -> Bools:
    """Find the items whose stacked fields are all usable, and zero the fields of the others."""
    usable = np.abs(values) < LARGEST
    sound = np.asarray(usable.all(axis=0))
    if not sound.all():
        item = int(sound.argmin())
        field = int(usable[:, item].argmin())
        problem = f"{paths[field]} is {values[field, item]} at stamp {spell_stamp(stamps[item])} s"
        faults.found(note, int((~sound).sum()), problem)
        values[:, ~sound] = 0.0
    return sound


@dataclass(frozen=True)
class NamedField:
    """A number that a setting names, as in ``-state[3] / 3.6``."""

    path: str
    index: int | None
    factor: float

    @classmethod
    def parse(cls, setting: str, text: str, layout: Layout, within: str = "") -> "NamedField":
        """Find the field in the message, or in each item of the list ``within``."""
        pattern = r"(-?) *([\w.]+)(?:\[(\d{1,4})\])? *(?:([*/]) *(\d*\.?\d+(?:e-?\d{1,2})?))?"
        match = re.fullmatch(pattern, text.strip())
        if not match or (match[5] and not float(match[5])):
            raise LayoutError(f"{setting} cannot be {text!r}. Write it as in pose.x or -v[1] / 3.6")
        factor = float(match[5] or 1) ** (-1 if match[4] == "/" else 1) * (-1 if match[1] else 1)
        index = int(match[3]) if match[3] else None
        named = cls(f"{within}.{match[2]}".lstrip("."), index, factor)
        arrays = layout.field(within).count("[]") if within else 0
        wanted = rf"(u?int\d+|float\d+|byte|char)(\[\]){{{arrays + bool(match[3])}}}"
        if not re.fullmatch(wanted, layout.field(named.path)):
            raise LayoutError(f"{setting}: {no_such(layout, named.path, 'a number')}")
        return named

    def read(self, decoded: Decoded, count: int) -> Floats:
        """Its value in each of ``count`` items."""
        values = (
            decoded[self.path]
            if self.index is None
            else decoded.items(self.path, self.index, count)
        )
        return np.asarray(values * self.factor)


def no_such(layout: Layout, path: str, what: str) -> str:
    """Say what a path holds instead of what was wanted, and what lies near it."""
    near = path
    while near and layout.field(near).replace("[]", "") not in layout.types:
        near = near.rpartition(".")[0]
    kind = layout.field(near).replace("[]", "") if near else layout.name
    fields = ", ".join(name for name, _ in layout.types.get(kind, ([], []))[1])
    found = f"is {layout.field(path)}, not {what}" if layout.field(path) else "does not exist"
    return f"{path} {found}. {near or kind} has {fields}"
