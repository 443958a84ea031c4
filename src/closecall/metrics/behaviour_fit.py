"""Fit the prediction's Gaussians to what tracks did in their next second."""

from typing import Any, NamedTuple, cast

import numpy as np
from scipy import optimize

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SECOND,
    SPEED,
    YAW_RATE,
    Bools,
    Floats,
    Ints,
    ObjectClass,
    Tracked,
)
from closecall.metrics.behaviour import Law, Model
from closecall.metrics.futures import PEDESTRIAN, SPEEDS, models_of
from closecall.settings import Settings

LOOK_AHEAD = SECOND
SLACK = SECOND // 4
"""How much later than ``LOOK_AHEAD`` the second state may be."""
MIN_SAMPLES = 200
MODELS = ("vehicle", "cyclist", "pedestrian")

# Sums are kept by the size of the present value, so memory does not grow with the input.
_SIZES = np.geomspace(0.004, 10, 47)


class _Rows(NamedTuple):
    key: Ints
    """Whether it is the ego, then the id's two words."""
    stamp: Ints
    kind: Ints
    state: Floats
    believed: Bools
    resting: Bools

    def take(self, rows: Ints) -> "_Rows":
        return _Rows(*(cast("Any", column)[rows] for column in self))


class BehaviourFit:
    """Collects pairs of a present input and its mean over the next second."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._waiting: _Rows | None = None
        # By model, input, speed and size: n, Σx, Σy, Σxx, Σxy, Σyy.
        self._sums = np.zeros((len(MODELS), 2, len(SPEEDS), len(_SIZES) + 1, 6))
        self._speed_sums = np.zeros((len(MODELS), len(SPEEDS)))

    def add(self, tracked: Tracked, fresh: bool) -> None:
        """Take in the next frames, the ego included. ``fresh`` ones continue no earlier track."""
        rows = _rows_of(tracked)
        if self._waiting is not None and not fresh:
            rows = _Rows._make(map(np.concatenate, zip(self._waiting, rows, strict=True)))
        self._waiting = self._pair(rows)

    def _pair(self, rows: _Rows) -> _Rows:
        """Count each row whose next second is known, and return those still waiting for it."""
        rows = rows.take(np.lexsort((rows.stamp, *rows.key.T)))
        same = (np.diff(rows.key, axis=0) == 0).all(axis=1) & rows.believed[1:] & rows.believed[:-1]
        run = np.concatenate([[0], np.cumsum(~same)])
        # Runs of believed states, laid end to end on one time axis with a gap between them.
        time = np.cumsum(np.append(0, np.where(same, np.diff(rows.stamp), 2 * LOOK_AHEAD)))
        later = np.searchsorted(time, time + LOOK_AHEAD - SLACK // 10)
        later = np.minimum(later, len(time) - 1)
        dt = time[later] - time
        paired = (run[later] == run) & (dt >= LOOK_AHEAD - SLACK // 10)
        now = np.flatnonzero(paired & (dt <= LOOK_AHEAD + SLACK))
        self._count(rows.take(now), rows.state[later[now]], dt[now] / SECOND)
        recent = rows.stamp >= rows.stamp.max() - LOOK_AHEAD - SLACK
        return rows.take(np.flatnonzero(~paired & recent))

    def _count(self, rows: _Rows, then: Floats, dt: Floats) -> None:
        kinds, now = rows.kind, rows.state
        model = models_of(kinds, now[:, LENGTH].copy())
        v0, v1 = (
            (s[:, SPEED] + 1j * s[:, LATERAL]) * np.exp(1j * s[:, HEADING]) for s in (now, then)
        )
        on_foot, standing = model == PEDESTRIAN, self._settings.risk.standing_speed
        moving = (np.abs(v0) > standing) & ~rows.resting
        direction = np.where(moving, np.exp(1j * np.angle(v0)), np.exp(1j * now[:, HEADING]))
        change = (v1 - v0) / direction
        turn = (then[:, HEADING] - now[:, HEADING] + np.pi / 2) % np.pi - np.pi / 2
        inputs = (
            (now[:, ACCELERATION] * np.sign(now[:, SPEED]), (abs(v1) - abs(v0)) / dt, change.real),
            (now[:, YAW_RATE], turn / dt, change.imag),
        )
        used = np.where(on_foot, moving | (kinds != ObjectClass.UNKNOWN), moving)
        band = np.searchsorted((SPEEDS[1:] + SPEEDS[:-1]) / 2, np.abs(v0))
        np.add.at(self._speed_sums, (model[used], band[used]), np.abs(v0)[used])
        for which, (present, on_wheels, walking) in enumerate(inputs):
            x, y = (
                np.where(on_foot, 0.0, present)[used],
                np.where(on_foot, walking, on_wheels)[used],
            )
            cell = model[used], which, band[used], np.searchsorted(_SIZES, np.abs(x))
            np.add.at(self._sums, cell, np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], 1))

    def samples(self) -> dict[str, int]:
        """How many pairs each class has."""
        return dict(zip(MODELS, map(int, self._sums[:, 0, ..., 0].sum(axis=(1, 2))), strict=True))

    def fitted(self, source: str) -> dict[str, Model]:
        """The classes that have enough samples at some speed."""
        models = {}
        for index, name in enumerate(MODELS):
            counts = self._sums[index, 0, ..., 0].sum(axis=1)
            bands = np.flatnonzero(counts >= MIN_SAMPLES)
            speeds = self._speed_sums[index, bands] / counts[bands]
            along, across = (
                [
                    _most_likely(self._sums[index, which, band], speed, symmetric=which == 1)
                    for band, speed in zip(bands, speeds, strict=True)
                ]
                for which in range(2)
            )
            if along:
                models[name] = Model(source=source, along=along, across=across)
        return models


def _rows_of(tracked: Tracked) -> _Rows:
    scenes = tracked.scenes
    key = np.zeros((len(scenes) + len(scenes.ids), 3), np.int64)
    key[: len(scenes), 0], key[len(scenes) :, 1:] = 1, scenes.ids
    return _Rows(
        key,
        np.concatenate([scenes.stamp, scenes.stamp[scenes.frame_of_row]]),
        np.concatenate([np.full(len(scenes), ObjectClass.CAR), scenes.kind]),
        np.concatenate([scenes.ego, scenes.objects]),
        np.concatenate([tracked.ego_doubt, tracked.doubt]) == 0,
        np.concatenate([np.zeros(len(scenes), np.bool_), tracked.resting]),
    )


def _most_likely(sums: Floats, speed: float, symmetric: bool) -> Law:
    """Maximise the Gaussian likelihood. Left and right turns are taken to be alike."""
    n, x, y, xx, xy, yy = sums[sums[:, 0] > 0].T

    def mean_and_cost(deviations: Floats) -> tuple[float, float, float]:
        variance = 1e-10 + deviations[0] ** 2 + deviations[1] ** 2 * xx / n
        sn, sx, sy, sxx, sxy = (float((each / variance).sum()) for each in (n, x, y, xx, xy))
        if symmetric:
            offset, slope = 0.0, sxy / sxx if sxx > 1e-6 * sn else 0.0
        else:
            offset, slope = np.linalg.lstsq([[sn, sx], [sx, sxx]], [sy, sxy], rcond=1e-9)[0]
        squares = yy - 2 * (offset * y + slope * xy - offset * slope * x)
        squares += offset**2 * n + slope**2 * xx
        return offset, slope, float((squares / variance + n * np.log(variance)).sum() / n.sum())

    start = [np.sqrt(yy.sum() / n.sum()), 0.3]
    options = {"xatol": 1e-6, "fatol": 1e-10, "maxiter": 2000}
    best = optimize.minimize(
        lambda d: mean_and_cost(d)[2], start, method="Nelder-Mead", options=options
    )
    offset, slope, _ = mean_and_cost(best.x)
    spread, growth = np.abs(best.x) * [1, xx.any()]
    return Law(
        speed=round(float(speed), 1),
        offset=round(float(offset), 4),
        slope=round(float(slope), 4),
        spread=round(float(spread), 4),
        growth=round(float(growth), 4),
        samples=int(n.sum()),
    )
