"""The times to react and the risk, for each object and for the scene, after Wagner et al."""

import math

import numpy as np

from closecall.scene import Bools, Bytes, Floats, Frames, Outlines, Records, Tracked
from closecall.support.jit import helper, kernel
from closecall.threat.body import COUNTED, SET_ASIDE, Rules, viewpoint
from closecall.threat.escape import plan
from closecall.threat.futures import Prediction, Room, make_room, model_for, react
from closecall.threat.measuring import Combined, Setup, record_of
from closecall.threat.polygon import meet, outlines_of

DECIMALS = 12
"""Sums of weights miss 1, and multiples of the step their decimal, by a rounding error."""
_RECORD = record_of("risk")


def measure(tracked: Tracked, setup: Setup) -> Combined:
    """Weigh the futures of every object."""
    scenes = tracked.scenes
    objects, frames = np.empty(len(scenes.objects), _RECORD), np.zeros((2, len(scenes)), _RECORD)
    given = scenes.frames, outlines_of(scenes), tracked.doubt, tracked.resting
    _measure(given, setup.rules, setup.prediction, objects, frames)
    return Combined(objects, {name: frames[name] for name in ("risk", "risk_independent")})


_Given = tuple[Frames, Outlines, Bytes, Bools]


@kernel
def _measure(
    given: _Given, rules: Rules, prediction: Prediction, objects: Records, totals: Records
) -> None:
    clear = np.empty((2, len(prediction.drops)))
    _weigh(given, rules, prediction, make_room(prediction), clear, objects, totals)


@helper
def _weigh(
    given: _Given,
    rules: Rules,
    prediction: Prediction,
    room: Room,
    clear: Floats,
    objects: Records,
    totals: Records,
) -> None:
    """``clear`` is the probability, by group, that no object leaves a TTR of a step or less."""
    (frames, outlines, doubt, resting), drops = given, prediction.drops
    for frame in range(len(frames.ego)):
        view = viewpoint(frames.ego[frame], rules)
        plan(room.plans, view.ego, view.curvature, rules.dt)
        clear[:] = 1.0
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            pair = meet(view, frames, outlines, row, rules)
            model = model_for(pair.other, frames.kind[row], resting[row], rules.standing_speed)
            own, group = objects[row], SET_ASIDE if doubt[row] else COUNTED
            own.ttb, own.tts, own.ttk, own.ttr, own.wttc = react(pair, model, prediction, room)
            risk = below = 0.0
            if own.ttr < math.inf:
                for step in range(len(drops)):
                    below = min(below + room.chance[step], 1.0)
                    risk += drops[step] * below
                    clear[group, step] *= 1 - below
            own.risk = own.risk_independent = risk
            total = totals[group, frame]
            total.risk_independent += (1 - total.risk_independent) * risk
        # The dependent risk is the expected largest weight, summed here over its survival curve.
        for group in (COUNTED, SET_ASIDE):
            risk = 0.0
            for step in range(len(drops)):
                risk += drops[step] * (1 - clear[group, step])
            totals[group, frame].risk = risk
