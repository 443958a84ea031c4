"""One SQLite file that keeps what the estimates need of each recording."""

from closecall.store.database import Store, is_store
from closecall.store.ledger import Selection
from closecall.store.merge import merge
from closecall.store.peaks import StoredPeak, read_clip
from closecall.store.read import contents
from closecall.store.reviews import Review, decide
from closecall.store.sample import Sample, Speeds, read_sample
from closecall.store.write import Saved, save

__all__ = [
    "Review",
    "Sample",
    "Saved",
    "Selection",
    "Speeds",
    "Store",
    "StoredPeak",
    "contents",
    "decide",
    "is_store",
    "merge",
    "read_clip",
    "read_sample",
    "save",
]
