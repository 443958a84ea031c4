"""Tell a run's outcome from its recording."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from closecall.core.errors import ErrorCode, InputError
from closecall.core.event import UNRESOLVED
from closecall.core.frames import HEADING, SECOND, SPEED, Floats, RejectReason, X, Y
from closecall.external.outcomes import CRASH, GAP_SHARE, GAP_SLACK, MOMENT, SAFE, RunOutcome
from closecall.io import open_input
from closecall.metrics import Behaviour
from closecall.metrics.neighbours import GAP, LEAD_SPEED, find_neighbours
from closecall.pipeline import AssessedBatch, analyze
from closecall.settings import Settings

_SPEED, _SETTLED = 1.0, 0.2  # m/s by which a recording may miss its case, and that are no closing
_SAME_PLACE = 3.0  # m
_MIDDLE = 2 / math.pi * math.asin(0.6)
"""The share of its time in which half a cosine goes from 20 to 80 %."""
Case = Mapping[str, float]


class _RecordedRun(NamedTuple):
    """By frame. Without a lead, the gap is infinite."""

    time: Floats
    gap: Floats
    speed: Floats
    lead: Floats
    beside: Floats
    """How near something out of the path is to where the lead was last seen, a moment before."""


def outcome_of(path: Path, case: Case, settings: Settings, behaviour: Behaviour) -> RunOutcome:
    """Raise an ``InputError`` unless it holds that case from its start to its end."""
    parts, left = [np.zeros((len(_RecordedRun._fields), 0))], (-math.inf, 0j, 0j)

    def observe(step: AssessedBatch) -> None:
        nonlocal left
        tracked = step.listed().tracked
        scenes, doubt = tracked.scenes, tracked.doubt
        if not len(scenes):
            return
        # The lead of a run is new by design.
        near = find_neighbours(scenes, doubt * (doubt != RejectReason.NEW_TRACK), settings)
        time, beside = scenes.stamp / SECOND, np.full(len(scenes), math.inf)
        position = scenes.objects[:, X] + 1j * scenes.objects[:, Y]
        velocity = scenes.objects[:, SPEED] * np.exp(1j * scenes.objects[:, HEADING])
        for frame, row in enumerate(near.lead_row.tolist()):
            if row >= 0:
                left = time[frame], position[row], velocity[row]
            elif (since := time[frame] - left[0]) <= MOMENT:
                rows = slice(*scenes.offsets[frame : frame + 2])
                apart = abs(position[rows] - left[1] - since * left[2])
                beside[frame] = apart[np.isinf(near.gap[rows])].min(initial=math.inf)
        parts.append(
            np.array([time, near.lead[:, GAP], near.ego_speed, near.lead[:, LEAD_SPEED], beside])
        )

    recording, *others = open_input(path, settings).recordings(None)
    result = analyze(recording, settings, behaviour, observe)
    frames = np.hstack(parts)
    if others or (np.diff(frames[0]) <= 0).any():
        raise InputError("holds more than one run", code=ErrorCode.AMBIGUOUS, origin=path)
    run = _RecordedRun(*frames[:, _start(path, _RecordedRun(*frames), case) :])
    gap, closing = run.gap, run.speed - run.lead
    found = [each for each in result.events["collision"] if each.counts]
    if hits := [each.values["impact_speed"] for each in found if each.status != UNRESOLVED]:
        return RunOutcome(CRASH, max(hits))
    if (gap <= 0).any():
        return RunOutcome(CRASH, abs(float(closing[(gap <= 0).argmax()])))
    unresolved = f"does not show whether it crashed: {found[0].reason}" if found else ""
    if (
        fault := _unfinished(run, case, settings.timing.max_gap)
        or unresolved
        or _other_lead(run, case)
    ):
        raise InputError(fault, code=ErrorCode.INVALID_VALUE, origin=path)
    nearing = np.isfinite(gap) & (closing > 1e-5)
    ttc = (gap[nearing] / closing[nearing]).min(initial=math.inf)
    return RunOutcome(SAFE, 0.0, float(gap.min()), float(ttc))


def _start(path: Path, run: _RecordedRun, case: Case) -> int:
    """The first frame that shows the case's gap, with its speeds then or a moment later."""
    time, gap, speed, lead, _ = run
    step = float(np.median(np.diff(time))) if len(time) > 1 else 0.0
    slack = GAP_SLACK + GAP_SHARE * case["gap"] + abs(case["ego_speed"] - case["lead_speed"]) * step
    for frame in np.flatnonzero(abs(gap - case["gap"]) <= slack).tolist():
        before, after = time.searchsorted(time[frame] + MOMENT * np.array([-2, 1]))
        soon = slice(frame, after)
        apart = abs(speed[soon] - case["ego_speed"]), abs(lead[soon] - case["lead_speed"])
        # An ego that is braking already has a head start, or is on its way through another case.
        braking = speed[before:frame].max(initial=0) > case["ego_speed"] + _SPEED
        if np.maximum(*apart).min() <= _SPEED and not braking:
            return int(frame)
    raise InputError(
        f"no frame has its case's gap of {case['gap']:.1f} m between the bumpers, at "
        f"{case['ego_speed']:.1f} and {case['lead_speed']:.1f} m/s",
        code=ErrorCode.MISMATCH,
        origin=path,
    )


def _unfinished(run: _RecordedRun, case: Case, max_gap: float) -> str:
    """Why a crash may have gone unseen."""
    time, led, closing = run.time - run.time[0], np.isfinite(run.gap), run.speed - run.lead
    lasted, last = time[-1] + MOMENT, np.flatnonzero(led)[-1]
    if np.diff(time).max(initial=0) > max_gap:
        return f"has a hole of {np.diff(time).max():.1f} s"
    if lasted < min(max(case["min_time"], case["braking_time"]), case["max_time"]):
        return f"ends after {time[-1]:.1f} s, before the run does"
    # A lead that is still there but out of the path has been steered around, once the ego is by.
    slowest = case["lead_speed"] - case["speed_drop"]
    gained = np.cumsum((run.speed[last + 1 :] - run.lead[last]) * np.diff(time[last:]))
    steered = (run.beside[last:] < _SAME_PLACE).any() and (gained > run.gap[last]).any()
    blind = ~led & (run.speed > slowest + _SETTLED) & ((time <= time[last]) | ~steered)
    if blind[-1] or np.diff(time[~blind]).max(initial=0) > max_gap:
        return "loses the lead while the gap may still be shrinking"
    if led[-1] and closing[-1] > _SETTLED and lasted < case["max_time"]:
        return "ends while the gap is still shrinking"
    return ""


def _other_lead(run: _RecordedRun, case: Case) -> str:
    """How the lead was easier on the ego than the case's."""
    led, drop = np.isfinite(run.gap), case["speed_drop"]
    time, lead, slowest = run.time[led], run.lead[led], case["lead_speed"] - drop
    if led[-1] and case["braking_time"] <= case["max_time"] and abs(lead[-1] - slowest) > _SPEED:
        return f"its lead ends at {lead[-1]:.1f} m/s, and not at {slowest:.1f}"
    # Simulators limit a vehicle's braking unless told otherwise.
    if drop > 2 * _SPEED and (slow := time[lead < slowest + 0.2 * drop]).size:
        fast = time[(lead > slowest + 0.8 * drop) & (time < slow[0])]
        took = (slow[0] - fast.max(initial=time[0]) - 2 * np.median(np.diff(time))) / _MIDDLE
        if took > 1.25 * case["braking_time"] + MOMENT:
            return f"its lead brakes for some {took:.1f} s, and not {case['braking_time']:.1f}"
    return ""
