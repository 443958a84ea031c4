"""Seeded near misses whose truth is known by construction."""

import numpy as np

from crashes import Crash, with_noise
from helpers import table, times, track

PASSES = ["rear-end", "struck from behind", "crossing", "head-on"]
ESCAPES = ["lead cuts out", "follower brakes", "neighbour drifts", "cut-in", "pedestrian stops"]
LUCKY = [*PASSES, *ESCAPES]
FAULTS = ["seen_late", "responded_late", "braked_weakly", "braked_for_nothing", "other_party"]
THREATS = ["standing", "slower", "braking", "crossing"]


def _steered(rows):
    """Point a track along its way."""
    across = np.gradient(rows.y, rows.time)
    return rows.assign(heading=np.arctan2(across, rows.speed), speed=np.hypot(rows.speed, across))


def _step(t, start, seconds):
    return (1 - np.cos(np.pi * np.clip((t - start) / seconds, 0, 1))) / 2


def lucky(kind, seed, noisy=False):
    """The ego keeps its velocity, and is missed by 5 to 40 cm."""
    random = np.random.default_rng([LUCKY.index(kind), seed])
    uniform, side, t = random.uniform, random.choice([-1, 1]), times(12)
    room, speed, closing = uniform(0.05, 0.4), uniform(10, 30), uniform(4, 10)
    if kind in PASSES:
        crash = Crash(kind, seed)
        rows = crash.missed(room)
        return crash.noisy(rows) if noisy else rows
    if kind == "lead cuts out":  # it is out of the way as the ego gets there
        y = side * (2 + room) * _step(t, 4, 2) + side * 0.3 * np.maximum(t - 6, 0)
        other = _steered(track("other", t, 4 + 6 * closing, speed - closing, y))
    elif kind == "follower brakes":
        hard = uniform(4, 8)
        pace = speed + np.clip(hard * (7 - t), -1, closing)
        other = track("other", t, 0, pace)
        other["x"] -= (other.x - speed * t).max() + 4 + room
    elif kind == "neighbour drifts":
        y = side * (3.5 - (1.5 - room) * (_step(t, 4, 2) - _step(t, 6, 2)))
        other = _steered(track("other", t, uniform(-2, 2), speed, y))
    elif kind == "cut-in":  # its rear clears the ego's front as it comes into line
        y = side * 3.5 * (1 - _step(t, 4.9, 2.5))
        other = _steered(track("other", t, 4 + room - 6 * closing / 2, speed + closing / 2, y))
    else:
        speed, walk = uniform(8, 17), 1.5 * np.clip((5.8 - t) / 0.6, 0, 1)
        other = track("other", t, 0, walk, kind="pedestrian").assign(length=0.5, width=0.5)
        y = side * (other.x.max() - other.x + 1.25 + room)
        other = other.assign(x=6 * speed + 2, y=y, heading=-side * np.pi / 2)
    rows = table(track("ego", t, 0, speed), other)
    return with_noise(rows, seed) if noisy else rows


def planted(fault, seed, noisy=True):
    """An ego with one fault meets a threat. Without the fault it brakes early and gently.

    It responds 0.3 to 0.6 s after it sees that 2 m/s² are needed. A run ends at a contact.
    """
    random = np.random.default_rng([9, FAULTS.index(fault), seed])
    uniform, t, threat = random.uniform, times(16), THREATS[seed % len(THREATS)]
    speed = uniform(12, 25)
    pace, y, hidden = np.zeros(len(t)), 0.0, np.zeros(len(t), bool)
    if fault == "other_party":
        pace += speed - (closing := uniform(6, 10))
        start, y = 4 + 7 * closing + uniform(0.8, 1.1) * closing, 3.5 * (1 - _step(t, 6.2, 1.6))
    elif threat == "slower":
        speed = uniform(20, 30)
        pace += speed - (closing := uniform(12, 18))
        start = 4 + 9 * closing
    elif threat == "braking":
        pace, start = np.maximum(speed - uniform(2.5, 3.5) * np.maximum(t - 4, 0), 0), 4 + 2 * speed
    else:
        start = 4 + 9 * speed
    other = track("other", t, start, pace, y)
    if fault == "other_party":
        other = _steered(other)
    elif threat == "crossing":
        other = other.assign(y=3.0 * (t - 9.3), heading=np.pi / 2, speed=3.0, length=8.0)
        other = other.assign(x=other.x - 1).assign(**{"class": "truck"})

    due = uniform(5, 8) if fault in ("seen_late", "responded_late") else 2.0
    most = uniform(1.0, 1.8) if fault == "braked_weakly" else 8.5
    delay, noticed, x, v, braking = uniform(0.3, 0.6), np.inf, 0.0, speed, 0.0
    speeds, slowing, ahead = [], -np.gradient(pace, t), track("", t, start, pace).x
    for frame, now in enumerate(t):
        speeds.append(v)
        gap = ahead[frame] - x - 4
        crossing = threat == "crossing" and fault != "other_party"
        in_path = abs(other.y[frame]) < (2.6 if fault == "other_party" else 5) or (
            crossing and other.y[frame] < 0
        )
        if gap < -0.05 and abs(other.y[frame]) < (5 if crossing else 2):
            break

        def needed(room, frame=frame, v=v):
            room = max(room, 0.05)
            if slowing[frame] > 0.01:
                return v**2 / (2 * room + pace[frame] ** 2 / slowing[frame])
            return max(v - pace[frame], 0) ** 2 / (2 * room)

        if in_path and gap > 0 and needed(gap) >= due:
            noticed = min(noticed, now + delay * (fault != "responded_late"))
        hidden[frame] = fault == "seen_late" and noticed == np.inf
        wanted = min(1.15 * needed(gap - 1), most) if now >= noticed and in_path else 0.0
        braking = min(wanted, braking + 3)
        x, v = x + 0.05 * (v + max(v - 0.1 * braking, 0)), max(v - 0.1 * braking, 0)
    count = len(speeds)
    ego, other = track("ego", t[:count], 0, np.array(speeds)), other[:count][~hidden[:count]]
    if fault == "braked_for_nothing":
        ego = track("ego", t, 0, speed - uniform(5.2, 8) * np.clip(t - 5, 0, uniform(0.6, 1.4)))
        other = track("other", t, uniform(20, 120), uniform(0, speed), random.choice([-3.5, 3.5]))
    rows = table(ego, other, track("far", ego.time.to_numpy(), 0, ego.speed.to_numpy(), 20))
    return with_noise(rows, seed) if noisy else rows
