"""What is kept of the margins."""

from typing import NamedTuple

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
    """Some seconds in which a failure to respond would have ended in a collision."""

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

    @property
    def measure(self) -> str:
        """What the store's clips and reviews call its kind."""
        return f"margin {self.role}"
