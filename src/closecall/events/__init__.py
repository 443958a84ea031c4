"""From streams of frames to what is kept of them."""

from closecall.events.clips import KEPT, Clip, Clips
from closecall.events.collisions import Collision, CollisionFinder
from closecall.events.exposure import BAND_KMH, Exposure
from closecall.events.mining import Miner, Scenario
from closecall.events.peaks import Peak, PeakFinder
from closecall.events.takeovers import Takeover, TakeoverFinder

__all__ = [
    "BAND_KMH",
    "KEPT",
    "Clip",
    "Clips",
    "Collision",
    "CollisionFinder",
    "Exposure",
    "Miner",
    "Peak",
    "PeakFinder",
    "Scenario",
    "Takeover",
    "TakeoverFinder",
]
