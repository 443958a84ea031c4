"""The three categories: their parameters, which values are valid, and how a run starts."""

from collections.abc import Callable
from dataclasses import dataclass

from closecall.core.frames import Bools, Floats
from closecall.detectors import Scenario
from closecall.studies.simulator import Start
from closecall.studies.vehicles import acc_gap


@dataclass(frozen=True)
class Category:
    """Arrays of parameters have one row for each parameter."""

    name: str
    title: str
    columns: dict[str, tuple[str, ...]]
    """Each parameter's name, and the others that a table may give it."""
    of_scenario: Callable[[Scenario], tuple[float, ...]]
    valid: Callable[[Floats], Bools]
    start: Callable[[Floats], Start]
    min_time: float
    """The least that the paper simulates, in seconds."""


_ALL = (
    Category(
        "lvd",
        "lead vehicle decelerating",
        {"lead_speed": ("v0",), "deceleration": ("amean", "a_mean"), "speed_drop": ("dv",)},
        lambda s: (s.lead_speed, s.speed_drop / s.duration, s.speed_drop),
        lambda x: (x[1] > 0) & (x[2] > 0) & (x[2] <= x[0]),
        lambda x: Start(acc_gap(x[0].copy()), x[0], x[0], x[0], x[2], x[2] / x[1]),
        10.0,
    ),
    Category(
        "cut-in",
        "cut-in",
        {"gap": ("dinit",), "lead_speed": ("vlead",), "ego_speed": ("vego",)},
        lambda s: (s.gap, s.lead_speed, s.ego_speed),
        lambda x: (x[0] > 0) & (x[1] > 0) & (x[2] > 0),
        lambda x: Start(x[0], x[2], x[1], x[2]),
        1.0,
    ),
    Category(
        "asv",
        "approaching a slower vehicle",
        {"ego_speed": ("vego",), "speed_ratio": ("ratio_vtar_vego", "ratio", "r")},
        lambda s: (s.ego_speed, s.lead_speed / s.ego_speed),
        lambda x: (x[0] > 0) & (x[1] > 0) & (x[1] < 1),
        lambda x: Start(4 * x[0], x[0], x[1] * x[0], x[0]),
        10.0,
    ),
)
CATEGORIES = {category.name: category for category in _ALL}
