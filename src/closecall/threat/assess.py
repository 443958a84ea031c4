"""All measures, for each object and for each frame."""

import math
from dataclasses import dataclass

import numpy as np

from closecall.scene import Bools, Bytes, Floats, Ints, Tracked, X, Y
from closecall.settings import Risk, Settings
from closecall.support.jit import helper, kernel
from closecall.threat.behaviour import SPEEDS, Behaviour
from closecall.threat.body import body_of, course, curvature_of
from closecall.threat.escape import Abilities, Plans, plan
from closecall.threat.explain import Explanation, explain
from closecall.threat.futures import Prediction, model_for, react
from closecall.threat.polygon import outlines_of, span_of
from closecall.threat.rear_end import RearEnd, rear_end, rear_end_of_outline, rear_end_rules

MEASURES = ("ttc", "thw", "btn", "ttb", "tts", "ttk", "ttr", "wttc", "risk", "risk_independent")
TTC, THW, BTN, TTB, TTS, TTK, TTR, WTTC, RISK, RISK_INDEPENDENT = range(10)
NO_THREAT = np.array([0.0 if name.startswith(("btn", "risk")) else np.inf for name in MEASURES])
_NOT_ASSESSED = np.where(np.arange(len(MEASURES)) < TTB, NO_THREAT, np.nan)

COUNTED, SET_ASIDE = 0, 1


@dataclass(frozen=True)
class Threats:
    """The last axis of each array follows ``MEASURES``."""

    objects: Floats
    """For each object row."""
    frames: Floats
    """For ``COUNTED`` and ``SET_ASIDE`` objects apart, then for each frame."""
    causes: Ints
    """Shaped like ``frames``: the object row behind each value, or -1."""


def ttr_weight(ttr: Floats, risk: Risk) -> Floats:
    """Wagner's weight: 1 up to the point of no return, falling to 0 at the maximum time."""
    span = risk.max_time - risk.no_return
    left = np.clip(risk.max_time - ttr, 0.0, span)
    if risk.steepness == 0:
        return left / span
    weight: Floats = np.expm1(risk.steepness * left) / math.expm1(risk.steepness * span)
    return weight


class Assessor:
    """Holds the settings and the working memory of the threat kernel."""

    def __init__(self, settings: Settings, behaviour: Behaviour) -> None:
        ego, risk = settings.ego, settings.risk
        self._rules, self._with_risk = rear_end_rules(settings), risk.enabled
        self._can = Abilities(
            ego.max_deceleration,
            ego.max_acceleration,
            ego.max_lateral_acceleration,
            ego.turning_radius,
        )
        nodes = np.linspace(-3, 3, risk.grid) if risk.grid > 1 else np.zeros(1)
        density = np.exp(-(nodes**2) / 2)
        self._prediction = Prediction(
            risk.step, risk.standing_speed, nodes, density / density.sum(), SPEEDS, behaviour.laws()
        )
        steps = math.ceil(risk.horizon / risk.step - 1e-9)
        self._plans = Plans(
            np.zeros((steps + 1, 4)),
            np.zeros((steps, 3)),
            np.zeros((4, steps, 2 * steps + 1, 4)),
            np.zeros((4, steps), np.int64),
        )
        # How much the weight drops from each TTR to the next.
        self._drops = -np.diff(
            ttr_weight(np.arange(steps, dtype=np.float64) * risk.step, risk), append=0.0
        )

    def assess(self, tracked: Tracked) -> Threats:
        """Measure complete scenes. Rows with a doubt are summed up apart from the others."""
        scenes = tracked.scenes
        objects = np.empty((len(scenes.objects), len(MEASURES)))
        frames = np.empty((2, len(scenes), len(MEASURES)))
        frames[:] = NO_THREAT
        causes = np.full(frames.shape, -1, np.int64)
        if not self._with_risk:
            objects[:], frames[..., TTB:] = _NOT_ASSESSED, np.nan
            _assess_rear_end(
                scenes.ego, scenes.offsets, scenes.objects, *outlines_of(scenes), scenes.ids,
                tracked.doubt, self._rules, self._prediction.standing_speed,
                self._can.turning_radius, objects, frames, causes,
            )  # fmt: skip
            return Threats(objects, frames, causes)
        _assess(
            scenes.ego, scenes.offsets, scenes.objects, *outlines_of(scenes), scenes.ids,
            scenes.kind, tracked.doubt, tracked.resting, self._rules, self._can, self._prediction,
            self._plans, self._drops, objects, frames, causes,
        )  # fmt: skip
        # Sums of weights miss 1, and multiples of the step their decimal, by a rounding error.
        for values in (objects, frames):
            values[..., TTB:].round(12, out=values[..., TTB:])
        return Threats(objects, frames, causes)

    def explain(self, tracked: Tracked, frame: int, row: int) -> Explanation:
        """Trace what gives one object its risk."""
        scenes = tracked.scenes
        outline = np.ascontiguousarray(scenes.outline(row), np.float64)
        return explain(
            scenes.ego[frame], scenes.objects[row], outline, scenes.kind[row], tracked.resting[row],
            self._can, self._prediction, self._plans,
        )  # fmt: skip


@kernel
def _assess(
    egos: Floats,
    offsets: Ints,
    states: Floats,
    spans: Ints,
    corners: Floats,
    ids: Ints,
    kinds: Bytes,
    doubt: Bytes,
    resting: Bools,
    rules: RearEnd,
    can: Abilities,
    prediction: Prediction,
    plans: Plans,
    drops: Floats,
    objects: Floats,
    frames: Floats,
    causes: Ints,
) -> None:
    steps, standing = len(drops), prediction.standing_speed
    future, chance = np.empty((2 * steps + 1, 4)), np.empty(steps)
    hits = np.empty((len(prediction.nodes) ** 2 + 1, 4))
    # The probability that no object leaves a TTR of this step or less.
    clear = np.empty((2, steps))
    for frame in range(len(egos)):
        ex, ey = course(egos[frame], standing)
        ego = body_of(egos[frame], egos[frame], ex, ey, standing)
        curvature = curvature_of(ego, can.turning_radius)
        plan(plans, ego, curvature, prediction.dt)
        clear[:] = 1.0
        for row in range(offsets[frame], offsets[frame + 1]):
            group = SET_ASIDE if doubt[row] else COUNTED
            other = body_of(states[row], egos[frame], ex, ey, standing)
            start, stop = span_of(spans, row)
            out, outline = objects[row], corners[start:stop]
            out[TTC], out[THW], out[BTN] = (
                rear_end_of_outline(ego, curvature, other, outline, rules)
                if len(outline)
                else rear_end(ego, curvature, other, rules)
            )
            model = model_for(other, kinds[row], resting[row], standing)
            out[TTB], out[TTS], out[TTK], out[TTR], out[WTTC] = react(
                plans, ego, curvature, can, other, outline, model, prediction, future, chance, hits
            )
            risk = below = 0.0
            if out[TTR] < math.inf:
                for step in range(steps):
                    below = min(below + chance[step], 1.0)
                    risk += drops[step] * below
                    clear[group, step] *= 1 - below
            out[RISK] = out[RISK_INDEPENDENT] = risk
            _keep_worst(objects, ids, row, frames[group, frame], causes[group, frame])
        # The dependent risk is the expected largest weight, summed here over its survival curve.
        for group in range(2):
            risk = 0.0
            for step in range(steps):
                risk += drops[step] * (1 - clear[group, step])
            frames[group, frame, RISK] = risk


@kernel
def _assess_rear_end(
    egos: Floats,
    offsets: Ints,
    states: Floats,
    spans: Ints,
    corners: Floats,
    ids: Ints,
    doubt: Bytes,
    rules: RearEnd,
    standing: float,
    turning_radius: float,
    objects: Floats,
    frames: Floats,
    causes: Ints,
) -> None:
    for frame in range(len(egos)):
        ex, ey = course(egos[frame], standing)
        ego = body_of(egos[frame], egos[frame], ex, ey, standing)
        curvature = curvature_of(ego, turning_radius)
        for row in range(offsets[frame], offsets[frame + 1]):
            ahead = (states[row, X] - egos[frame, X]) * ex + (states[row, Y] - egos[frame, Y]) * ey
            start, stop = span_of(spans, row)
            if ahead > 0 or stop > start:
                other = body_of(states[row], egos[frame], ex, ey, standing)
                out, group = objects[row], SET_ASIDE if doubt[row] else COUNTED
                out[TTC], out[THW], out[BTN] = (
                    rear_end_of_outline(ego, curvature, other, corners[start:stop], rules)
                    if stop > start
                    else rear_end(ego, curvature, other, rules)
                )
                _keep_worst(objects, ids, row, frames[group, frame], causes[group, frame])


@helper
def _keep_worst(objects: Floats, ids: Ints, row: int, worst: Floats, cause: Ints) -> None:
    """Fold one object into its frame. No value depends on the order or on the ids."""
    for measure in (TTC, THW, BTN, TTR, WTTC, RISK):
        value, rival = objects[row, measure], cause[measure]
        worse = value > worst[measure] if measure in (BTN, RISK) else value < worst[measure]
        if value == worst[measure] and rival >= 0:
            worse = (ids[row, 0], ids[row, 1]) < (ids[rival, 0], ids[rival, 1])
            own = objects[row, TTB], objects[row, TTS], objects[row, TTK]
            other = objects[rival, TTB], objects[rival, TTS], objects[rival, TTK]
            if measure == TTR and own != other:
                worse = own < other
        if worse:
            worst[measure], cause[measure] = value, row
    if cause[TTR] == row:
        for measure in (TTB, TTS, TTK):
            worst[measure], cause[measure] = objects[row, measure], row
    worst[RISK_INDEPENDENT] += (1 - worst[RISK_INDEPENDENT]) * objects[row, RISK]
    cause[RISK_INDEPENDENT] = cause[RISK]
