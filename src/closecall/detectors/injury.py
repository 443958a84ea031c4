"""The risk of a serious injury (MAIS 3 or worse) in an impact.

The curves are those of Lubbe, Wu and Jeppsson (2022) for people struck by a car's front, at the
median age of each group. Their coefficients are second-hand.
"""

import math

_PEDESTRIAN, _CYCLIST, _OCCUPANT = (
    (-6.190 + 0.038 * 46, 0.078), (-7.467 + 0.047 * 39, 0.079), (-7.654 + 0.021 * 39, 0.041),
)  # fmt: skip
UNPROTECTED = {"pedestrian": _PEDESTRIAN, "bicycle": _CYCLIST, "motorcycle": _CYCLIST}
"""The motorcyclist's own curve was not at hand. It reaches 10 % at 48 km/h, and this at 44."""


def injury_risk(object_class: str, closing_speed: float) -> float:
    """For whoever is least protected. The speed is in m/s, and NaN gives NaN."""
    constant, slope = UNPROTECTED.get(object_class, _OCCUPANT)
    return 1 / (1 + math.exp(-constant - slope * 3.6 * closing_speed))
