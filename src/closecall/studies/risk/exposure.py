"""How often a category occurs, and how sure that is."""

import math
from typing import Any

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats

ENOUGH_HOURS, MOST_HOURS, LAGS = 10, 10**7, 3


def ljung_box(counts: Floats) -> float:
    """The p-value of no autocorrelation up to ``LAGS`` hours."""
    size, centred = len(counts), counts - counts.mean()
    terms = ((centred[lag:] @ centred[:-lag]) ** 2 / (size - lag) for lag in range(1, LAGS + 1))
    return float(special.chdtrc(LAGS, size * (size + 2) * sum(terms) / (centred @ centred) ** 2))


def exposure(count: int, hours: float, starts: Floats | None) -> dict[str, Any]:
    """Use the scatter of hourly counts, given each start in seconds of driving; else Poisson."""
    found = {"per_hour": count / hours, "sigma": math.sqrt(count) / hours}
    whole = int(hours + 1e-9)
    if starts is not None and whole > MOST_HOURS:
        raise InputError(
            f"{hours:g} hours are too many to count one by one",
            "Check --hours, or remove the table's start times.",
            code=ErrorCode.TOO_LARGE,
        )
    if starts is not None and whole >= ENOUGH_HOURS:
        counts = np.bincount((starts // 3600).astype(np.int64), minlength=whole)[:whole]
        if counts.std() > 0:
            sigma = float(counts.std()) / math.sqrt(hours)
            check = ljung_box(counts.astype(np.float64))
            return found | {"sigma": sigma, "method": "hourly counts", "ljung_box_p": check}
    return found | {"method": "poisson", "ljung_box_p": math.nan}
