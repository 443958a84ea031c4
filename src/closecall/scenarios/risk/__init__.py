"""The risk of a scenario category, with its uncertainty, after de Gelder et al."""

from closecall.scenarios.risk.categories import CATEGORIES, Category
from closecall.scenarios.risk.claims import by_controller, claim, total_of
from closecall.scenarios.risk.estimate import Observed, Study, estimate_risk

__all__ = [
    "CATEGORIES",
    "Category",
    "Observed",
    "Study",
    "by_controller",
    "claim",
    "estimate_risk",
    "total_of",
]
