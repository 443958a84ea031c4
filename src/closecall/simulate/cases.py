"""Turn single runs of the scenario studies into scenes on a straight road."""

from collections.abc import Iterator, Sequence

import numpy as np

from closecall.core.frames import (
    ACCELERATION,
    LENGTH,
    SECOND,
    SPEED,
    STATE_SIZE,
    FrameBatch,
    ObjectClass,
    X,
    Y,
)
from closecall.settings import Ego
from closecall.studies.cases import Case

RATE = 20  # Hz
LEAD_IN, PAUSE = 1, 3  # s; tracks need a moment to be believed, and a silence to end
ROAD = 1000.0  # m between the roads of two cases


def scenes_of(cases: Sequence[Case]) -> Iterator[FrameBatch]:
    """One case after the other, each starting with a steady second."""
    ego, start = Ego(), 0
    for number, case in enumerate(cases):
        frames = np.arange(-LEAD_IN * RATE, int(np.ceil(case.time[-1] * RATE - 1e-9)) + 1)
        time = frames / RATE
        beyond = time - np.clip(time, 0, case.time[-1])
        states = np.zeros((len(time), len(case.positions), STATE_SIZE))
        for car, (position, speed) in enumerate(zip(case.positions, case.speeds, strict=True)):
            total_speed = states[:, car, SPEED] = np.interp(time, case.time, speed)
            states[:, car, X] = np.interp(time, case.time, position) + beyond * total_speed
            states[:, car, X] += (1 - car) * ego.length
            states[:, car, ACCELERATION] = np.diff(total_speed, prepend=total_speed[0]) * RATE
        states[:, :, Y], states[:, :, LENGTH:] = number * ROAD, (ego.length, ego.width)
        others = np.delete(states, 1, axis=1)
        names = [f"{role} {number + 1}".encode() for role in ("lead", "trailing")]
        ids = np.array(names[: others.shape[1]], "S16").view(np.int64).reshape(-1, 2)
        stamps = start + (frames - frames[0]) * (SECOND // RATE)
        yield FrameBatch(
            stamps,
            states[:, 1],
            np.arange(len(time) + 1) * len(ids),
            others.reshape(-1, STATE_SIZE),
            np.tile(ids, (len(time), 1)),
            np.full(len(time) * len(ids), ObjectClass.CAR, np.uint8),
        )
        start = (int(stamps[-1]) // SECOND + PAUSE) * SECOND
