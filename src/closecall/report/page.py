"""Gather a store's answer, figures and events into one HTML file."""

import json
from collections import Counter, defaultdict
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from closecall.answers.evt import TailFits, describe_peak, worst_left_out, worst_peaks
from closecall.events import Clip
from closecall.evt import SUPPORTED, Question
from closecall.measures import CRITICAL
from closecall.report import collision_words as collisions
from closecall.report import (
    drawing,
    mtbf_section,
    plots,
    scenario_sections,
    words,
)
from closecall.report import mtbf_words as mtbf
from closecall.report import places as names
from closecall.report import scenario_words as scenarios
from closecall.report.perception_words import episode_row
from closecall.scene import HEADING, LENGTH, WIDTH, X, Y
from closecall.store import Sample, Store, StoredPeak, is_store, read_clip, read_sample
from closecall.store.collisions import StoredCollision, read_collision_clip
from closecall.support.errors import InputError
from closecall.support.files import refuse_overwrite, replacing
from closecall.support.notes import Note
from closecall.support.version import __version__

EVENTS, EVENTS_LEFT_OUT, COLLISIONS, LISTED = 10, 3, 20, 200


def write_report(
    path: Path, store: Store, sample: Sample, question: Question, target: float | None = None
) -> dict[str, Any]:
    """Write the page, and return its answer."""
    refuse_overwrite(path, [store.path])
    if is_store(path):
        raise InputError(f"{path}: this is a store. Name an .html file for the report.")
    fits = TailFits.of_sample(sample, question)
    with replacing(path) as file:
        answer = fits.answer(target, compare=True)
        environment = jinja2.Environment(
            loader=jinja2.PackageLoader("closecall.report", "assets"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        page = environment.get_template("report.html").render(
            answer=answer,
            supported=answer["verdict"] == SUPPORTED,
            words=words,
            names=names,
            sample=sample,
            measures=_all_measures(store, sample, answer, question.confidence),
            figures=_figures(sample, fits),
            store=store.path.absolute(),
            version=__version__,
            made=datetime.now(timezone.utc).strftime("%Y-%m-%d %H:%M UTC"),
            listed=LISTED,
            span=drawing.SERIES_SPAN,
            mtbf=mtbf_section.gather(store, sample, answer),
            studies=scenario_sections.gather(store),
            scenario_words=scenarios,
            mtbf_words=mtbf,
            episode_row=episode_row,
            collisions=_collisions(store, sample),
            collision_words=collisions,
            **_events(store, sample, fits),
            **_provenance(sample),
        )
        file.write(page)
    return answer


def _all_measures(
    store: Store, sample: Sample, answer: dict[str, Any], confidence: float
) -> list[dict[str, Any]]:
    answers = [answer]
    for measure in (each for each in CRITICAL if each != sample.measure):
        other = read_sample(store, measure, list(sample.settings), sample.speeds)
        answers.append(TailFits.of_sample(other, Question(confidence=confidence)).answer())
    return answers


def _figures(sample: Sample, fits: TailFits) -> dict[str, Any]:
    if not sample.km:
        return {}
    tail = fits.result.tail
    figures: dict[str, Any] = {"speeds": plots.speeds(sample, tail)}
    if tail:
        figures["return_levels"] = plots.return_levels(fits, tail)
        figures["diagnostics"] = plots.diagnostics(fits, tail)
    if len(fits.scan.tails) > 1:
        figures["stability"] = plots.stability(fits)
    return figures


def _collisions(store: Store, sample: Sample) -> dict[str, Any]:
    def listed(stored: StoredCollision) -> dict[str, Any]:
        return collisions.describe_stored(stored) | {"name": Path(stored.recording["path"]).name}

    def shown(stored: StoredCollision) -> dict[str, Any]:
        return listed(stored) | _pictures(read_collision_clip(store, stored), "contact")

    found = sample.collisions
    hardest = sorted(found.counted, key=lambda each: -np.nan_to_num(each.found.impact_speed))
    # A person's decisions come first, then the hardest impacts.
    ruled_out = sorted(found.ruled_out, key=lambda e: (not e.decision, -e.found.impact_speed))
    return {
        "counted": list(map(listed, found.counted)),
        "shown": list(map(shown, hardest[:COLLISIONS])),
        "ruled_out": list(map(listed, ruled_out[:LISTED])),
        "shown_ruled_out": list(map(shown, ruled_out[:EVENTS_LEFT_OUT])),
    }


def _pictures(clip: Clip | None, moment: str) -> dict[str, Any]:
    return {"series": clip and plots.series(clip, moment), "replay": clip and _replay(clip)}


def _events(store: Store, sample: Sample, fits: TailFits) -> dict[str, Any]:
    def shown(peak: StoredPeak, described: dict[str, Any]) -> dict[str, Any]:
        return described | _pictures(read_clip(store, peak), "peak")

    left_out = worst_left_out(sample, EVENTS_LEFT_OUT)
    return {
        "events": [shown(*each) for each in worst_peaks(sample, fits, EVENTS)],
        "events_left_out": [shown(peak, describe_peak(peak)) for peak in left_out],
    }


def _replay(clip: Clip) -> list[dict[str, Any]]:
    box = [X, Y, HEADING, LENGTH, WIDTH]
    objects = np.column_stack([clip.objects[:, box], np.where(clip.cause, 1, 2 * (clip.doubt > 0))])
    outlines: dict[int, list[float]] = defaultdict(list)
    for row, corner in zip(clip.corner_row.tolist(), clip.corners.tolist(), strict=True):
        outlines[row] += [round(value, 2) for value in corner]
    return drawing.replay(clip.time, clip.ego[:, box], clip.frame, objects, outlines)


def _provenance(sample: Sample) -> dict[str, Any]:
    notes, aside = Counter[str](), Counter[str]()
    for recording in sample.recordings:
        notes.update(json.loads(recording["notes"]))
        aside.update(json.loads(recording["set_aside"]))
    wording = {note.name.lower(): note.value for note in Note}
    return {
        "notes": [(count, wording.get(name, name)) for name, count in notes.items()],
        "sightings": sum(recording["sightings"] for recording in sample.recordings),
        "set_aside": aside.most_common(),
        "versions": sorted({recording["version"] for recording in sample.recordings}),
        "reviewed": [
            describe_peak(peak) | {"decided": peak.review.decided[:10]}
            for peak in (*sample.left_out, *sample.peaks)
            if peak.review
        ],
    }
