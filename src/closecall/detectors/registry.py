"""Every kind of event, in the order in which the answers list them."""

from closecall.detectors import collisions, conflicts, hard_braking, margins, peaks, takeovers

KINDS = {
    each.name: each
    for each in (
        collisions.COLLISION,
        takeovers.TAKEOVER,
        takeovers.MARK,
        conflicts.CONFLICT,
        hard_braking.HARD_BRAKING,
        margins.DEMAND,
        peaks.PEAK,
    )
}

LISTED = {name: kind for name, kind in KINDS.items() if kind.is_listed}

COUNTABLE = {name: kind for name, kind in LISTED.items() if kind.detector}
"""Those whose number says something about the driving."""
