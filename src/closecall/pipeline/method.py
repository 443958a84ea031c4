"""The id under which a store keeps values apart that must not be mixed."""

import hashlib
import json

from closecall.metrics import Behaviour
from closecall.settings import SHAPING, Settings

METHOD_VERSION = 1
"""Raised whenever a measure's meaning changes, so that old and new values are never mixed."""
_ADDED = (
    "risk.enabled", "ego.height", "tracking.heights", "peaks.after_takeover", "threat.path",
    "risk.reactions", "risk.forecasts",
)  # fmt: skip


def settings_digest(settings: Settings, behaviour: Behaviour) -> tuple[str, str]:
    """Return the id of all that shapes the values, and the JSON that it is a digest of."""

    def digest(text: str) -> str:
        return hashlib.sha256(text.encode()).hexdigest()[:10]

    content = settings.values(SHAPING)
    usual = Settings().values(SHAPING)
    for name in _ADDED:
        if content[name] == usual[name]:  # as in stores from before this setting, so that they pool
            del content[name]
    if settings.table.range:
        content["table.range"] = settings.table.range
    content["risk.behaviour"] = digest(json.dumps(behaviour.laws().round(9).tolist()))
    text = json.dumps(content | {"method": METHOD_VERSION}, sort_keys=True)
    return digest(text), text
