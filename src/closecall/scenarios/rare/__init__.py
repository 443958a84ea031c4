"""Accelerated evaluation of rare crashes, after Zhao."""

from closecall.scenarios.rare.drivers import Drivers, load_drivers
from closecall.scenarios.rare.study import Request, accelerate

__all__ = ["Drivers", "Request", "accelerate", "load_drivers"]
