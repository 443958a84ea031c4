"""Perceived objects against the truth: errors, their relevance and their episodes."""

from closecall.perception.compare import Comparer, Comparison
from closecall.perception.episodes import Episode, ErrorClip
from closecall.perception.judge import CAUSES

__all__ = ["CAUSES", "Comparer", "Comparison", "Episode", "ErrorClip"]
