"""Results of simulation studies, kept for the report."""

import json
from datetime import datetime, timezone
from typing import Any

from closecall.core.version import __version__
from closecall.store.database import Store


def save_study(store: Store, kind: str, name: str, answer: dict[str, Any]) -> None:
    """Keep an answer in place of an earlier one of this kind and name."""
    made = datetime.now(timezone.utc).isoformat(timespec="microseconds")
    with store.transaction(write=True) as db:
        row = kind, name, json.dumps(answer), __version__, made
        db.execute("INSERT OR REPLACE INTO studies VALUES (?, ?, ?, ?, ?)", row)


def read_studies(store: Store, kind: str) -> list[dict[str, Any]]:
    """The answers of one kind, each with the day on which it was ``made``."""
    with store.transaction() as db:
        rows = db.execute("SELECT answer, made FROM studies WHERE kind = ? ORDER BY name", (kind,))
        return [json.loads(answer) | {"made": made[:10]} for answer, made in rows]
