"""Simulated traffic around an ego, as scenes."""

from collections.abc import Iterator

import numpy as np

from closecall.core.frames import LENGTH, SECOND, STATE_SIZE, FrameBatch, ObjectClass
from closecall.settings import Ego
from closecall.simulate.drivers import DRAWS, LANE_WIDTH, VEHICLE, Road, drive, place

SPACING = 45.0  # m between vehicles in a lane, on average
BATCH_STATES = 8000


class Traffic:
    """A fixed number of vehicles stay near the ego: one that falls away comes back as a new one."""

    def __init__(
        self, seed: int = 0, objects: int = 5, rate: float = 10.0, lapses: float = 1.0
    ) -> None:
        self.rate = rate
        self.crashes = 0
        """How often the ego has really hit something, or been hit."""
        self._random = np.random.default_rng(seed)
        phase, lanes = self._random.uniform(0, 2 * np.pi), 2 if objects < 12 else 4
        self._step = 0

        count, ego = objects + 1, Ego()
        cars = self._cars = np.zeros(count, VEHICLE)
        cars["id"] = np.arange(count)
        row = cars["id"] // lanes
        cars["lane"] = cars["origin"] = cars["id"] % lanes
        cars["s"] = np.where(row % 2, row + 1, -row) / 2 * SPACING + 11 * cars["lane"]
        cars["d"], cars["changing"] = cars["lane"] * LANE_WIDTH, 1.0
        cars["length"], cars["width"] = ego.length, ego.width
        cars["pace"] = self._random.uniform(0.85, 1.15, count)
        cars["headway"] = self._random.uniform(0.8, 1.8, count)
        cars["pace"][0], cars["headway"][0] = 1.1, 1.0
        reach = max(count / lanes * SPACING / 2, 80.0)
        self._road = Road(lanes, reach, phase, 1 / rate, float(lapses))
        place(cars, phase)

    def run(self, seconds: float) -> Iterator[FrameBatch]:
        """Drive on, yielding the true states."""
        count, end = len(self._cars), self._step + round(seconds * self.rate)
        while self._step < end:
            steps = min(max(BATCH_STATES // count, 1), end - self._step)
            draws = self._random.random((steps, count, DRAWS))
            states, ids, crashes = drive(self._cars, draws, self._step, self._road)
            self.crashes += crashes
            stamps = np.round((self._step + np.arange(steps)) * (SECOND / self.rate))
            self._step += steps
            objects = states[:, 1:].reshape(-1, STATE_SIZE)
            words = np.zeros((len(objects), 2), np.int64)
            # Spread over the first bytes of the UUID, which are the ones that people read.
            words[:, 0] = ids[:, 1:].ravel() * 0x2545F4914F6CDD1D
            words[:, 1] = ids[:, 1:].ravel()
            yield FrameBatch(
                stamps.astype(np.int64),
                states[:, 0].copy(),
                np.arange(steps + 1) * (count - 1),
                objects.copy(),
                words,
                np.where(objects[:, LENGTH] > 8, ObjectClass.TRUCK, ObjectClass.CAR).astype(
                    np.uint8
                ),
            )
