"""All that a report or a summary says of a store, worked out once."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from closecall.answers import collisions, conflicts, mtbf, peaks
from closecall.answers.evt import TailFits
from closecall.answers.ledger import recordings
from closecall.answers.marks import marks
from closecall.answers.perception import describe_episode
from closecall.answers.rate import MEASURE, Evidence
from closecall.answers.records import Events, Part, Rate, Recordings, StoreEstimate, StoreMtbf
from closecall.evt import Question
from closecall.measures import CRITICAL
from closecall.mtbf import RANGES
from closecall.replay import Stated
from closecall.store import Sample, Selection, Store, read_clip, read_sample
from closecall.store.collisions import read_event_clip
from closecall.store.comparisons import read_comparisons, read_error_clip
from closecall.store.margins import read_demand_clip
from closecall.store.studies import read_studies
from closecall.support.errors import InputError

PEAKS, LEFT_OUT, COLLISIONS, TAKEOVERS, ERRORS = 10, 3, 20, 5, {2: 4, 1: 2}
"""How many of each come with their clips; errors go by type."""
CONFLICTS, REPLAYED = 20, 5


@dataclass(frozen=True)
class Overview:
    """Each event in ``shown`` has its ``clip``, or None."""

    store: Path
    sample: Sample
    evidence: Evidence
    rate: Rate
    fits: TailFits
    estimates: list[StoreEstimate]
    """By each measure, and first the one that was asked for."""
    events: Events
    recordings: Recordings
    mtbf: StoreMtbf | None
    mtbf_problem: str
    """Why there is none."""
    has_situations: bool
    shown: dict[str, list[Part]]
    studies: dict[str, list[Part]]
    conflicts: Part

    def total(self, column: str) -> Counter[str]:
        """Add up the recordings' ``notes``, or their sightings that were ``set_aside``."""
        every = (Counter(json.loads(each[column])) for each in self.sample.recordings)
        return sum(every, Counter())


def overview(
    store: Store,
    sample: Sample,
    question: Question,
    target: float | None,
    lapses: Stated | None = None,
) -> Overview:
    """Put every question to a store, for the settings and the speeds of a sample."""
    fits, selection = TailFits.of_sample(sample, question), sample.ledger.selection
    estimates = [fits.answer(target, compare=True)]
    own = sample
    for measure in (each for each in CRITICAL if each != sample.measure):
        other = read_sample(store, measure, selection, sample.speeds)
        own = other if measure == MEASURE else own
        estimates.append(
            TailFits.of_sample(other, Question(confidence=question.confidence)).answer()
        )
    evidence = Evidence.read(store, own, question.confidence, lapses)
    low, high = sample.speeds
    edges: Sequence[float] = [low, *(edge for edge in RANGES if low < edge < high), high]
    try:
        failures, problem = mtbf.of_store(store, selection, edges, False, question.confidence), ""
    except InputError as error:
        failures, problem = None, str(error)
    with store.transaction() as db:
        query = "SELECT EXISTS (SELECT 1 FROM situations) OR EXISTS (SELECT 1 FROM comparisons)"
        (has_situations,) = db.execute(query).fetchone()
    events = collisions.events(sample)
    shown = _shown(store, sample, fits, events) | {
        "errors": _errors(store, selection) if failures else [],
        "marks": marks(store, sample, clips=COLLISIONS),
        "tightest": [
            each | {"clip": read_demand_clip(store, demand)} for demand, each in evidence.tightest
        ],
    }
    closest, summary = conflicts.conflicts(store, sample)
    shown["conflicts"] = [
        conflicts.describe(each)
        | {"clip": read_event_clip(store, each.recording, each.found) if i < REPLAYED else None}
        for i, each in enumerate(closest[:CONFLICTS])
    ]
    studies = {kind: read_studies(store, kind) for kind in ("risk", "accelerate")}
    return Overview(
        store.path, sample, evidence, evidence.answer(target), fits,
        cast("list[StoreEstimate]", estimates), events, recordings(sample), failures, problem,
        has_situations, shown, studies, summary,
    )  # fmt: skip


def _shown(store: Store, sample: Sample, fits: TailFits, events: Events) -> dict[str, list[Part]]:
    found = sample.collisions
    every: list[Any] = [*found.counted, *found.ruled_out, *sample.takeovers]
    stored = {each.id: each for each in every}
    hit, taken = (
        [e for e in events["events"] if (e["kind"] == "takeover") == each] for each in (False, True)
    )
    contacts = {
        "collisions": sorted(hit, key=lambda e: -e["impact_speed"] if e["found"] else math.inf)[
            :COLLISIONS
        ],
        "ruled_out": events["ruled_out"][:LEFT_OUT],
        "takeovers": sorted(
            taken, key=lambda e: (not e["margin"] < 1e9, e["margin"], -e["ego_speed"])
        )[:TAKEOVERS],
    }
    worst = {
        "peaks": peaks.worst(sample, fits, PEAKS),
        "left_out": peaks.left_out(sample, LEFT_OUT),
    }
    return {
        key: [
            each | {"clip": read_event_clip(store, own.recording, own.found)}
            for each in listed
            for own in [stored[each["id"]]]
        ]
        for key, listed in contacts.items()
    } | {
        key: [described | {"clip": read_clip(store, peak)} for peak, described in listed]
        for key, listed in worst.items()
    }


def _errors(store: Store, selection: Selection) -> list[Part]:
    compared, found = read_comparisons(store, selection), []
    ranked = sorted(compared.episodes, key=lambda each: each[1].rank, reverse=True)
    for error_type, count in ERRORS.items():
        for place, episode in [each for each in ranked if each[1].type == error_type][:count]:
            row = compared.comparisons[place]
            clip = read_error_clip(store, row["id"], episode)
            found.append(
                describe_episode(episode, row["perceived"], row["first_stamp"]) | {"clip": clip}
            )
    return found
