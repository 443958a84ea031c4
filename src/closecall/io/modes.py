"""The driving mode: read from its messages, and given to each object list at its stamp."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from closecall.core.frames import SECOND, Bytes, Ints, Mode
from closecall.core.notes import Note, Notes
from closecall.io.latest import Latest
from closecall.io.messages.cdr import Decoded
from closecall.io.messages.cdr_plan import LayoutError
from closecall.io.messages.fields import Reading, no_such
from closecall.io.messages.layouts import Layout
from closecall.settings import Settings

OPERATION_MODE = "autoware_adapi_v1_msgs/msg/OperationModeState"
CONTROL_MODES = tuple(f"autoware{g}_vehicle_msgs/msg/ControlModeReport" for g in ("", "_auto"))
MODE_TYPES = (CONTROL_MODES, (OPERATION_MODE,))
"""One topic of each is read: only the vehicle knows of an override, and only Autoware of a
remote driver."""
USUAL_TOPICS = (
    "/vehicle/status/control_mode",
    "/system/operation_mode/state",
    "/api/operation_mode/state",
)
"""Autoware repeats the mode on several topics. Of these, the first that is there is taken."""
_ENABLED = "is_autoware_control_enabled"


def usual_among(names: Sequence[str], usual: Sequence[str] = USUAL_TOPICS) -> list[str]:
    """Narrow topics of one type down to Autoware's usual one, if that is among them."""
    return [n for each in usual for n in names if n.lstrip("/") == each[1:]][:1] or [*names]


class ModeReader:
    """Reads one topic's serialized modes."""

    def __init__(self, layout: Layout, settings: Settings, notes: Notes) -> None:
        given, self._notes = settings.mode, notes
        self.max_age = 0 if layout.name == OPERATION_MODE else round(given.max_age * SECOND)
        """How long a message holds; 0 is until the next."""
        mapped = given.field or given.engaged
        if layout.name in CONTROL_MODES and not mapped:
            self._read, fields = self._control_mode, ["mode"]
        elif layout.name == OPERATION_MODE and not mapped:
            self._read, fields = self._operation_mode, ["mode", _ENABLED]
        else:
            self._field = given.field or "data"
            self._engaged = _values(layout, self._field, given.engaged)
            self._read, fields = self._mapped, [self._field]
        if self._read != self._mapped and not all(_is_number(layout.field(f)) for f in fields):
            raise LayoutError(f"{layout.name} does not have Autoware's fields")
        stamps = [
            [f"{path}.sec", f"{path}.nanosec"]
            for path in ("header.stamp", "stamp")
            if layout.field(path) == "builtin_interfaces/msg/Time"
        ]
        self._stamp = stamps[0] if stamps and settings.input.stamps == "header" else []
        self._decoder = layout.decoder([*self._stamp, *fields])

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> list[Reading]:
        """Read serialized messages. A broken one may have been a change, so it says unknown."""
        decoded = self._decoder(messages)
        stamps, modes = np.zeros((2, len(messages)), np.int64)
        self._notes[Note.INVALID_MODE] += int(np.count_nonzero(decoded.status))
        modes[decoded.parents()] = self._read(decoded)
        if self._stamp:
            stamps[decoded.parents()] = decoded[self._stamp[0]] * SECOND + decoded[self._stamp[1]]
        return list(map(Reading, arrival.tolist(), stamps.tolist(), modes.tolist()))

    def _control_mode(self, decoded: Decoded) -> Ints:
        """1 is autonomous. Steering or speed alone, manual, disengaged and not ready follow."""
        mode = decoded["mode"]
        return np.select([mode == 1, (mode > 1) & (mode <= 6)], [Mode.ENGAGED, Mode.MANUAL])

    def _operation_mode(self, decoded: Decoded) -> Ints:
        """2 is autonomous; 1, 3 and 4 are stop, local and remote."""
        mode = decoded["mode"]
        manual = (decoded[_ENABLED] == 0) | np.isin(mode, (1, 3, 4))
        return np.select([manual, mode == 2], [Mode.MANUAL, Mode.ENGAGED])

    def _mapped(self, decoded: Decoded) -> Ints:
        if isinstance(self._engaged[0], str):
            values = np.array([text.strip().lower() for text in decoded.strings(self._field)], str)
            blank = values == ""
        else:
            values = decoded[self._field]
            blank = np.isnan(values)
        engaged = np.isin(values, self._engaged)
        return np.select([engaged, ~blank], [Mode.ENGAGED, Mode.MANUAL])


def _is_number(kind: str) -> bool:
    return bool(re.fullmatch(r"bool|u?int\d+|float\d+|byte|char", kind))


def _values(layout: Layout, field: str, engaged: str) -> list[str] | list[float]:
    """Those that mean engaged, as the field would hold them."""
    kind = layout.field(field)
    if kind != "string" and not _is_number(kind):
        raise LayoutError(f"mode.field: {no_such(layout, field, 'a bool, a number or a text')}")
    words = [word.strip().lower() for word in engaged.split(",") if word.strip()]
    if kind == "bool":
        truths = {"true": 1.0, "1": 1.0, "false": 0.0, "0": 0.0}
        if len(words) < 2 and (word := [*words, "true"][0]) in truths:
            return [truths[word]]
    elif kind == "string" and words:
        return words
    elif words and all(re.fullmatch(r"-?\d+(\.\d+)?", word) for word in words):
        return [float(np.float32(word) if kind == "float32" else word) for word in words]
    example = {"bool": "true or false", "string": "texts, as in AUTO"}.get(kind, "numbers, as in 1")
    raise LayoutError(f"{field} is {kind}. Set mode.engaged to what means engaged: {example}")


class ModeMatcher:
    """Follows the topics that tell the mode. Engaged takes all of them, and manual only one."""

    def __init__(self) -> None:
        self._topics: dict[Hashable, Latest] = {}
        self._readers: dict[Hashable, ModeReader] = {}

    def expect(self, topic: Hashable, reader: ModeReader) -> None:
        """Get ready for a topic's messages."""
        self._topics.setdefault(topic, Latest(reader.max_age))
        self._readers[topic] = reader

    def add(self, topic: Hashable, messages: Sequence[bytes], arrival: Ints) -> None:
        """Take in serialized messages."""
        for each in self._readers[topic](messages, arrival):
            self._topics[topic].add(each)

    def turn_back(self, clock: int) -> None:
        """Follow a node's clock, which may have been reset."""
        for topic in self._topics.values():
            topic.turn_back(clock)

    def forget(self, oldest: int) -> None:
        """Keep what the lists that arrive from this time on may need."""
        for topic in self._topics.values():
            topic.forget(oldest)

    def is_ready(self, stamp: int, first: bool) -> bool:
        """Whether no topic is about to say more of this stamp."""
        return all(each.is_ready(stamp, first) for each in self._topics.values())

    def at(self, stamps: Ints, arrivals: Ints) -> Bytes | None:
        """The modes of some lists, as ``FrameBatch`` holds them."""
        if not self._topics:
            return None
        modes = np.zeros(len(stamps), np.uint8)
        for index, times in enumerate(zip(stamps.tolist(), arrivals.tolist(), strict=True)):
            said = {topic.at(*times) for topic in self._topics.values()} - {None}
            if Mode.MANUAL in said:
                modes[index] = Mode.MANUAL
            elif said == {Mode.ENGAGED}:
                modes[index] = Mode.ENGAGED
        return modes if modes.any() else None
