"""All that a report or a summary says of a store, worked out once."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from closecall.answers import collisions, conflicts, mtbf
from closecall.answers.evt import TailFits
from closecall.answers.explorer import CONFLICTS, Explorer, explore
from closecall.answers.ledger import recordings
from closecall.answers.rate import MEASURE, Evidence
from closecall.answers.records import Events, Part, Rate, Recordings, StoreEstimate, StoreMtbf
from closecall.core.errors import InputError
from closecall.core.measures import CRITICAL
from closecall.estimates.counterfactual import Stated
from closecall.estimates.extreme_value import Question
from closecall.estimates.mtbf import RANGES
from closecall.store import Sample, Store, read_sample
from closecall.store.studies import read_studies


@dataclass(frozen=True)
class Overview:
    """Every answer, and the events behind them."""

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
    explorer: Explorer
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
        del other  # a fleet's ledger is large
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
    met = _, summary = conflicts.conflicts(store, sample, CONFLICTS)
    explorer = explore(store, sample, fits, evidence, met, with_errors=bool(failures))
    studies = {kind: read_studies(store, kind) for kind in ("risk", "accelerate")}
    return Overview(
        store.path, sample, evidence, evidence.answer(target), fits,
        cast("list[StoreEstimate]", estimates), events, recordings(sample), failures, problem,
        has_situations, explorer, studies, summary,
    )  # fmt: skip
