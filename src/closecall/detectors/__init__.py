"""From streams of frames to what is kept of them."""

from closecall.detectors.clips import KEPT, Clip, Clips
from closecall.detectors.collisions import Collision, CollisionFinder
from closecall.detectors.exposure import BAND_KMH, Exposure
from closecall.detectors.mining import Miner, Scenario
from closecall.detectors.peaks import Peak, PeakFinder
from closecall.detectors.takeovers import Takeover, TakeoverFinder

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
