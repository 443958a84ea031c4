"""Tell a run's outcome from its recording."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from closecall.outside.outcomes import CRASH, SAFE, Result
from closecall.pipeline import Step, analyze
from closecall.scene import SECOND, Doubt, Floats
from closecall.settings import Settings
from closecall.sources import open_input
from closecall.support.errors import InputError
from closecall.threat import Behaviour
from closecall.threat.neighbours import GAP, PACE, find_neighbours

_GAP, _SHARE, _SPEED = 0.5, 0.02, 1.0  # by which a recording may miss its case: m, of the gap, m/s
_SETTLED, _MOMENT = 0.2, 0.5  # m/s, s


def outcome_of(
    path: Path, case: Mapping[str, float], settings: Settings, behaviour: Behaviour
) -> Result:
    """Raise an ``InputError`` unless it holds that case from its start to its end."""
    parts: list[Floats] = []

    def observe(step: Step) -> None:
        scenes, doubt = step.tracked.scenes, step.tracked.doubt
        # The lead of a run is new by design.
        near = find_neighbours(scenes, doubt * (doubt != Doubt.NEW_TRACK), settings)
        series = near.lead[:, GAP], near.ego_speed, near.lead[:, PACE], np.diff(scenes.offsets)
        parts.append(np.array([scenes.stamp / SECOND, *series]))

    recording, *others = open_input(path, settings).recordings(None)
    result = analyze(recording, settings, behaviour, observe)
    frames = np.hstack(parts)
    if others or (np.diff(frames[0]) <= 0).any():
        raise InputError(f"{path}: holds more than one run")
    time, gap, speed, lead, objects = frames[:, _start(path, frames, case) :]
    led, closing = np.isfinite(gap), speed - lead
    if hits := [each.impact_speed for each in result.collisions if each.counts]:
        return Result(CRASH, max(hits))
    if (gap <= 0).any():
        return Result(CRASH, abs(float(closing[(gap <= 0).argmax()])))

    lasted, last = time[-1] - time[0] + _MOMENT, np.flatnonzero(led)[-1]
    if np.diff(time).max(initial=0) > settings.timing.max_gap:
        raise InputError(f"{path}: has a hole of {np.diff(time).max():.1f} s")
    if lasted < min(max(case["min_time"], case["braking_time"]), case["max_time"]):
        raise InputError(f"{path}: ends after {time[-1] - time[0]:.1f} s, before the run does")
    # A lead that is still there but out of the path has been steered around.
    if closing[last] > _SETTLED and (lasted < case["max_time"] if led[-1] else not objects[-1]):
        raise InputError(f"{path}: ends, or loses the lead, while the gap is still shrinking")
    slowest = case["lead_speed"] - case["speed_drop"]
    if led[-1] and case["braking_time"] <= case["max_time"] and abs(lead[-1] - slowest) > _SPEED:
        raise InputError(f"{path}: its lead ends at {lead[-1]:.1f} m/s, and not at {slowest:.1f}")
    nearing = led & (closing > 1e-5)
    ttc = (gap[nearing] / closing[nearing]).min(initial=math.inf)
    return Result(SAFE, 0.0, float(gap.min()), float(ttc))


def _start(path: Path, frames: Floats, case: Mapping[str, float]) -> int:
    """The first frame that shows the case's gap, with its speeds then or a moment later."""
    time, gap, speed, lead, _ = frames
    step = float(np.median(np.diff(time))) if len(time) > 1 else 0.0
    slack = _GAP + _SHARE * case["gap"] + abs(case["ego_speed"] - case["lead_speed"]) * step
    for frame in np.flatnonzero(abs(gap - case["gap"]) <= slack).tolist():
        soon = slice(frame, time.searchsorted(time[frame] + _MOMENT))
        apart = abs(speed[soon] - case["ego_speed"]), abs(lead[soon] - case["lead_speed"])
        if np.maximum(*apart).min() <= _SPEED:
            return int(frame)
    raise InputError(
        f"{path}: no frame has its case's gap of {case['gap']:.1f} m between the bumpers, at"
        f" {case['ego_speed']:.1f} and {case['lead_speed']:.1f} m/s"
    )
