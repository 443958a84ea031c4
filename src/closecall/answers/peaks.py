"""Which peaks are the worst, and how much does the bound lean on each?"""

import math
from dataclasses import asdict

from closecall.answers.evt import TailFits
from closecall.answers.records import Part
from closecall.core.frames import SECOND
from closecall.estimates import extreme_value
from closecall.store import Sample, StoredPeak

LEANED_ON = 10


def worst(sample: Sample, fits: TailFits, top: int) -> list[tuple[StoredPeak, Part]]:
    """The worst peaks that count, the first few with the estimate that leaves each out."""
    without = extreme_value.leverage(fits.series, fits.exposure, fits.question, min(top, LEANED_ON))
    found = []
    for index in fits.series.highest(top):
        peak, other, lean = sample.peaks[index], without.get(index), None
        if other:
            bounds = other.return_period.lower, fits.result.return_period.lower
            lean = {
                "verdict": other.verdict,
                "return_period": asdict(other.return_period),
                "factor": bounds[0] / bounds[1] if bounds[1] else math.nan,
            }
        found.append((peak, describe(peak) | {"without": lean}))
    return found


def left_out(sample: Sample, top: int) -> list[tuple[StoredPeak, Part]]:
    """The worst peaks that do not count."""
    return [(peak, describe(peak)) for peak in sample.left_out.worst(top)]


def describe(peak: StoredPeak) -> Part:
    """A peak as JSON."""
    recording = peak.recording
    return {
        "id": peak.id,
        "measure": peak.measure,
        "value": peak.value,
        "status": peak.status,
        "reason": peak.review.reason if peak.review else peak.set_aside,
        "input": recording["path"],
        "ego": recording["ego"],
        "time": peak.stamp / SECOND,
        "since_start": (peak.stamp - recording["first_stamp"]) / SECOND,
        "ego_speed": peak.ego_speed,
        "object_id": peak.object_id,
        "object_class": peak.object_class,
        "distance": peak.distance,
    }
