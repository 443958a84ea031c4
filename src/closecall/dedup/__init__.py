"""Tell whether two recordings hold the same driving, however each was saved."""

from closecall.dedup.fingerprints import fingerprints, lookup_keys
from closecall.dedup.sameness import SAME, UNDECIDED, Match, match
from closecall.dedup.trace import Trace, TraceBuilder

__all__ = [
    "SAME",
    "UNDECIDED",
    "Match",
    "Trace",
    "TraceBuilder",
    "fingerprints",
    "lookup_keys",
    "match",
]
