"""Accelerated evaluation of rare crashes, after Zhao."""

from closecall.studies.rare.drivers import Drivers, load_drivers
from closecall.studies.rare.study import Request, accelerate

__all__ = ["Drivers", "Request", "accelerate", "load_drivers"]
