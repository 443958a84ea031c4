"""The settings of situations, mined scenarios and perception errors."""

from typing import Any, Literal

from pydantic import Field, field_validator

from closecall.core.frames import CLASSES, ObjectClass
from closecall.settings.group import Group, number, text


class Conflicts(Group):
    """Which encounters are conflicts. The defaults are those of SUMO's SSM device."""

    ttc: float = number(3.0, 0, 10, "s", "A TTC or a 2-D TTC below this makes one.")
    drac: float = number(3.0, 0.1, 100, "m/s²", "So does a DRAC above this.")
    pet: float = number(2.0, 0, 5, "s", "So does a post-encroachment time below this.")


class Situations(Group):
    """When a perception error would be dangerous, after Oboril et al."""

    ttc: float = number(5.0, 0.5, 30, "s", "A lead is close within this TTC.")
    ego_acceleration: float = number(2.0, 0, 10, "m/s²", "Of the ego, for that TTC.")
    steady: float = number(0.5, 0.05, 5, "m/s²", "Beyond this, a lead brakes or accelerates.")
    follower_headway: float = number(
        0.55, 0.1, 5, "s", "A follower is close within this; it is 20 m at 130 km/h."
    )


class Mining(Group):
    """What makes a scenario."""

    headway: float = number(4.0, 1, 8, "s", "A vehicle further ahead than this is no lead.")
    min_speed: float = number(2.0, 0.5, 50, "m/s", "A scenario starts with the ego this fast.")
    deceleration: float = number(0.1, 0.01, 5, "m/s²", "Beyond this, a lead decelerates.")
    speed_drop: float = number(1.0, 0.1, 20, "m/s", "A deceleration loses at least this.")
    slower_by: float = number(1.0, 0.1, 20, "m/s", "A slower vehicle is slower by at least this.")


class Perception(Group):
    """How perceived objects are compared with the truth."""

    truth: str = text("", "Topic of the true objects; input.objects names the perceived ones.")
    range: float = number(150.0, 1, 1000, "m", "Objects further from the ego are not judged.")
    field_of_view: float = number(360.0, 1, 360, "degrees", "Centred on the ego's heading.")
    classes: str = Field(
        default="", description="The classes judged; empty takes all.", title="as in car, truck"
    )
    gate: float = number(
        2.0, 0.1, 20, "m", "Objects match this far apart, plus 10 % of the range along the sight."
    )
    max_offset: float = number(0.06, 0, 1, "s", "A list needs a true one this near to its stamp.")
    distance_tolerance: float = number(0.5, 0, 20, "m", "A smaller error of position is none.")
    speed_tolerance: float = number(1.0, 0, 20, "m/s", "A smaller error of speed is none.")
    bridge: float = number(0.25, 0, 10, "s", "Errors with no longer a pause are one episode.")
    severe_speed: float = number(30.0, 0, 200, "km/h", "A faster impact is severe.")
    lead: Literal["stands", "brakes"] = text(
        "stands", "For that impact, a missed lead stands as in the paper, or brakes fully."
    )
    min_matched: float = number(
        0.1, 0, 1, "", "With a smaller share of objects matched, the inputs are refused."
    )

    @field_validator("classes", mode="before")
    @classmethod
    def _listed(cls, value: Any) -> Any:
        if isinstance(value, list):
            value = ",".join(map(str, value))
        if not isinstance(value, str):
            return value
        names = value.lower().replace(",", " ").split()
        if not set(names) <= set(CLASSES):
            raise ValueError("no such class")
        return ", ".join(sorted({CLASSES[name].name.lower() for name in names}))

    def kinds(self) -> list[ObjectClass]:
        """The classes judged."""
        return [CLASSES[name] for name in self.classes.split(", ") if name] or list(ObjectClass)


class Rss(Group):
    """The safe distance of Shalev-Shwartz et al., which makes an error safety-relevant."""

    response_time: float = number(0.5, 0, 5, "s", "Until the ego brakes.")
    acceleration: float = number(2.0, 0, 10, "m/s²", "Of the ego, during that time.")
    min_braking: float = number(4.0, 0.5, 20, "m/s²", "The least that the ego then brakes.")
    max_braking: float = number(8.0, 0.5, 20, "m/s²", "Of the lead, and of any emergency stop.")
