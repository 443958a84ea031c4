"""Seeded crashes of every type, placed and checked by a polygon test that shares no code."""

import cmath
import math

import numpy as np
import pandas as pd

from helpers import table, times, track
from oracle import corners, overlap

TYPES = ["rear-end", "struck from behind", "side", "crossing", "head-on", "reversing"]
SIZES = {"car": (4.5, 1.8), "truck": (12, 2.5), "bicycle": (1.8, 0.6), "pedestrian": (0.5, 0.5)}
NOISE = {"x": 0.2, "y": 0.2, "speed": 0.3, "heading": 0.02}
IMPACT = 4.0  # s


def distance(a, b):
    """Between two convex polygons; 0 if they overlap."""
    if overlap(a, b):
        return 0.0

    def to_edge(p, start, end):
        share = min(max(((p - start) / (end - start)).real, 0), 1)
        return abs(p - start - share * (end - start))

    return min(
        to_edge(p, one[k - 1], one[k])
        for one, two in ((a, b), (b, a))
        for p in two
        for k in range(4)
    )


class Crash:
    """Two road users at constant velocities that first touch at ``IMPACT``."""

    def __init__(self, kind_of_crash, seed):
        random = self.random = np.random.default_rng([TYPES.index(kind_of_crash), seed])
        uniform, side = random.uniform, random.choice([-1, 1])
        self.rate = int(random.choice([5, 10, 20, 40]))
        kinds = {"crossing": list(SIZES), "rear-end": list(SIZES)[:3], "reversing": list(SIZES)}
        self.kind = str(random.choice(kinds.get(kind_of_crash, ["car", "truck"])))
        self.sizes = [
            tuple(np.multiply(SIZES[k], uniform(0.85, 1.15, 2))) for k in ("car", self.kind)
        ]
        (length, width), other = self.sizes
        speed, angle, way = uniform(3, 35), uniform(-0.1, 0.1), 1
        aside = uniform(-0.35, 0.35) * (width + other[1])
        if kind_of_crash == "rear-end":
            pace, start = max(speed - uniform(2, 20), 0), 1j * aside
        elif kind_of_crash == "struck from behind":
            speed = max(uniform(-5, 25), 0)
            pace, start, way = speed + uniform(2, 15), 1j * aside, -1
        elif kind_of_crash == "head-on":
            pace, start, angle = uniform(3, 25), 1j * aside, math.pi + angle
        elif kind_of_crash == "reversing":
            speed, pace, start, way = -uniform(1, 4), 0.0, 1j * aside, -1
        elif kind_of_crash == "side":
            speed = uniform(10, 35)
            pace, angle = speed + uniform(-2, 2), -side * uniform(0.05, 0.2)
            start, way = uniform(-0.2, 0.2) * length, side * 1j
        else:
            angle, speed = side * math.radians(uniform(50, 130)), uniform(3, 20)
            pace = uniform(1.5, 3) if self.kind == "pedestrian" else uniform(3, 15)
            closing = speed - cmath.rect(pace, angle)
            way = closing / abs(closing)
            start = 1j * way * uniform(-0.7, 0.7)
        self.speeds, self.angle = (speed, pace), angle
        self.velocities = complex(speed), cmath.rect(pace, angle)
        near, far = 0.0, 30.0
        for _ in range(30):
            middle = (near + far) / 2
            near, far = (middle, far) if self.gap(start + way * middle) == 0 else (near, middle)
        self.offset = start + way * near
        self.time = np.round(np.arange(7 * self.rate) / self.rate + uniform(0, 1 / self.rate), 6)
        self.turn, self.shift = uniform(-math.pi, math.pi), complex(*uniform(-1e4, 1e4, 2))

    @property
    def impact_speed(self):
        return abs(self.velocities[0] - self.velocities[1])

    def gap(self, offset):
        return distance(corners(0, 0, *self.sizes[0]), corners(offset, self.angle, *self.sizes[1]))

    def through(self):
        """As in a simulator without physics."""
        return self._rows([lambda t, v=v: (v * t, v + 0 * t) for v in self.velocities])

    def bounce(self):
        """They crush a little, take up one velocity by their masses, and brake to rest."""
        masses = [(length * width) ** 1.5 for length, width in self.sizes]
        common = np.average(self.velocities, weights=masses)
        crush = min(self.random.uniform(0.02, 0.3) / self.impact_speed, 0.05)

        def motion(t, v):
            braking = np.clip(t - crush, 0, abs(common) / 5)
            slowed = -5 * common / max(abs(common), 1e-9) * braking
            way = v * np.minimum(t, crush) + (common + slowed / 2) * braking
            return way, np.where(t < crush, v, common + slowed)

        return self._rows([lambda t, v=v: motion(t, v) for v in self.velocities])

    def missed(self, clearance=0.3):
        """The same two pass each other, by this much at the least."""
        relative = self.velocities[1] - self.velocities[0]
        across = 1j * relative / abs(relative)
        own, other = corners(0, 0, *self.sizes[0]), corners(self.offset, self.angle, *self.sizes[1])
        reach = max((p / across).real for p in own) - min((p / across).real for p in other)
        offset, self.offset = self.offset, self.offset + across * (reach + clearance)
        rows, self.offset = self.through(), offset
        return rows

    def stopped_short(self, clearance=0.3):
        """Both brake as hard as cars can, from one frame to the next, and end this far apart."""
        relative = self.velocities[1] - self.velocities[0]
        seconds, back = max(map(abs, self.velocities)) / 9, 0.0
        while self.gap(self.offset - relative / abs(relative) * back) < clearance:
            back += 0.01

        def motion(t, v):
            left = np.clip(-t, 0, seconds)
            return -v * (left**2 / (2 * seconds) + np.maximum(-t - seconds, 0)), v * left / seconds

        offset, self.offset = self.offset, self.offset - relative / abs(relative) * back
        rows = self._rows([lambda t, v=v: motion(t, v) for v in self.velocities])
        self.offset = offset
        return rows

    def _rows(self, motions):
        parts, spin = [], cmath.exp(1j * self.turn)
        about = zip(
            ("ego", "other"),
            (0, self.offset),
            (0, self.angle),
            self.sizes,
            ("car", self.kind),
            motions,
            strict=True,
        )
        for name, start, heading, (length, width), kind, motion in about:
            way, velocity = motion(self.time - IMPACT)
            place, own = (start + way) * spin + self.shift, velocity * cmath.exp(-1j * heading)
            columns = {"time": self.time, "id": name, "x": place.real, "y": place.imag}
            columns |= {"heading": heading + self.turn, "speed": own.real}
            parts.append(pd.DataFrame(columns | {"length": length, "width": width, "class": kind}))
        return pd.concat(parts).sort_values("time", kind="stable", ignore_index=True)

    def noisy(self, rows):
        """A lidar tracker's errors on the object, and a tenth of them on the ego."""
        rows, size = rows.copy(), np.where(rows.id == "ego", 0.1, 1.0)[:, None]
        rows[list(NOISE)] += self.random.normal(0, size * list(NOISE.values()))
        return rows


def with_noise(rows, seed):
    """A lidar tracker's errors on the objects, and good odometry."""
    rows, random = rows.copy(), np.random.default_rng(seed)
    size = np.where(rows.id == "ego", 0.1, 1.0)[:, None] * [0.25, 0.15, 0.3, 0.02]
    rows[["x", "y", "speed", "heading"]] += random.normal(0, size)
    return rows


def quadris_crash(profile):
    """The lead's last seconds, and a follower that holds its speed until it hits."""
    t = times(7)
    before = 7 - t
    phase1 = np.clip(before - profile.tau_s, 0, profile.tau_1)
    phase2 = np.clip(before - profile.tau_s - profile.tau_1, 0, profile.tau_2)
    lead = track(
        "lead", t, 0, np.maximum(profile.v_c - profile.a_1 * phase1 - profile.a_2 * phase2, 0)
    )
    speed = max(lead.speed.max(), profile.v_c + 5)
    return table(track("ego", t, lead.x.iloc[-1] - 4 + 0.01 - 7 * speed, speed), lead)
