"""The time-to-react risk, slowly and plainly, in world coordinates.

It shares no code with closecall: no reach test, every manoeuvre from every step, contact by
clipping polygons, and the dependent risk by listing all outcomes.
"""

import cmath
import itertools
import math

import numpy as np

DT, STEPS = 0.1, 30


def roll(z, course, speed, a, turn_for, steps):
    """States (centre, course on the way there, course, speed) after each step."""
    states = []
    for _ in range(steps):
        moving = DT if speed + a * DT >= 0 else -speed / a
        distance = speed * moving + a * moving**2 / 2
        turn = turn_for(distance)
        z += distance * cmath.exp(1j * (course + turn / 2))
        course, speed = course + turn, max(speed + a * DT, 0.0)
        states.append((z, course - turn / 2, course, speed))
    return states


def corners(z, angle, length, width):
    signs = (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)
    return [z + complex(s.real * length, s.imag * width) / 2 * cmath.exp(1j * angle) for s in signs]


def hull(points):
    points = sorted(set(points), key=lambda p: (p.real, p.imag))
    outline = []
    for run in (points, points[::-1]):
        half = []
        for p in run:
            while len(half) > 1 and ((half[-1] - half[-2]).conjugate() * (p - half[-2])).imag <= 0:
                half.pop()
            half.append(p)
        outline += half[:-1]
    return outline


def overlap(polygon, window):
    for a, b in zip(window, window[1:] + window[:1], strict=True):
        side = [((b - a).conjugate() * (p - a)).imag for p in polygon]
        clipped = []
        for i, p in enumerate(polygon):
            if (side[i] >= 0) != (side[i - 1] >= 0):
                clipped.append(p + (polygon[i - 1] - p) * side[i] / (side[i] - side[i - 1]))
            if side[i] >= 0:
                clipped.append(p)
        polygon = clipped
    return bool(polygon)


def first_contact(ego, other, ego_size, size, steps):
    """The first step in which the other's swept box, seen from the ego, meets the ego's."""
    reach = (math.hypot(*ego_size) + math.hypot(*size)) / 2
    for k in range(1, steps + 1):
        start, end = other[k - 1][0] - ego[k - 1][0], other[k][0] - ego[k][0]
        if abs(start) > reach + abs(end - start):
            continue
        swept = hull(corners(start, other[k][1], *size) + corners(end, other[k][1], *size))
        if overlap(swept, corners(0, ego[k][1], *ego_size)):
            return k
    return None


def ego_paths(state):
    x, y, heading, speed, _, a, yaw, *_ = state
    curvature = np.clip(yaw / max(speed, 1), -0.2, 0.2)
    path = [(complex(x, y), heading, heading, speed)]
    path += roll(path[0][0], heading, speed, a, lambda d: curvature * d, STEPS)

    def steering(side, v):
        left = [math.pi / 2]

        def turn_for(distance):
            turn = min(min(7 / max(v * v, 1e-9), 0.2) * distance, left[0])
            left[0] -= turn
            return side * turn

        return turn_for

    escapes = {}
    for j in range(STEPS):
        z, _, course, v = path[j]
        ways = {
            "brake": (-9.82, lambda d: curvature * d),
            "left": (0, steering(1, v)),
            "right": (0, steering(-1, v)),
            "kick": (3.0, lambda d: curvature * d),
        }
        for way, (accel, turn_for) in ways.items():
            escapes[way, j] = path[: j + 1] + roll(z, course, v, accel, turn_for, 2 * STEPS - j)
    return path, escapes


def futures(state, kind, behaviour, grid):
    x, y, heading, speed, _, a, yaw, *_ = state
    z = complex(x, y)
    start = [(z, heading)]
    if kind != "pedestrian" and speed <= 0.5 and a < 1:
        yield 1.0, start * (2 * STEPS + 1)
        return
    model = getattr(behaviour, {"car": "vehicle", "bicycle": "cyclist"}.get(kind, kind))
    present = (0, 0) if kind == "pedestrian" else (a, yaw)
    nodes = np.linspace(-3, 3, grid)
    weights = np.exp(-(nodes**2) / 2) / np.exp(-(nodes**2) / 2).sum()
    inputs = [
        law.offset + law.slope * p + nodes * math.hypot(law.spread, law.growth * p)
        for (law,), p in zip((model.along, model.across), present, strict=True)
    ]
    lock = 0.5 if kind == "bicycle" else 0.25
    for (w0, u0), (w1, u1) in itertools.product(*(zip(weights, u, strict=True) for u in inputs)):
        if kind == "pedestrian":
            v = complex(speed + u0, u1) * cmath.exp(1j * heading)
            yield w0 * w1, [(z + v * k * DT, heading) for k in range(2 * STEPS + 1)]
        else:

            def turn_for(distance, u1=u1):
                return min(max(u1 * DT, -lock * distance), lock * distance)

            yield w0 * w1, start + roll(z, heading, speed, u0, turn_for, 2 * STEPS)


def weight(ttr):
    return min(1, max(0, (math.exp(-(ttr - 0.5)) - math.exp(-1.5)) / (1 - math.exp(-1.5))))


def assess(ego, objects, kinds, behaviour, grid):
    """Return a dict for each object, then the dependent and the independent risk."""
    path, escapes = ego_paths(ego)
    found, outcomes = [], []
    for state, kind in zip(objects, kinds, strict=True):
        sizes, cases = (ego[7:], state[7:]), []
        for chance, future in futures(state, kind, behaviour, grid):
            crash = first_contact(path, future, *sizes, STEPS)
            last = dict.fromkeys(("brake", "left", "right", "kick"), 0.0 if crash else math.inf)
            for (way, j), escape in reversed(escapes.items()):
                later = crash and j < crash and j * DT > last[way]
                if later and not first_contact(escape, future, *sizes, 2 * STEPS):
                    last[way] = j * DT
            cases.append((chance, max(last.values()), crash or math.inf, last))
        least = min(ttr for _, ttr, _, _ in cases)
        found.append(
            {
                "risk": sum(chance * weight(ttr) for chance, ttr, _, _ in cases),
                "ttr": least,
                "first_step": min(crash for _, _, crash, _ in cases),
                "ways": [
                    (last["brake"], max(last["left"], last["right"]), last["kick"])
                    for _, ttr, _, last in cases
                    if ttr == least
                ],
            }
        )
        outcomes.append([(chance, ttr) for chance, ttr, _, _ in cases])
    dependent = sum(
        math.prod(chance for chance, _ in outcome) * weight(min(ttr for _, ttr in outcome))
        for outcome in itertools.product(*outcomes)
    )
    return found, dependent, 1 - math.prod(1 - each["risk"] for each in found)
