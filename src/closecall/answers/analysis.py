"""What did `closecall analyze` find in all its inputs together?"""

import heapq
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

from closecall.answers.collisions import count, events, moment, takeovers
from closecall.answers.conflicts import tally
from closecall.answers.records import Part
from closecall.core.measures import CRITICAL, MEASURES, severity
from closecall.core.notes import by_name
from closecall.detectors import Peak
from closecall.detectors.takeovers import MANUAL
from closecall.io import Recording
from closecall.pipeline import Result
from closecall.store import Sample

WORST = 3


@dataclass
class Analysis:
    """Totals and the worst moments. Its fields are the keys of the JSON."""

    collisions: Counter[str] = field(default_factory=lambda: Counter(count([])))
    events: list[Part] = field(default_factory=list)
    conflicts: Counter[str] = field(default_factory=Counter)
    """By type."""
    recordings: int = 0
    frames: int = 0
    km: float = 0.0
    hours: float = 0.0
    simulated: bool = False
    worst: dict[str, float] = field(default_factory=lambda: dict.fromkeys(CRITICAL, math.nan))
    """NaN for a measure that was not assessed."""
    moments: list[Part] = field(default_factory=list)
    peaks: dict[str, dict[str, int]] = field(default_factory=dict)
    manual_km: float = 0.0
    """With ``overlap_km``, driving that is not in ``km``."""
    overlap_km: float = 0.0
    sightings: int = 0
    set_aside: Counter[str] = field(default_factory=Counter)
    copies: int = 0
    resumed: int = 0
    notes: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    replaced: int = 0
    pictures: int = 0
    failed: list[dict[str, str]] = field(default_factory=list)

    def add(self, recording: Recording, result: Result, with_risk: bool) -> None:
        """Take in one more recording."""
        self.recordings += 1
        self.frames += result.frames
        self.sightings += result.sightings
        km, hours = result.exposure.automated()
        self.km, self.hours = self.km + km, self.hours + hours
        self.manual_km += max(float(result.exposure.metres.sum()) / 1000 - km, 0.0)
        self.simulated |= recording.simulated
        self.notes.update(by_name(result.notes))
        self.set_aside.update(result.set_aside)
        found = [each for each in result.collisions if each.driving != MANUAL]
        other = sum(each.counts for each in result.collisions if each.driving == MANUAL)
        self.collisions.update(count(found) | ({"other_driving": other} if other else {}))
        start, where = result.first_stamp, {"input": str(recording.path), "ego": recording.ego}
        self.events += [moment(each, start, **where) for each in found if each.counts]
        self.conflicts += tally([each for each in result.conflicts if each.driving != MANUAL])
        self.events += takeovers(result, **where)
        moments = []
        for name, limit in CRITICAL.items():
            keys = "counted", "critical", "set_aside", "critical_set_aside"
            counts = self.peaks.setdefault(name, dict.fromkeys(keys, 0))
            own = [each for each in self.moments if each["measure"] == name]
            for peak in (
                each
                for each in result.peaks
                if each.measure == name and not (each.set_aside or "").startswith(MANUAL)
            ):
                counts["set_aside" if peak.set_aside else "counted"] += 1
                critical = severity(name, peak.value) >= severity(name, limit)
                counts["critical_set_aside" if peak.set_aside else "critical"] += critical
                if not peak.set_aside:
                    own.append(moment(peak, start, **where))
                    del own[-1]["set_aside"]
            own = heapq.nlargest(WORST, own, lambda each: severity(each["measure"], each["value"]))
            moments += own
            if with_risk or MEASURES[name].module != "risk":
                self.worst[name] = own[0]["value"] if own else MEASURES[name].calm
        self.moments = moments

    @property
    def blind(self) -> str:
        """Why "no threat" would say nothing, if so."""
        judged = self.set_aside["other_level"] + self.set_aside["ego_itself"]
        if not self.sightings:
            return "the input holds no object beside the ego"
        return "every object was set aside" * (self.set_aside.total() - judged >= self.sightings)

    def count_once(self, samples: Sequence[Sample], conflicts: Mapping[str, int]) -> None:
        """Take the totals from a store's ledger, which knows the driving that inputs share."""
        found = events(samples[0])
        self.km, self.hours, self.events = samples[0].km, samples[0].hours, found["events"]
        self.manual_km, self.overlap_km = (
            found["driving"]["left_out_km"],
            found["driving"]["overlap_km"],
        )
        self.collisions = Counter({key: found["collision_counts"][key] for key in self.collisions})
        self.moments, self.conflicts = [], Counter(conflicts)
        for sample in samples:
            for peak in sample.peaks.worst(WORST):
                own, row = {f.name: getattr(peak, f.name) for f in fields(Peak)}, peak.recording
                self.moments.append(
                    moment(Peak(**own), row["first_stamp"], input=row["path"], ego=row["ego"])
                )
                del self.moments[-1]["set_aside"]
            limit = severity(sample.measure, CRITICAL[sample.measure])
            counts = self.peaks[sample.measure]
            for keys, peaks in (
                ("counted critical", sample.peaks),
                ("set_aside critical_set_aside", sample.left_out),
            ):
                critical = peaks.severities.reaching(limit)
                counts |= zip(keys.split(), (len(peaks), critical), strict=True)
