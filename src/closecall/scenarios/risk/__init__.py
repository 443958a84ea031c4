"""The risk of a scenario category, with its uncertainty, after de Gelder et al."""

from closecall.scenarios.risk.categories import CATEGORIES, Category
from closecall.scenarios.risk.estimate import Observed, Study, estimate_risk

__all__ = ["CATEGORIES", "Category", "Observed", "Study", "estimate_risk"]
