"""Which incident the overlay shows."""

from collections.abc import Hashable

from closecall.core.event import CONFIRMED, SAME_MOMENT, Event
from closecall.core.frames import SECOND

KEPT = 50
LATE = 60 * SECOND
"""An event is told within this. One that lies further from the newest is of an earlier pass."""
TITLES = SERIOUS, POSSIBLE, COLLISION = "SERIOUS INCIDENT", "POSSIBLE COLLISION", "COLLISION"


def title_of(event: Event) -> str:
    """What a driver is told of it; nothing, unless it is a collision or an incident above minor."""
    if not event.counts:
        return ""
    if event.kind == "collision":  # it is told some seconds before its incident
        return COLLISION if event.status == CONFIRMED else POSSIBLE
    # Only its collision tells whether an incident of that level is confirmed.
    levels = {"serious": SERIOUS, "unresolved": POSSIBLE, "collision": POSSIBLE}
    return levels.get(event.type, "") if event.kind == "incident" else ""


class LastIncident:
    """Follows the events as they are told, changed and taken back."""

    def __init__(self) -> None:
        self._told: dict[Hashable, Event] = {}

    def add(self, name: Hashable, event: Event) -> None:
        """Take in an event, in place of what was told under that name before."""
        if not title_of(event):
            self._told.pop(name, None)
            return
        self._told[name] = event
        if len(self._told) > KEPT:
            del self._told[next(iter(self._told))]

    @property
    def event(self) -> Event | None:
        """The gravest of the last moment."""
        if not (told := [*self._told.values()]):
            return None
        last = max(each.stamp for each in told if abs(each.stamp - told[-1].stamp) <= LATE)
        moment = (each for each in told if 0 <= last - each.stamp <= SAME_MOMENT)
        return max(moment, key=lambda each: TITLES.index(title_of(each)))
