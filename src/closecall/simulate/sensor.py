"""A flawed sensor, whose errors come at known rates whatever the frame rate."""

from dataclasses import dataclass, replace

import numpy as np

from closecall.core.frames import (
    HEADING,
    LENGTH,
    SECOND,
    SPEED,
    Floats,
    FrameBatch,
    Ints,
    ObjectClass,
    X,
    Y,
    offsets_from,
)

_SLOT = 60
"""Errors are drawn for this many seconds at a time."""


@dataclass(frozen=True)
class Sensor:
    """Its figures are made up, to give errors within minutes."""

    seed: int = 0
    blackouts: float = 30.0
    """Per hour; during one, it sees nothing ahead."""
    ghosts: float = 20.0
    """Per hour; one is a standing car ahead."""
    duration: tuple[float, float] = (0.2, 1.4)
    noise: float = 0.05
    """Of positions, in metres."""

    def spells(self, ghosts: bool, start: float, stop: float) -> Floats:
        """The start and end of each error that may reach into these seconds."""
        found = []
        for slot in range(max(int(start // _SLOT) - 1, 0), int(stop // _SLOT) + 1):
            random = np.random.default_rng([self.seed, ghosts, slot])
            count = random.poisson((self.ghosts if ghosts else self.blackouts) * _SLOT / 3600)
            begin = (slot + np.sort(random.random(count))) * _SLOT
            found.append(np.column_stack([begin, begin + random.uniform(*self.duration, count)]))
        return np.concatenate(found)

    def _during(self, ghosts: bool, time: Floats) -> Floats:
        """For each frame, when the error that holds in it began, or NaN."""
        began = np.full(len(time), np.nan)
        for begin, end in self.spells(ghosts, time[0], time[-1]):
            began[(time >= begin) & (time < end)] = begin
        return began

    def perceive(self, truth: FrameBatch) -> FrameBatch:
        """See true scenes."""
        time, frame = truth.stamp / SECOND, truth.frame_of_row
        facing = np.exp(1j * truth.ego[:, HEADING])
        apart = truth.objects - truth.ego[frame]
        ahead = ((apart[:, X] + 1j * apart[:, Y]) / facing[frame]).real > 0
        seen = truth.keep_rows(~ahead | np.isnan(self._during(False, time))[frame])
        objects = seen.objects.copy()
        random = np.random.default_rng([self.seed, 2, int(truth.stamp[0])])
        objects[:, [X, Y]] += random.normal(0, self.noise, (len(objects), 2))

        began = self._during(True, time)
        haunted = np.flatnonzero(~np.isnan(began))
        ghosts = np.zeros((len(haunted), objects.shape[1]))
        ego = truth.ego[haunted]
        distance = 10 + ego[:, SPEED] * (0.3 - (time - began)[haunted] / 10)
        position = ego[:, X] + 1j * ego[:, Y] + distance * facing[haunted]
        ghosts[:, X], ghosts[:, Y], ghosts[:, HEADING] = (
            position.real,
            position.imag,
            ego[:, HEADING],
        )
        ghosts[:, LENGTH:] = 4.5, 1.8
        ids: Ints = np.repeat(began[haunted].view(np.int64)[:, None], 2, axis=1)
        at = seen.offsets[haunted + 1]
        return replace(
            seen,
            offsets=offsets_from(np.diff(seen.offsets) + ~np.isnan(began)),
            objects=np.insert(objects, at, ghosts, axis=0),
            ids=np.insert(seen.ids, at, ids, axis=0),
            kind=np.insert(seen.kind, at, ObjectClass.CAR),
        )
