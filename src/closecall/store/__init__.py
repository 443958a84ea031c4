"""One SQLite file that keeps what the estimates need of each recording."""

from closecall.store.database import Store, is_store
from closecall.store.dataset import Dataset
from closecall.store.ledger import Query, Speeds
from closecall.store.merge import merge
from closecall.store.peaks import Sample
from closecall.store.read import contents
from closecall.store.reviews import Reviewed
from closecall.store.write import Saved, save

__all__ = [
    "Dataset",
    "Query",
    "Reviewed",
    "Sample",
    "Saved",
    "Speeds",
    "Store",
    "contents",
    "is_store",
    "merge",
    "save",
]
