"""Every event of a store in one list, with the scenes of the worst of each kind."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from closecall.answers import collisions, conflicts, peaks, rate
from closecall.answers.events import left_over
from closecall.answers.evt import TailFits
from closecall.answers.marks import describe_mark, marks_of
from closecall.answers.meeting import Meeting, meeting
from closecall.answers.perception import describe_episode
from closecall.answers.records import Part
from closecall.core.frames import Plane
from closecall.detectors import Clip
from closecall.perception import ErrorClip
from closecall.store import Sample, Store
from closecall.store.collisions import StoredCollision
from closecall.store.comparisons import read_comparisons, read_error_clip
from closecall.store.events import clip_of, found_of
from closecall.store.pictures import read_pictures
from closecall.store.traces import read_trace
from closecall.studies.verdict import Verdict, careful_verdict

CONFLICTS, PEAKS, LEFT_OUT = 150_000, 100, 200
"""The most that are listed: of the conflicts, of the peaks that count, and of those that do not."""
SCENES = {
    "collision": 60, "takeover": 20, "mark": 20, "conflict": 60, "tight moment": 20,
    "peak": 30, "uncounted peak": 10, "ruled out": 15, "perception error": 10,
}  # fmt: skip
"""The kinds in the order in which they are listed, and how many of each come with their scene."""
ROUTES, ROUTE_POINTS = 200, 400


@dataclass
class Entry:
    """An event. ``place`` is the ego's, in its recording's fixed frame."""

    kind: str
    event: Part
    recording: int | None = None
    place: complex = complex(math.nan, math.nan)
    decided: bool = False
    """A reviewer has called it real or false."""
    clip: Clip | ErrorClip | None = None
    meeting: Meeting | None = None
    careful: Verdict | None = None
    """How UN R157's careful driver would have fared."""
    pictures: list[tuple[float, bytes]] = field(default_factory=list)


class Explorer(NamedTuple):
    """The entries of each kind are the worst first."""

    entries: dict[str, list[Entry]]
    """Of the conflicts, only those that may have a scene."""
    more_conflicts: Iterator[Entry]
    """The others, which are described as far as they are asked for."""
    totals: dict[str, int]
    """How many there are of each kind, listed or not."""
    routes: dict[int, Plane]
    """By recording. NaN is a break."""
    still_counting: list[Part]
    """As in ``closecall events``."""


def explore(
    store: Store,
    sample: Sample,
    fits: TailFits,
    evidence: rate.Evidence,
    met: tuple[conflicts.Closest, Part],
    with_errors: bool,
) -> Explorer:
    """Gather them."""

    def described(stored: Iterable[Any], how: Callable[[Any], Part]) -> Iterator[tuple[Any, Part]]:
        return ((each, how(each)) for each in stored)

    found, marked = sample.collisions, marks_of(store, sample)
    hit = [*sorted(found.counted, key=_hardest), *found.other_driving]
    false = sorted(found.ruled_out, key=lambda each: (not each.decision, _hardest(each)))
    taken = sorted(
        (*sample.takeovers, *sample.false_takeovers),
        key=lambda each: (not each.margin < 1e9, np.nan_to_num(each.margin), -each.found.ego_speed),
    )
    tight = [*evidence.tightest, *described(evidence.excluded, rate.describe)]
    closest, all_met = described(met[0], conflicts.describe), met[1]["count"] + met[1]["dismissed"]
    worst = peaks.worst(sample, fits, PEAKS)
    kinds: dict[str, tuple[Iterable[tuple[Any, Part]], int]] = {
        "collision": (described(hit, collisions.describe), len(hit)),
        "takeover": (described(taken, collisions.describe_takeover), len(taken)),
        "mark": (described(marked, describe_mark), len(marked)),
        "conflict": (islice(closest, SCENES["conflict"]), all_met),
        "tight moment": (tight, len(tight)),
        "peak": (worst, len(fits.series)),
        "uncounted peak": (peaks.left_out(sample, LEFT_OUT), len(sample.left_out)),
        "ruled out": (described(false, collisions.describe), len(false)),
    }
    entries = {
        kind: [_entry(store, kind, *each, at < SCENES[kind]) for at, each in enumerate(listed)]
        for kind, (listed, _) in kinds.items()
    }
    for index, each in enumerate(entries["collision"]):
        each.event["other_driving"] = index >= len(found.counted)
    totals = {kind: total for kind, (_, total) in kinds.items()}
    errors = _errors(store, sample) if with_errors else ([], 0)
    entries["perception error"], totals["perception error"] = errors
    keys = (each.recording for listed in entries.values() for each in listed if each.clip)
    wanted = [key for key in dict.fromkeys(keys) if key is not None][:ROUTES]
    more = (_entry(store, "conflict", *each, played=False) for each in closest)
    routes = {key: _route(store, key) for key in wanted}
    return Explorer(entries, more, totals, routes, left_over(store, evidence.sample))


def _hardest(each: StoredCollision) -> float:
    return math.inf if each.added else -each.found.impact_speed


def _entry(store: Store, kind: str, stored: Any, event: Part, played: bool) -> Entry:
    found, key = found_of(stored), stored.recording["id"]
    decided = kind != "mark" and bool(stored.review)
    entry = Entry(kind, dict(event), key, complex(found.ego_x, found.ego_y), decided)
    if kind in ("takeover", "conflict"):
        entry.event["counts"] = stored.counts
    if played:
        clip = entry.clip = clip_of(store, stored)
        entry.pictures = read_pictures(store, key, found.stamp)
        if clip:
            entry.meeting = meeting(clip, contact=kind in ("collision", "ruled out"))
        if clip and kind in ("collision", "takeover", "conflict"):
            entry.careful = careful_verdict(clip, collided=kind == "collision")
    return entry


def _errors(store: Store, sample: Sample) -> tuple[list[Entry], int]:
    compared, kind, found = read_comparisons(store, sample.ledger.selection), "perception error", []
    ranked = sorted(compared.episodes, key=lambda each: each[1].rank, reverse=True)
    by_type = [[each for each in ranked if each[1].type == wanted] for wanted in (2, 1)]
    first = [each for listed in by_type for each in listed[: SCENES[kind] // 2]]
    rest = [each for listed in by_type for each in listed[SCENES[kind] // 2 :]]
    for index, (place, episode) in enumerate([*first, *rest]):
        row = compared.comparisons[place]
        event = describe_episode(episode, row["perceived"], row["first_stamp"])
        clip = read_error_clip(store, row["id"], episode) if index < len(first) else None
        found.append(Entry(kind, event | {"id": f"error-{index + 1}", "ego": "ego"}, clip=clip))
    return found, len(ranked)


def _route(store: Store, key: int) -> Plane:
    with store.transaction() as db:
        trace = read_trace(db, key)
    if trace is None:
        return np.zeros(0, complex)
    count, stretch = len(trace.time), np.cumsum(trace.counts == 0)
    chosen = np.unique(np.linspace(0, count - 1, min(count, ROUTE_POINTS)).astype(int))
    breaks = np.flatnonzero(np.diff(stretch[chosen])) + 1
    return np.insert(trace.place[chosen], breaks, complex(math.nan, math.nan))
