"""Run a made-up frame through the kernels, so that no real frame waits for the compiler."""

import numpy as np

from closecall.live.assessing import Assessing
from closecall.notes import Notes
from closecall.scene import Kind, Scenes
from closecall.settings import Settings
from closecall.simulate.bag import serialize
from closecall.sources.autoware import TRACKED, AutowareReader
from closecall.sources.layouts import builtin_types
from closecall.sources.odometry import OdometryReader
from closecall.sources.recording import Faults
from closecall.threat import Behaviour
from closecall.wire.threats import Report


def warm_up(settings: Settings, behaviour: Behaviour) -> Report:
    """Return the report of an ego that closes on a lead."""
    states = np.array([[0, 0, 0, 20, 0, 0, 0, 4, 2], [24, 0, 0, 10, 0, 0, 0, 4, 2]], np.float64)
    ids, kinds = np.ones((1, 2), np.int64), np.full(1, Kind.CAR, np.uint8)
    scenes = Scenes(np.zeros(1, np.int64), states[:1], np.arange(2), states[1:], ids, kinds)
    ((_, odometry, objects),) = serialize(scenes, 0.0)

    types, faults = builtin_types().fielddefs, Faults("", False, Notes())
    work = Assessing(settings, behaviour)
    work.read_lists, work.read_ego = (
        AutowareReader(types, TRACKED, faults),
        OdometryReader(types, faults),
    )
    work.add_odometry([odometry])
    work.add_lists([objects], 0.0)
    return next(work.reports(0.0, int))
