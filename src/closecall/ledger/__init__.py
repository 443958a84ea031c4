"""Tell whether two recordings hold the same driving, however each was saved."""

from closecall.ledger.landmarks import landmarks, sightings
from closecall.ledger.sameness import SAME, UNDECIDED, Match, match
from closecall.ledger.trace import Trace, TraceBuilder

__all__ = ["SAME", "UNDECIDED", "Match", "Trace", "TraceBuilder", "landmarks", "match", "sightings"]
