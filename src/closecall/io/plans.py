"""The ego's plan: read from a Trajectory or a Path, and given to the lists that follow it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    SECOND,
    SPEED,
    YAW_RATE,
    Floats,
    FrameBatch,
    Ints,
    Mode,
    PathSource,
    Plane,
    X,
    Y,
    paths_from,
)
from closecall.core.notes import Note, Notes
from closecall.io.latest import Latest
from closecall.io.messages.ego import EgoFrames
from closecall.io.messages.fields import HEADER, Reading, columns, frames_of, spread, stamps_of
from closecall.io.messages.layouts import Layout
from closecall.io.messages.tf import Transforms
from closecall.io.recording import LARGEST
from closecall.io.rotations import rotate
from closecall.io.routes import Route, route_through, speed_of
from closecall.settings import Settings

PATH = "nav_msgs/msg/Path"
TRAJECTORIES = tuple(f"autoware{g}_planning_msgs/msg/Trajectory" for g in ("", "_auto"))
PLAN_TYPES = (TRAJECTORIES, (PATH,))
"""By preference."""
USUAL_PLANS = ("/planning/trajectory", "/planning/scenario_planning/trajectory")
"""Autoware has a Trajectory for each stage of its planning. These are of the last."""


class PlannedPath(NamedTuple):
    """One message. One that cannot be read has no points."""

    arrival: int
    stamp: int
    """0 if it has none."""
    frame: str
    points: Floats
    """Rows of x, y and z of the vehicle's frame."""
    speeds: Floats
    """Negative in reverse, and NaN if it gives none."""


class PlanReader:
    """Reads one topic's serialized plans. Their times are often unset, so the speeds are used."""

    def __init__(self, layout: Layout, settings: Settings, notes: Notes) -> None:
        self._items = "poses" if layout.name == PATH else "points"
        self._fields = spread(f"{self._items}.pose.position")
        self._fields += ["points.longitudinal_velocity_mps"] * (layout.name != PATH)
        self._decoder = layout.decoder([*HEADER, *self._fields])
        self._stamped, self._notes = settings.input.stamps == "header", notes

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> list[PlannedPath]:
        """Read serialized messages."""
        decoded = self._decoder(messages)
        values, stamps = columns(decoded, self._fields), stamps_of(decoded) * self._stamped
        bounds = np.searchsorted(decoded.parents(self._items), np.arange(len(stamps) + 1))
        plans = [
            PlannedPath(each, 0, "", np.zeros((3, 0)), np.zeros(0)) for each in arrival.tolist()
        ]
        self._notes[Note.INVALID_PLAN] += int(np.count_nonzero(decoded.status))
        for row, (index, frame) in enumerate(
            zip(decoded.parents(), frames_of(decoded), strict=True)
        ):
            own = values[:, bounds[row] : bounds[row + 1]]
            if not (abs(own) < LARGEST).all():
                self._notes[Note.INVALID_PLAN] += 1
                own = own[:, :0]
            speeds = own[3] if len(own) > 3 else np.full(own.shape[1], np.nan)
            plans[index] = PlannedPath(
                plans[index].arrival, int(stamps[row]), frame, own[:3], speeds
            )
        return plans


EARLIER = SECOND
"""A planner starts each plan from the ego, so only an earlier one shows that it is followed."""
OFF_THE_SPEED = 2.0  # m/s


@dataclass
class _Held:
    plan: PlannedPath
    placed: bool = False
    route: Route | None = None


class PlanMatcher:
    """Follows one topic of plans."""

    def __init__(self, settings: Settings, transforms: Transforms, notes: Notes) -> None:
        self._transforms, self._notes = transforms, notes
        self.latest = Latest(round(settings.plan.max_age * SECOND))
        self.read: PlanReader | None = None
        self._held: dict[int, _Held] = {}

    def add(self, messages: Sequence[bytes], arrival: Ints) -> None:
        """Take in serialized messages."""
        for plan in self.read(messages, arrival) if self.read else ():
            number = next(reversed(self._held), 0) + 1
            self._held[number] = _Held(plan)
            self.latest.add(Reading(plan.arrival, plan.stamp, number))

    def forget(self, oldest: int) -> None:
        """Keep what the lists that arrive from this time on may need."""
        self.latest.forget(oldest)
        while self._held and (first := next(iter(self._held))) < self.latest.readings[0].value:
            del self._held[first]

    def is_ready(self, stamp: int, first: bool) -> bool:
        """Whether no plan is about to come for this stamp."""
        return self.read is None or self.latest.is_ready(stamp, first)

    def __call__(self, scenes: FrameBatch, arrivals: Ints, frames: EgoFrames) -> FrameBatch:
        """Give frames the part of their plan that lies ahead."""
        if self.read is None:
            return scenes
        times = zip(scenes.stamp.tolist(), arrivals.tolist(), strict=True)
        poses = [
            self._poses(ego, *when, mode, frames)
            for ego, when, mode in zip(scenes.ego, times, scenes.modes(), strict=True)
        ]
        return replace(scenes, paths=paths_from(PathSource.PLAN, poses))

    def _poses(
        self, ego: Floats, stamp: int, arrival: int, mode: int, frames: EgoFrames
    ) -> Floats | None:
        numbers = (self.latest.at(stamp - age, arrival - age) for age in (0, EARLIER))
        now, earlier = (self._route(n, ego, stamp, frames) if n else None for n in numbers)
        if now is None:
            self._notes[Note.PLAN_STALE] += 1
            return None
        poses = None if mode == Mode.MANUAL or _has_left(earlier, ego) else now.ahead(ego)
        if poses is not None and speed_of(ego) > OFF_THE_SPEED:
            step = complex(*(poses[1] - poses[0])[[X, Y]]) * np.exp(-1j * ego[HEADING])
            poses = poses if step.real * ego[SPEED] > 0 else None
        if poses is None:
            self._notes[Note.PLAN_LEFT] += 1
        elif abs(poses[0, SPEED] - speed_of(ego)) > OFF_THE_SPEED:
            self._notes[Note.PLAN_SPEED] += 1
            poses[:, SPEED] = np.nan
        return poses

    def _route(self, number: int, ego: Floats, stamp: int, frames: EgoFrames) -> Route | None:
        held = self._held[number]
        if not held.placed and held.plan.points.size:
            held.placed, plan = True, held.plan
            positions = self._in_fixed_frame(plan, ego, stamp, frames)
            if positions is None:
                self._notes[Note.INVALID_PLAN] += 1
                return None
            moving = plan.speeds[abs(plan.speeds) > 0]
            nearest = min(
                int(abs(positions - complex(ego[X], ego[Y])).argmin()), len(positions) - 2
            )
            step = (positions[nearest + 1] - positions[nearest]) * np.exp(-1j * ego[HEADING])
            backwards = moving[0] < 0 if len(moving) else step.real < 0 > ego[SPEED]
            held.route = route_through(
                positions, plan.speeds, bool(backwards), frames.centre_offset
            )
        return held.route

    def _in_fixed_frame(
        self, plan: PlannedPath, ego: Floats, stamp: int, frames: EgoFrames
    ) -> Plane | None:
        points, tree, when = plan.points, self._transforms, plan.stamp or stamp
        riding = plan.frame != frames.fixed and tree.rides(plan.frame, frames)
        target = frames.vehicle if riding else frames.fixed
        if plan.frame not in (target, ""):
            linked = tree.linked(plan.frame, target)
            pose = tree.lookup(target, plan.frame, when, plan.arrival) if linked else None
            if pose is None:
                return None
            points = pose[:3, None] + rotate(pose[3:, None], points)
        positions = points[0] + 1j * points[1]
        if not riding:
            return np.asarray(positions)
        # The vehicle has moved on since it made the plan.
        age, (speed, yaw_rate) = (stamp - when) / SECOND, np.nan_to_num(ego[[SPEED, YAW_RATE]])
        here = complex(ego[X], ego[Y]) - frames.centre_offset * np.exp(1j * ego[HEADING])
        here -= speed * age * np.exp(1j * (ego[HEADING] - yaw_rate * age / 2))
        return np.asarray(here + positions * np.exp(1j * (ego[HEADING] - yaw_rate * age)))


def _has_left(route: Route | None, ego: Floats) -> bool:
    """A short route that the ego has driven to its end says nothing."""
    if route is None or route.find(ego) is not None:
        return False
    return bool(abs(route.positions - complex(ego[X], ego[Y])).argmin() < len(route.positions) - 1)
