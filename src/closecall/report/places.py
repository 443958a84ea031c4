"""What measures and places are called. It loads no estimator, so `analyze` starts quickly."""

from typing import Any

NAMES = {"btn": "BTN", "ttc": "TTC", "risk": "risk"}


def place(peak: dict[str, Any]) -> str:
    """A peak's recording, with its ego if that needs saying."""
    named = peak["ego"] != "ego" and not peak["ego"].startswith("/")
    return str(peak["input"]) + f", ego {peak['ego']}" * named
