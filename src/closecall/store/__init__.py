"""One SQLite file that keeps what the estimates need of each recording."""

from closecall.store.database import Store
from closecall.store.read import Sample, read_sample
from closecall.store.write import Saved, save

__all__ = ["Sample", "Saved", "Store", "read_sample", "save"]
