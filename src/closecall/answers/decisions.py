"""Take in a reviewer's word on events: from flags, or from the file that the report saves."""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from closecall.measures import DEFAULT
from closecall.store import Selection, Store, decide, find_peak, read_sample
from closecall.store.collisions import decide_collision
from closecall.store.conflicts import read_conflicts
from closecall.store.margins import stream_demands
from closecall.store.reviews import plain_reason
from closecall.support.errors import InputError, first_line
from closecall.support.files import read_text


class Decision(NamedTuple):
    """Whether an event really happened, and how one knows."""

    real: bool
    reason: str


class _Subject(NamedTuple):
    in_force: Any
    """The row of the earlier decision on it, if any."""
    decide: Callable[[bool, str], None]


def read_decisions(path: Path) -> dict[str, Decision]:
    """Read the report's file."""
    again = "Save it again from the report."
    try:
        content = json.loads(read_text(path)[0])
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is no JSON ({first_line(error)}). {again}") from None
    listed = content.get("decisions") if isinstance(content, dict) else None
    if not isinstance(listed, list) or not listed:
        raise InputError(f"{path}: holds no decisions. Mark some events in the report, and save.")
    found: dict[str, Decision] = {}
    for number, each in enumerate(listed, 1):
        name, real, reason = (
            each.get(key) if isinstance(each, dict) else None for key in ("id", "real", "reason")
        )
        if not (isinstance(name, str) and isinstance(real, bool) and isinstance(reason, str)):
            raise InputError(
                f"{path}: decision {number} needs an id and a reason in quotes, and real as true or"
                f" false. {again}"
            )
        if not reason.strip():
            raise InputError(f"{path}: decision {number} has no reason. Give it one.")
        if found.setdefault(name.strip().lower(), Decision(real, reason)).real != real:
            raise InputError(f"{path}: {name} is both real and false. Remove one of the two.")
    return found


def take_in(
    path: Path, selection: Selection, decisions: Mapping[str, Decision], origin: Path | None = None
) -> int:
    """Keep all the decisions or none, and return how many were new."""
    Store(path).close()  # or a mistyped name would become a store
    with Store(path, write=True) as store, store.transaction(write=True):
        wanted, found = {name.strip().lower(): each for name, each in decisions.items()}, {}
        for name, subject in _subjects(store, selection):
            if name in wanted:
                found[name] = subject
            if len(found) == len(wanted):
                break
        for name in sorted(wanted.keys() - found.keys()):
            try:
                peak = find_peak(store, name, selection.settings)
            except InputError:
                way = f"Copy an id from `closecall events {path}`."
                if origin:
                    way = f"Nothing of {origin} was taken in. Give the store of its report."
                raise InputError(f"{path}: holds no event {name}. {way}") from None
            found[name] = _Subject(peak.review, partial(decide, store, peak.key))
        new = 0
        # One decision can cover its neighbours. Where they differ, the moment then counts.
        for name, (real, reason) in sorted(wanted.items(), key=lambda each: each[1].real):
            old = found[name].in_force
            if not old or (old.counts, old.reason) != (real, plain_reason(reason)):
                found[name].decide(real, reason)
                new += 1
    return new


def _subjects(store: Store, selection: Selection) -> Iterator[tuple[str, _Subject]]:
    sample = read_sample(store, DEFAULT, selection)
    for each in (*sample.collisions.counted, *sample.collisions.ruled_out):
        about = each.found.stamp, each.found.object_id, each.found.type
        yield (
            each.id,
            _Subject(each.decision, partial(decide_collision, store, each.recording, about)),
        )
    others: list[Any] = [*sample.takeovers, *sample.false_takeovers]
    for other in chain(others, read_conflicts(store, sample)[0], stream_demands(store, sample)):
        yield other.id, _Subject(other.review, partial(decide, store, other.key))
