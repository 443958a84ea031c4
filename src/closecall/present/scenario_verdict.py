"""The careful driver's verdict on a recorded event, in words."""

import math

from closecall.studies.verdict import AVOIDED, NO_HAZARD, NOT_APPLICABLE, UNKNOWN, Verdict


def sentence(found: Verdict, collided: bool) -> str:
    """Whether a person would have fared better."""
    who = "UN R157's careful driver"
    if found.verdict == NOT_APPLICABLE:
        return f"{who} says nothing here: {found.reason}, and that driver only brakes."
    if found.verdict == UNKNOWN:
        return f"It is not known how {who} would have fared: {found.reason}."
    if found.verdict == NO_HAZARD:
        return f"{who} would have had no need to brake more than the ego did, on the same path."
    if found.verdict == AVOIDED:
        room = f", with {found.least_gap:.1f} m to spare" * math.isfinite(found.least_gap)
        what = "it by braking" if collided else "a collision by braking on the ego's path"
        return f"{who} would have avoided {what}{room}."
    how = "too" if collided else "here"
    return f"{who} would have crashed {how}, closing at {3.6 * found.impact_speed:.0f} km/h."


def rows(found: Verdict) -> list[list[str]]:
    """What the verdict rests on."""
    times = {"notices it": found.cue_time, "starts to brake": found.braking_time}
    said = [f"{what} at {time:+.2f} s" for what, time in times.items() if not math.isnan(time)]
    listed = [["Careful driver", " and ".join(said) + ", counted from the event"]] * bool(said)
    if found.must_avoid is not None:
        rule = "demands" if found.must_avoid else "does not demand"
        listed.append(["Cut-in", f"at its TTC, UN R157 {rule} that a collision is avoided"])
    return listed
