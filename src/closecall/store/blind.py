"""Could a collision have gone unseen in a recording? Then the lack of one shows nothing."""

import json
from collections.abc import Mapping
from typing import Any

from closecall.core.notes import MOSTLY, Note

EMPTY, UNBELIEVED, COARSE = "no_objects", "set_aside", "coarse"
SLOWEST = 1.5
"""Frames a second. At 2, nearly all simulated crashes are found, and at 1 few."""


def blindness_of(recording: Mapping[str, Any]) -> str | None:
    """Why it could, going by a row of ``recordings`` with its ``seconds``."""
    aside, frames = json.loads(recording["set_aside"]), recording["frames"]
    others = recording["sightings"] - aside.pop("ego_itself", 0)
    alone = json.loads(recording["notes"]).get(Note.NOTHING_NEAR.name.lower(), 0)
    if not others or alone > MOSTLY * frames:
        return EMPTY
    # Sound town driving has many new tracks.
    new, implausible = aside.pop("new_track", 0), sum(aside.values())
    if implausible > MOSTLY * others or new + implausible > 2 * MOSTLY * others:
        return UNBELIEVED
    return COARSE if frames < SLOWEST * recording["seconds"] else None
