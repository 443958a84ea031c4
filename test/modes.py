"""Drives with a driving mode, and the messages that tell it."""

import numpy as np

from closecall.io.modes import CONTROL_MODES, OPERATION_MODE

from helpers import blank, table, times, track

CONTROL, OPERATION = "/vehicle/status/control_mode", "/system/operation_mode/state"


def drive(seconds, manual, hits=(), misses=()):
    """At 20 m/s, and manual in some spans. Leads at 10 m/s are hit at the times of ``hits``,
    and each of ``misses`` is the time at which one vanishes and its TTC by then."""
    t = times(seconds)
    ego = track("ego", t, 0, 20)
    ego["engaged"] = 1 - sum(((t >= start) & (t < stop) for start, stop in manual), 0 * t)
    leads = []
    for end, ttc in [*((at + 2.05, -2.05) for at in hits), *misses]:
        own = t[(t >= end - 5) & (t <= end)]
        leads.append(track(f"lead{end:.0f}", own, 10 * (end + ttc + own[0]) + 4, 10))
    return table(ego, *leads)


def said(typename, time, **fields):
    message = blank(typename)
    if hasattr(message, "stamp"):
        message.stamp.sec, message.stamp.nanosec = divmod(round(time * 1e6) * 1000, 10**9)
    for name, value in fields.items():
        setattr(message, name, value)
    return message


def _told(rows, changes_only):
    ego = rows[rows.id == "ego"]
    ego = ego[np.diff(ego.engaged, prepend=-1) != 0] if changes_only else ego
    return zip(ego.time, ego.engaged == 1, strict=True)


def control_modes(rows, typename=CONTROL_MODES[0], manual=4):
    return [
        (CONTROL, at, said(typename, at, mode=1 if on else manual)) for at, on in _told(rows, False)
    ]


def operation_mode(at, mode=2, enabled=True, topic=OPERATION, stamp=None):
    fields = {"mode": mode, "is_autoware_control_enabled": enabled}
    return topic, at, said(OPERATION_MODE, at if stamp is None else stamp, **fields)


def operation_modes(rows):
    return [operation_mode(at, enabled=on) for at, on in _told(rows, True)]


def own_modes(rows, kind="Bool", values=(False, True), changes_only=False):
    return [
        ("/auto", at, said(f"std_msgs/msg/{kind}", at, data=values[on]))
        for at, on in _told(rows, changes_only)
    ]
