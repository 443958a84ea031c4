"""Seeded traffic, for the demo and for checks against known truth."""

from closecall.simulate.bag import write_bag
from closecall.simulate.sensor import Sensor
from closecall.simulate.traffic import Traffic

__all__ = ["Sensor", "Traffic", "write_bag"]
