"""What is kept of the margins."""

from typing import NamedTuple

from closecall.core.event import MANUAL, Event

EGO, FOLLOWER, GAP, TAKEOVER = "ego", "follower", "gap", "takeover"
"""Whose response a demand is for. A gap is the time by which another's path missed the ego."""
CUES = {EGO: "cue", FOLLOWER: "follower cue"}
"""The roles of rows that only time a response."""
LONGEST = 8.0
"""Seconds. A longer margin is not kept."""
WEAK = 0.5
"""The share of full braking with which the margins are worked out a second time."""
HOLD, HOLD_WEAK, COAST, COAST_WEAK = range(4)
"""The margins of a moment: if the acceleration is held or the brake let go, then braking."""
UNIT, ZERO, TICK = 0.05, 40, 0.01
"""In ``Demand.moments``, a margin is (byte - ZERO) * UNIT seconds, and a time is in TICKs."""


class Demand(NamedTuple):
    """Some seconds in which a failure to respond would have ended in a collision.

    It is a row of the table ``demands``.
    """

    stamp: int
    """Of the tightest moment."""
    role: str
    type: str
    """Of the collision that it would have been."""
    margin: float
    """The least of its moments; infinite if the acceleration that it had was always enough."""
    weak_margin: float
    reserve: float
    """The same if the brake is let go. Unlike the margin, it nears 0 in any near miss."""
    weak_reserve: float
    braking: float
    """The hardest that was kept up for a moment, in m/s²."""
    delay: float | None
    """Of the response to a cue."""
    ego_speed: float
    ego_x: float
    ego_y: float
    object_id: str
    object_class: str
    manual: bool
    moments: bytes
    """Five bytes for each moment of the ego's own demands: its four margins, and its length."""

    @classmethod
    def of(cls, event: Event) -> "Demand":
        """An event's row."""
        return cls(
            stamp=event.stamp, type=event.type, manual=event.driving == MANUAL,
            ego_speed=event.ego_speed, ego_x=event.ego_x, ego_y=event.ego_y,
            object_id=event.object_id, object_class=event.object_class, **event.values,
        )  # fmt: skip

    def event(self) -> Event:
        """The row as an event."""
        values = {
            "role": self.role, "margin": self.margin, "weak_margin": self.weak_margin,
            "reserve": self.reserve, "weak_reserve": self.weak_reserve, "braking": self.braking,
            "delay": self.delay, "moments": self.moments,
        }  # fmt: skip
        return Event(
            "demand", self.stamp, self.stamp, self.stamp, self.ego_speed, self.ego_x, self.ego_y,
            values, -self.reserve, self.type, self.object_id, self.object_class,
            driving=MANUAL if self.manual else "",
        )  # fmt: skip
