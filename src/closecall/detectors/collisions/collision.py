"""What is kept of a collision, and the words for it."""

from dataclasses import dataclass

CONFIRMED, SUSPECTED, RULED_OUT = "confirmed", "suspected", "ruled out"

TYPES = ("rear-end", "struck from behind", "side", "crossing", "head-on", "reversing")
REAR_END, FROM_BEHIND, SIDE, CROSSING, HEAD_ON, REVERSING = TYPES


@dataclass(frozen=True)
class Collision:
    """One contact, however long it lasts."""

    stamp: int
    status: str
    reason: str
    """The evidence for the status, in words."""
    type: str
    object_id: str
    """Empty if no object was seen."""
    object_class: str
    impact_speed: float
    """Of one relative to the other. If no object was seen, the ego's own change of speed."""
    ego_speed: float
    ego_x: float
    ego_y: float
    ego_to_blame: bool | None
    """Not known for one that a person added."""
    driving: str = ""
    """automated, after takeover or manual; empty if that is not known."""

    @property
    def counts(self) -> bool:
        """A suspected collision counts until someone rules it out."""
        return self.status != RULED_OUT
