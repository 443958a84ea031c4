"""What the recorder's services have set. It outlives a restart of any node within a launch."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from closecall.core.errors import InputError
from closecall.live.recording import LOCK_WAIT, explain
from closecall.store import Store
from closecall.store.progress import live_position, note_live_position


class Controls(NamedTuple):
    """They hold for the entries after that of ``source`` and ``number``."""

    tags: Mapping[str, str]
    paused: bool = False
    source: str = ""
    number: int = 0


def recall_controls(path: Path, launch: str) -> Controls | None:
    """What an earlier recorder of this launch was told."""
    with suppress(InputError), Store(path, lock_wait=LOCK_WAIT) as store:
        if stored := live_position(store, f"{launch} controls"):
            return Controls(*json.loads(stored))
    return None


def keep_controls(path: Path, launch: str, controls: Controls) -> str:
    """Write them, and return what went wrong, if anything did."""
    try:
        with Store(path, write=True, lock_wait=LOCK_WAIT) as store:
            note_live_position(store, f"{launch} controls", json.dumps(controls))
    except InputError as error:
        return explain(path, error)
    return ""
