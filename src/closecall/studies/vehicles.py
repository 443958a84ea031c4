"""The built-in vehicles under test."""

import math
from dataclasses import dataclass

import numpy as np

from closecall.core.frames import Bools, Floats
from closecall.core.jit import helper, kernel
from closecall.studies.simulator import Seen

ACC_HEADWAY = 1.1  # s
HEADWAY = 2.0  # s; of Zhao's vehicles


@helper
def _standstill(speed: float) -> float:
    return 5.0 if speed >= 15 else 75 / speed if speed >= 10.8 else 7.0


@kernel
def acc_gap(speed: Floats) -> Floats:
    """The gap that the ACC keeps."""
    return np.array([_standstill(each) + ACC_HEADWAY * each for each in speed])


@kernel
def _acc(gap: Floats, speed: Floats, lead: Floats, set_speed: Floats) -> Floats:
    command = np.empty(len(gap))
    for run in range(len(gap)):
        own = speed[run]
        cruise = 0.4 * (set_speed[run] - own)
        follow = 0.23 * (gap[run] - _standstill(own) - ACC_HEADWAY * own) + 0.07 * (lead[run] - own)
        command[run] = max(cruise if gap[run] > 150 else min(cruise, follow), -6.0)
    return command


class Stateful:
    """A built-in controller, whose memory is the arrays among its attributes."""

    def keep(self, runs: Bools) -> bool:
        """Forget the other runs."""
        for name, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                setattr(self, name, value[runs])
        return True


class Acc(Stateful):
    """The ACC of Xiao, Wang and van Arem, as de Gelder et al. test it."""

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        """Return the accelerations."""
        return _acc(seen.gap, seen.speed, seen.lead_speed, seen.set_speed)


class Pid(Stateful):
    """Zhao's follower of chapter 5: PI on the range and P on its rate, against air drag."""

    MASS, MAX_FORCE, GAINS = 1757.0, 17236.0, (62.63, 1.111, 882.7)
    _DRAG = 1.202 * 0.32 * 2.2

    def __init__(self, saturates: bool = True) -> None:
        self._limit = self.MAX_FORCE if saturates else math.inf
        self._speed: Floats | None = None
        self._force: Floats | float = 0.0
        self._direct: Floats | float = 0.0

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        """Return the accelerations. It is linearised about its first speed."""
        if self._speed is None:
            self._speed = seen.speed.copy()
            self._damping = self._DRAG * np.maximum(seen.speed, 1.0)
            self._response = -np.expm1(-seen.dt * self._damping / self.MASS) / seen.dt
        proportional, integral, derivative = self.GAINS
        error = seen.gap - HEADWAY * self._speed
        direct = proportional * error + derivative * (seen.lead_speed - seen.speed)
        force = self._force + direct - self._direct
        self._force = np.clip(force, -self._limit, self._limit)
        # The integral lags by a step, as in his equation 5.14. His 5.28 does not follow from it.
        self._direct = direct - integral * seen.dt * error
        return np.asarray(self._response * (self._force / self._damping + self._speed - seen.speed))


@dataclass(frozen=True)
class Design:
    """An emergency brake. Zhao gives his only as figures, so these values are closecall's own."""

    ttc: tuple[float, float]
    """At which it fires, at 5 and at 40 m/s. It is off below 5 m/s."""
    deceleration: float
    jerk: float


DESIGNS = {"aeb-a": Design((0.8, 1.2), 6.0, 12.0), "aeb-b": Design((1.1, 1.6), 8.0, 20.0)}


class Aeb(Stateful):
    """Zhao's ACC, PI on the time headway, with an emergency brake and a lag."""

    GAINS, LIMIT, LAG = (10.0, 0.5), 5.0, 0.2

    def __init__(self, design: Design) -> None:
        self._design = design
        self._sum: Floats | float = 0.0
        self._command: Floats | float = 0.0
        self._firing: Bools | bool = False

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        """Return the accelerations."""
        design, closing = self._design, seen.speed - seen.lead_speed
        error = seen.gap / np.maximum(seen.speed, 1.0) - HEADWAY
        wanted = self.GAINS[0] * error + self.GAINS[1] * self._sum
        cruise = np.clip(np.minimum(wanted, seen.set_speed - seen.speed), -self.LIMIT, self.LIMIT)
        self._sum = self._sum + seen.dt * error * (cruise == wanted)  # no wind-up

        threshold = np.interp(seen.speed, (5, 40), design.ttc, left=0)
        self._firing = (self._firing & (closing > 0)) | (seen.gap < threshold * closing)
        braking = np.minimum(self._command, 0) - design.jerk * seen.dt
        braking = np.minimum(np.maximum(braking, -design.deceleration), cruise)
        self._command = np.where(self._firing, braking, cruise)
        change = (self._command - seen.acceleration) * -math.expm1(-seen.dt / self.LAG)
        return np.asarray(seen.acceleration + change)
