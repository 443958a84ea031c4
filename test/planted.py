"""A drive with scenarios at known times, among decoys, and what the mining finds of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from closecall.core.frames import LENGTH, SECOND, STATE_SIZE, Floats, FrameBatch, ObjectClass
from closecall.settings import Ego
from closecall.simulate.traffic import LANE_WIDTH, road_heading
from closecall.studies.risk import CATEGORIES

from helpers import Run

SLOT = 45  # s for each scenario or decoy
DECOYS = ("steady lead", "passing", "cut-out", "ego changes lane", "braking beside")
KINDS = ("lvd", "cut-in", "asv", *DECOYS)
_AT = 15.0  # s into the slot
_ROAD = 0.5  # m between the centreline's points


class Planted(NamedTuple):
    """What a slot holds, with its parameters in the order of its category."""

    kind: str
    time: float
    parameters: tuple[float, ...]


def plant(
    seed: int, slots: int, rate: int = 10, noise: float = 0.0
) -> Iterator[tuple[FrameBatch, Planted]]:
    """Yield each slot of a drive on the winding road. ``noise`` is in m and in m/s."""
    random, time = np.random.default_rng(seed), np.arange(SLOT * rate) / rate
    speed = random.uniform(20, 30)
    along = np.arange(-200, speed * SLOT * slots + 800, _ROAD)
    heading = np.array([road_heading(each, float(seed)) for each in along.tolist()])
    centre = np.cumsum(np.exp(1j * heading)) * _ROAD
    lane = 0.0

    def states(s: Floats, d: Floats) -> Floats:
        turn = np.exp(1j * np.interp(s + _ROAD / 2, along + _ROAD / 2, heading))
        position = np.interp(s, along + _ROAD / 2, centre) + 1j * d * turn
        velocity = np.gradient(position, time, edge_order=2)
        course, total_speed = np.unwrap(np.angle(velocity)), np.abs(velocity)
        found = np.zeros((len(time), STATE_SIZE))
        motion = (
            total_speed,
            0 * total_speed,
            np.gradient(total_speed, time),
            np.gradient(course, time),
        )
        found[:, :LENGTH] = np.column_stack([position.real, position.imag, course, *motion])
        found[:, LENGTH:] = Ego().length, Ego().width
        return found

    for slot in range(slots):
        kind = KINDS[random.integers(len(KINDS))]
        side = -1.0 if lane > 0 else 1.0
        gap, aside, own, when, parameters = _script(kind, speed, time, random)
        s = speed * (slot * SLOT + time)
        ego = states(s, lane + side * own)
        other = states(s + gap + Ego().length, lane + side * aside)
        other[:, [0, 1, 3]] += random.normal(0, noise, (len(time), 3))
        lane += side * own[-1]
        # It leaves before the ego, which never reacts, would reach it.
        present = (
            (time > 2) & (time < SLOT - 12) & ~np.maximum.accumulate((time > when) & (gap < 4))
        )
        ids = np.full((int(present.sum()), 2), slot + 1)
        stamps = slot * SLOT * SECOND + np.round(time * SECOND).astype(np.int64)
        offsets, kinds = (
            np.append(0, np.cumsum(present)),
            np.full(len(ids), ObjectClass.CAR, np.uint8),
        )
        scenes = FrameBatch(stamps, ego, offsets, other[present], ids, kinds)
        yield scenes, Planted(kind, slot * SLOT + when, parameters)


def _script(
    kind: str, speed: float, time: Floats, random: np.random.Generator
) -> tuple[Floats, Floats, Floats, float, tuple[float, ...]]:
    """The gap, the other's and the ego's offsets, and the planted moment and parameters."""
    since, level = time - _AT, np.zeros(len(time))
    phase = np.clip(since / random.uniform(3, 6) + 0.5, 0, 1)
    change = LANE_WIDTH * (phase - np.sin(2 * np.pi * phase) / (2 * np.pi))
    gap = random.uniform(1, 2.5) * speed
    if kind in ("lvd", "braking beside"):
        drop, duration = random.uniform(2, 8), random.uniform(2, 5)
        lost = drop / 2 * (1 - np.cos(np.pi * np.clip(since / duration, 0, 1)))
        aside = level + LANE_WIDTH * (kind != "lvd")
        gaps = gap + 10 - np.cumsum(lost) * time[1]
        return gaps, aside, level, _AT, (speed, drop / duration, drop)
    if kind == "cut-in":
        faster = random.uniform(-2.5, 2)
        return gap + faster * since, LANE_WIDTH - change, level, _AT, (gap, speed + faster, speed)
    if kind == "asv":
        slower = random.uniform(2, 8)
        return 4 * speed - slower * since, level, level, _AT, (speed, 1 - slower / speed)
    offsets = {
        "steady lead": (level, level),
        "passing": (level + LANE_WIDTH, level),
        "cut-out": (change, level),
        "ego changes lane": (level + LANE_WIDTH, change),
    }
    return gap - 3 * since * (kind == "passing"), *offsets[kind], _AT, ()


WITHIN = 3.0  # s


def score(seeds, slots, **options):
    """For each category: the planted, the found, and pairs of planted and found parameters."""
    results = {name: [0, 0, []] for name in CATEGORIES}
    for seed in seeds:
        batches, truth = zip(*plant(seed, slots, **options), strict=True)
        found = Run(batches).result.scenarios
        for name, result in results.items():
            own = [each for each in found if each.category == name]
            planted = [each for each in truth if each.kind == name]
            result[0] += len(planted)
            result[1] += len(own)
            for each in planted:
                near = [one for one in own if abs(one.stamp / 1e9 - each.time) <= WITHIN]
                result[2] += [(each.parameters, CATEGORIES[name].of_scenario(s)) for s in near[:1]]
    return results
