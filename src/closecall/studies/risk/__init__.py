"""The risk of a scenario category, with its uncertainty, after de Gelder et al."""

from closecall.studies.risk.categories import CATEGORIES, Category
from closecall.studies.risk.claims import by_controller, claim, total_of
from closecall.studies.risk.estimate import Observed, Study, estimate_risk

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
