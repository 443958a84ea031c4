"""Perceived objects against the truth: errors, their relevance and their episodes."""

from closecall.events.perception.clips import ErrorClip
from closecall.events.perception.compare import Comparer, Comparison
from closecall.events.perception.episodes import Episode
from closecall.events.perception.judge import CAUSES

__all__ = ["CAUSES", "Comparer", "Comparison", "Episode", "ErrorClip"]
