"""Autoware's predicted paths, at closecall's own steps and in the axes of each object."""

import numpy as np

from closecall.core.frames import FORECAST_STEP, FORECAST_STEPS, Floats, Forecasts, offsets_from
from closecall.core.notes import Note, Notes
from closecall.io.messages.cdr import Decoded
from closecall.io.messages.fields import spread
from closecall.io.recording import LARGEST

PATHS = "objects.kinematics.predicted_paths"
_POSES = f"{PATHS}.path"
_STEP, _CONFIDENCE = (f"{PATHS}.time_step.sec", f"{PATHS}.time_step.nanosec"), f"{PATHS}.confidence"
_X, _Y = spread(f"{_POSES}.position", "xy")
FIELDS = [_X, _Y, *_STEP, _CONFIDENCE]


def read_forecasts(decoded: Decoded, headings: Floats, notes: Notes) -> Forecasts | None:
    """Take the paths that have a time step and two poses. ``headings`` are the objects'."""
    owner, pose_owner = decoded.parents(PATHS), decoded.parents(_POSES)
    step, weights = decoded[_STEP[0]] + decoded[_STEP[1]] * 1e-9, decoded[_CONFIDENCE]
    bounds = np.searchsorted(pose_owner, np.arange(len(owner) + 1))
    x, y = decoded[_X], decoded[_Y]
    unsound = ~(abs(weights) < LARGEST)
    unsound[pose_owner[~((abs(x) < LARGEST) & (abs(y) < LARGEST))]] = True
    notes[Note.INVALID_FORECAST] += int(np.count_nonzero(unsound))
    usable = ~unsound & (step > 0) & (np.diff(bounds) > 1) & ~np.isnan(headings[owner])
    # Without any confidence, an object's paths are alike.
    weights = np.where(usable, np.maximum(weights, 0), 0)
    weights[usable & (np.bincount(owner, weights, len(headings)) == 0)[owner]] = 1
    if not (paths := np.flatnonzero(weights)).size:
        return None
    first, count, owner = bounds[paths, None], np.diff(bounds)[paths, None], owner[paths]

    # Past its last pose, a path goes on at its last velocity.
    index = np.arange(FORECAST_STEPS + 1) * FORECAST_STEP / step[paths, None]
    leg, points = np.minimum(index, count - 2).astype(np.int64), x + 1j * y
    start = points[first + leg]
    places = start + (points[first + leg + 1] - start) * (index - leg) - points[first]
    places *= np.exp(-1j * headings[owner, None])
    spans = offsets_from(np.bincount(owner, minlength=len(headings)))
    weights = weights[paths] / np.bincount(owner, weights[paths])[owner]
    return Forecasts(np.column_stack([spans[:-1], spans[1:]]), weights, places)
