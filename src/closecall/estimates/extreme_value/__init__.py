"""From near misses to the distance between collisions: arrays in, results out."""

from closecall.estimates.extreme_value.counting import Interval, counting_interval
from closecall.estimates.extreme_value.estimate import (
    METHODS,
    SUPPORTED,
    Claim,
    Estimate,
    Question,
    estimate,
    judge_claim,
    leverage,
)

__all__ = [
    "METHODS",
    "SUPPORTED",
    "Claim",
    "Estimate",
    "Interval",
    "Question",
    "counting_interval",
    "estimate",
    "judge_claim",
    "leverage",
]
