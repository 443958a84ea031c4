"""From scenes to threats: pure functions of one frame."""

import importlib
from typing import TYPE_CHECKING, Any

from closecall.metrics.assess import Assessor, Threats
from closecall.metrics.body import COUNTED, SET_ASIDE

if TYPE_CHECKING:
    from closecall.metrics.behaviour import Behaviour, load_behaviour

__all__ = ["COUNTED", "SET_ASIDE", "Assessor", "Behaviour", "Threats", "load_behaviour"]


def __getattr__(name: str) -> Any:
    """A behaviour needs pydantic and YAML, which a question to a store does without."""
    if name not in __all__:
        raise AttributeError(f"module 'closecall.metrics' has no attribute {name!r}")
    return getattr(importlib.import_module("closecall.metrics.behaviour"), name)
