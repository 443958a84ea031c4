"""What did `closecall analyze` find in all its inputs together?"""

import heapq
import math
from collections import Counter
from dataclasses import dataclass, field

from closecall.answers.collisions import count, moment
from closecall.answers.records import Part
from closecall.measures import CRITICAL, MEASURES, severity
from closecall.pipeline import Result
from closecall.sources import Recording
from closecall.support.notes import by_name

WORST = 3


@dataclass
class Analysis:
    """Totals and the worst moments. Its fields are the keys of the JSON."""

    collisions: Counter[str] = field(default_factory=lambda: Counter(count([])))
    events: list[Part] = field(default_factory=list)
    recordings: int = 0
    frames: int = 0
    km: float = 0.0
    hours: float = 0.0
    simulated: bool = False
    worst: dict[str, float] = field(default_factory=lambda: dict.fromkeys(CRITICAL, math.nan))
    """NaN for a measure that was not assessed."""
    moments: list[Part] = field(default_factory=list)
    peaks: dict[str, dict[str, int]] = field(default_factory=dict)
    sightings: int = 0
    set_aside: Counter[str] = field(default_factory=Counter)
    copies: int = 0
    resumed: int = 0
    notes: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    replaced: int = 0
    failed: list[dict[str, str]] = field(default_factory=list)

    def add(self, recording: Recording, result: Result, with_risk: bool) -> None:
        """Take in one more recording."""
        self.recordings += 1
        self.frames += result.frames
        self.sightings += result.sightings
        self.km += float(result.exposure.metres.sum()) / 1000
        self.hours += float(result.exposure.seconds.sum()) / 3600
        self.simulated |= recording.simulated
        self.notes.update(by_name(result.notes))
        self.set_aside.update(result.set_aside)
        self.collisions.update(count(result.collisions))
        start, where = result.first_stamp, {"input": str(recording.path), "ego": recording.ego}
        self.events += [moment(each, start, **where) for each in result.collisions if each.counts]
        moments = []
        for name, limit in CRITICAL.items():
            keys = "counted", "critical", "set_aside", "critical_set_aside"
            tally = self.peaks.setdefault(name, dict.fromkeys(keys, 0))
            own = [each for each in self.moments if each["measure"] == name]
            for peak in (each for each in result.peaks if each.measure == name):
                tally["set_aside" if peak.set_aside else "counted"] += 1
                critical = severity(name, peak.value) >= severity(name, limit)
                tally["critical_set_aside" if peak.set_aside else "critical"] += critical
                if not peak.set_aside:
                    own.append(moment(peak, start, **where))
                    del own[-1]["set_aside"]
            own = heapq.nlargest(WORST, own, lambda each: severity(each["measure"], each["value"]))
            moments += own
            if with_risk or MEASURES[name].module != "risk":
                self.worst[name] = own[0]["value"] if own else MEASURES[name].calm
        self.moments = moments
