"""Events as messages: closecall_ros/Event for every kind, and the older ones for some."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from closecall.core.event import SUSPECTED, UNRESOLVED, Event
from closecall.core.frames import SECOND
from closecall.core.measures import PET
from closecall.detectors import KINDS, PEAK, Peak
from closecall.serialization.threats import own_types

TOPICS = {
    "events": "Event",
    "collisions": "Collision",
    "takeovers": "Takeover",
    "conflicts": "Conflict",
    "peaks": "Peak",
}
"""Each one's message. All but the first carry the one kind that they are named for."""


def encode(event: Event, name: str, frame_id: str) -> Iterator[tuple[str, bytes]]:
    """Each topic that carries an event, with its message. ``name`` is the event's id."""
    kind, types = KINDS[event.kind], own_types()
    if kind is PEAK and event.values["measure"] == PET.name:
        return  # it comes as a conflict

    def time(stamp: int) -> Any:
        return types.types["builtin_interfaces/msg/Time"](*divmod(stamp, SECOND))

    numbers = [each for each in kind.fields if not isinstance(event.values[each.name], str)]
    values = (event.values[each.name] for each in numbers)
    known = {**event._asdict(), **event.values} | {
        "header": types.types["std_msgs/msg/Header"](time(event.stamp), frame_id),
        "start": time(event.start),
        "end": time(event.end),
        "id": name,
        "ego_to_blame": event.values.get("ego_to_blame") is not False,
        "names": [each.name for each in numbers],
        "units": [each.unit for each in numbers],
        "values": np.array([math.nan if each is None else each for each in values], np.float64),
        "set_aside": (kind is PEAK and Peak.of(event).set_aside) or "",
    }
    for topic in ["events"] * kind.is_listed + [f"{kind.name}s"] * (f"{kind.name}s" in TOPICS):
        typename = f"closecall_ros/msg/{TOPICS[topic]}"
        if topic == "collisions" and event.status == UNRESOLVED:  # its message has no such status
            known["status"] = SUSPECTED
        fields = (_plain(known[field]) for field, _ in types.fielddefs[typename][1])
        yield topic, bytes(types.serialize_cdr(types.types[typename](*fields), typename))


def _plain(value: Any) -> Any:
    """A note or an id may hold what UTF-8 cannot."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else value
