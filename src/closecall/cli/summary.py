"""What ``closecall analyze`` says about all its inputs together."""

import heapq
from collections import Counter
from dataclasses import asdict
from typing import Any

from closecall.cli.output import say, say_rows
from closecall.events import Collision, Peak
from closecall.measures import CRITICAL, severity
from closecall.pipeline import Result
from closecall.report import collision_words as collisions
from closecall.report.places import NAMES, place
from closecall.scene import SECOND
from closecall.sources import Recording
from closecall.support.notes import Note, Notes, by_name, counted

SHOWN, COLLISIONS_SHOWN = 3, 20


class Summary:
    """Totals and the worst moments."""

    def __init__(self, with_risk: bool) -> None:
        self._with_risk = with_risk
        self.recordings = self.frames = self.sightings = self.copies = self.resumed = 0
        self.km = self.hours = 0.0
        self.simulated = False
        self.notes = Notes()
        self.set_aside: Counter[str] = Counter()
        self.warnings: list[str] = []
        self._collisions: list[Collision] = []
        self._events: list[dict[str, Any]] = []
        self._seen: set[str] = set()
        self._peaks: Counter[tuple[str, bool]] = Counter()
        self._critical: Counter[tuple[str, bool]] = Counter()
        self._worst: dict[str, list[dict[str, Any]]] = {measure: [] for measure in CRITICAL}

    def add(self, recording: Recording, result: Result) -> None:
        """Take in a recording, unless the same one came before under another name."""
        if result.content in self._seen:
            self.copies += 1
            return
        self._seen.add(result.content)
        self.recordings += 1
        self.frames += result.frames
        self.sightings += result.sightings
        self.km += float(result.exposure.metres.sum()) / 1000
        self.hours += float(result.exposure.seconds.sum()) / 3600
        self.simulated |= recording.simulated
        self.notes.update(result.notes)
        self.set_aside.update(result.set_aside)
        self._collisions += result.collisions
        where = result.first_stamp, str(recording.path), recording.ego
        self._events += [collisions.describe(c, *where) for c in result.collisions if c.counts]
        for peak in result.peaks:
            key, limit = (peak.measure, bool(peak.set_aside)), CRITICAL[peak.measure]
            self._peaks[key] += 1
            self._critical[key] += severity(key[0], peak.value) >= severity(key[0], limit)
        for measure, worst in self._worst.items():
            counted = (p for p in result.peaks if p.measure == measure and not p.set_aside)
            worst += (_moment(recording, result, peak) for peak in counted)
            worst[:] = heapq.nlargest(SHOWN, worst, lambda m: severity(m["measure"], m["value"]))

    @property
    def has_contacts(self) -> bool:
        """Whether `closecall events` has anything to list."""
        return bool(self._collisions)

    def to_json(self) -> dict[str, Any]:
        """The fixed keys, and the rest of the summary."""
        none = {"btn": 0.0, "ttc": float("inf"), "risk": 0.0 if self._with_risk else float("nan")}
        return {
            "collisions": collisions.count(self._collisions),
            "events": self._events,
            "recordings": self.recordings,
            "frames": self.frames,
            "km": self.km,
            "hours": self.hours,
            "simulated": self.simulated,
            "worst": {m: w[0]["value"] if w else none[m] for m, w in self._worst.items()},
            "moments": [moment for worst in self._worst.values() for moment in worst],
            "peaks": {
                measure: {
                    "counted": self._peaks[measure, False],
                    "critical": self._critical[measure, False],
                    "set_aside": self._peaks[measure, True],
                    "critical_set_aside": self._critical[measure, True],
                }
                for measure in CRITICAL
            },
            "sightings": self.sightings,
            "set_aside": dict(self.set_aside.most_common()),
            "copies": self.copies,
            "resumed": self.resumed,
            "notes": by_name(self.notes),
            "warnings": self.warnings,
        }

    def show(self) -> None:
        """Print for a person."""
        say(collisions.sentence(collisions.count(self._collisions)))
        if self._events:
            say_rows([collisions.HEADER, *map(collisions.row, self._events[:COLLISIONS_SHOWN])])
            more = len(self._events) - COLLISIONS_SHOWN
            say(f"  and {more:,} more\n" * (more > 0))
        label = " (SIMULATED driving)" if self.simulated else ""
        count = counted(self.recordings, "recording")
        say(f"{count}, {self.frames:,} frames, {self.km:,.2f} km, {self.hours:.3g} h{label}")
        if self.resumed:
            say(f"In the store already, and not read again: {counted(self.resumed, 'input')}.")
        if self.copies:
            say(f"{self.copies} more held the same frames as another, and count once.")

        moments = [moment for worst in self._worst.values() for moment in worst]
        calm = "The measures show no threat" if self._events else "No threat"
        calm += " in any frame that counts."
        say("\nWorst moments" if moments else "\n" + calm)
        say_rows([_spell_moment(moment) for moment in moments])

        say("\nPeaks")
        say_rows(
            [
                [NAMES[m], *(self._spell_peaks(m, aside) for aside in (False, True))]
                for m in CRITICAL
                if m != "risk" or self._with_risk
            ]
        )
        if self.set_aside:
            reasons = ", ".join(
                f"{reason.replace('_', ' ')} {count:,}"
                for reason, count in self.set_aside.most_common()
            )
            share = self.set_aside.total() / self.sightings
            say(f"\nSet aside: {share:.1%} of {self.sightings:,} sightings ({reasons})")
        if +self.notes:
            say("\nSkipped, assumed or estimated")
            say_rows([[f"{self.notes[n]:,}", n.value] for n in Note if self.notes[n]])

    def _spell_peaks(self, measure: str, aside: bool) -> str:
        words = f"{self._peaks[measure, aside]:,} {'set aside' if aside else 'counted'}"
        critical = self._critical[measure, aside]
        return words + (f" ({critical} reach {CRITICAL[measure]:g})" if critical else "")


def _moment(recording: Recording, result: Result, peak: Peak) -> dict[str, Any]:
    moment = asdict(peak)
    del moment["set_aside"]
    moment["time"] = moment.pop("stamp") / SECOND
    since = (peak.stamp - result.first_stamp) / SECOND
    return moment | {"since_start": since, "input": str(recording.path), "ego": recording.ego}


def _spell_moment(moment: dict[str, Any]) -> list[str]:
    return [
        NAMES[moment["measure"]],
        f"{moment['value']:.2f}" + " s" * (moment["measure"] == "ttc"),
        f"at +{moment['since_start']:.1f} s",
        f"{moment['ego_speed'] * 3.6:.0f} km/h",
        f"{moment['object_class']} {moment['object_id'][:12]}",
        place(moment),
    ]
