"""From perception errors to the mean time between collisions, after Oboril et al."""

from closecall.estimates.mtbf.measured import RANGES, measure, parse_ranges
from closecall.estimates.mtbf.model import ProbabilityTree, parse_model
from closecall.estimates.mtbf.tree import evaluate, rate_interval

__all__ = [
    "RANGES",
    "ProbabilityTree",
    "evaluate",
    "measure",
    "parse_model",
    "parse_ranges",
    "rate_interval",
]
