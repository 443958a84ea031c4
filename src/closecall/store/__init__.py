"""One SQLite file that keeps what the estimates need of each recording."""

from closecall.store.database import Store, is_store
from closecall.store.read import Sample, contents, read_sample
from closecall.store.write import Saved, save

__all__ = ["Sample", "Saved", "Store", "contents", "is_store", "read_sample", "save"]
