"""Seeded crashes with the damage that real recordings suffer. None may then pass a check."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.answers.check import judge

from crashes import IMPACT, TYPES, Crash
from helpers import Run, settings, to_scenes

PHYSICS = "bounce", "through"
BEFORE = 2.0
"""A crash may go unseen only if no sighting of the other is left from so many seconds before it."""
RULES = {"no_collision": True, "allow_empty": True, "max_set_aside": 1, "max_unassessed": 1}
"""No share of lost data fails these, so only an event can."""


def _span(rows, random):
    """Some seconds that begin near the crash."""
    start = IMPACT + random.uniform(-3, 0.5)
    return rows.time.between(start, start + random.choice([random.uniform(0.3, 3), 99]))


def _others(rows):
    return rows.id != "ego"


def lists_stop(rows, random):
    lost = _span(rows, random)
    return rows.assign(silent=rows.silent | lost)[~(lost & _others(rows))]


def lists_empty(rows, random):
    return rows[~(_span(rows, random) & _others(rows))]


def gap_or_end(rows, random):
    """As of a recorder, a lost file or odometry that stops."""
    return rows[~_span(rows, random)]


def late_start(rows, random):
    return rows[rows.time > IMPACT + random.uniform(-3, 0.5)]


def frames_dropped(rows, random):
    stamps = rows.time.unique()
    return rows[rows.time.isin(stamps[random.random(len(stamps)) > random.uniform(0.1, 0.7)])]


def objects_dropped(rows, random):
    return rows[~(_others(rows) & (random.random(len(rows)) < random.uniform(0.1, 0.7)))]


def stamps_shifted(rows, random):
    """The other is reported where it is a moment earlier or later."""
    way = _others(rows) * random.uniform(-0.3, 0.3) * rows.speed
    return rows.assign(x=rows.x + way * np.cos(rows.heading), y=rows.y + way * np.sin(rows.heading))


def speeds_spoilt(rows, random):
    wrong = _span(rows, random) & (_others(rows) == (random.random() < 0.7))
    return rows.assign(
        speed=rows.speed.mask(wrong, rows.speed * random.choice([0, 3.6, -1, np.nan]))
    )


def positions_spoilt(rows, random):
    wrong = (random.random(len(rows)) < 0.1) * random.normal(0, 10, (2, len(rows)))
    return rows.assign(x=rows.x + wrong[0], y=rows.y + wrong[1])


def ids_spoilt(rows, random):
    changes = (random.random(len(rows)) < random.uniform(0.05, 1)).cumsum().astype(str)
    return rows.assign(id=rows.id.mask(_others(rows), changes))


DAMAGES = (
    lists_stop, lists_empty, gap_or_end, late_start, frames_dropped, objects_dropped,
    stamps_shifted, speeds_spoilt, positions_spoilt, ids_spoilt,
)  # fmt: skip


class Case(NamedTuple):
    seed: int
    crash: str
    damages: tuple[str, ...]
    removed: bool
    """The crash and the seconds before it are gone."""
    passed: bool
    statuses: list[str]
    """Of the events that count as collisions, in a check and in a rate alike."""


def damaged(seed, kinds=DAMAGES, most=3, physics=PHYSICS):
    """A crash of any type that the whole drive shows, with one or more kinds of damage."""
    random = np.random.default_rng([27, seed])
    kind, physics = TYPES[seed % len(TYPES)], random.choice(physics)
    crash = Crash(kind, seed)
    rows = getattr(crash, physics)()
    rows = (crash.noisy(rows) if random.random() < 0.5 else rows).assign(silent=False)
    chosen = random.choice(len(kinds), random.integers(1, most + 1), replace=False)
    for index in sorted(chosen):
        rows = kinds[index](rows, random)
    return f"{kind}, {physics}", tuple(kinds[index].__name__ for index in sorted(chosen)), rows


def scenes_of(rows):
    return replace(to_scenes(rows), silent=rows[~_others(rows)].silent.to_numpy())


def is_removed(rows):
    return not (_others(rows) & rows.time.between(IMPACT - BEFORE, IMPACT)).any()


def case(seed, kinds=DAMAGES, most=3, physics=PHYSICS):
    crash, damages, rows = damaged(seed, kinds, most, physics)
    removed = is_removed(rows)
    if rows.silent.all():
        return Case(seed, crash, damages, removed, False, [])
    result = Run([scenes_of(rows)], risk__enabled=False).result
    passed = judge("", {"ego": result}, RULES, settings())["passed"]
    statuses = [each.status for each in result.events["collision"] if each.counts]
    return Case(seed, crash, damages, removed, passed, statuses)
