"""Analyse many inputs: here, on local cores or on a Dask cluster, with one writer."""

from closecall.fleet.job import Analysed, Job
from closecall.fleet.workers import workers

__all__ = ["Analysed", "Job", "workers"]
