"""The ego's plan: Autoware's Trajectory, or a nav_msgs/Path."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats, Ints
from closecall.core.notes import Note, Notes
from closecall.io.messages.fields import HEADER, columns, frames_of, spread, stamps_of
from closecall.io.messages.layouts import Layout
from closecall.io.recording import LARGEST
from closecall.settings import Settings

PATH = "nav_msgs/msg/Path"
TRAJECTORIES = tuple(f"autoware{g}_planning_msgs/msg/Trajectory" for g in ("", "_auto"))
PLAN_TYPES = (TRAJECTORIES, (PATH,))
"""By preference."""
USUAL_PLANS = ("/planning/trajectory", "/planning/scenario_planning/trajectory")
"""Autoware has a Trajectory for each stage of its planning. These are of the last."""


class Plan(NamedTuple):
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

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> list[Plan]:
        """Read serialized messages."""
        decoded = self._decoder(messages)
        values, stamps = columns(decoded, self._fields), stamps_of(decoded) * self._stamped
        bounds = np.searchsorted(decoded.parents(self._items), np.arange(len(stamps) + 1))
        plans = [Plan(each, 0, "", np.zeros((3, 0)), np.zeros(0)) for each in arrival.tolist()]
        self._notes[Note.INVALID_PLAN] += int(np.count_nonzero(decoded.status))
        for row, (index, frame) in enumerate(
            zip(decoded.parents(), frames_of(decoded), strict=True)
        ):
            own = values[:, bounds[row] : bounds[row + 1]]
            if not (abs(own) < LARGEST).all():
                self._notes[Note.INVALID_PLAN] += 1
                own = own[:, :0]
            speeds = own[3] if len(own) > 3 else np.full(own.shape[1], np.nan)
            plans[index] = Plan(plans[index].arrival, int(stamps[row]), frame, own[:3], speeds)
        return plans
