"""The models of the other drivers, as their file holds them."""

from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field, ValidationError, model_validator

from closecall.core.errors import ErrorCode, InputError
from closecall.settings import read_yaml
from closecall.settings.group import Group

STEP = 0.3
"""Seconds between a lead's decisions."""

Positive = Annotated[float, Field(gt=0, le=1e6)]
Speed = Annotated[float, Field(ge=0, le=100)]


class _Part(Group):
    source: str = ""


class CutIns(_Part):
    """Closing cut-ins. Inverse range and inverse TTC are independent, given the speed."""

    speeds: list[Speed] = Field(min_length=2)
    """Evenly spaced quantiles of the speed of the vehicle that cuts in."""
    range_shape: float = Field(ge=0, le=5)
    range_scale: Positive
    """Of the generalised Pareto distribution of 1/range beyond 1/75 m."""
    ttc_speeds: list[Speed] = Field(min_length=1)
    ttc_means: list[Positive]
    """Of the exponential 1/TTC, at those speeds."""
    km_between: Positive | None = None

    @model_validator(mode="after")
    def _consistent(self) -> "CutIns":
        if len(self.ttc_speeds) != len(self.ttc_means):
            raise ValueError("ttc_speeds and ttc_means differ in length")
        if self.speeds != sorted(self.speeds) or self.ttc_speeds != sorted(self.ttc_speeds):
            raise ValueError("speeds must rise")
        return self


class LinearLead(_Part):
    """The next acceleration is h0 + h1 a + h2 v, plus Gaussian noise."""

    h0: float = Field(ge=-10, le=10)
    h1: float = Field(gt=-1, lt=1)
    h2: float = Field(ge=-1, le=1)
    sigma: Positive


class GaussianMixture(Group):
    """Of this and the next acceleration, from a speed on."""

    from_speed: Speed
    components: list[tuple[Positive, float, float, Positive, Positive, float]] = Field(min_length=1)
    """A weight, the two means, the two standard deviations and their correlation."""

    @model_validator(mode="after")
    def _proper(self) -> "GaussianMixture":
        if np.abs(np.array(self.components)[:, -1]).max() >= 1:
            raise ValueError("a correlation must lie between -1 and 1")
        return self


class MarkovLead(_Part):
    """A Markov chain of accelerations."""

    mixtures: list[GaussianMixture] = Field(min_length=1)


class Trailing(_Part):
    """Tyler's linear law with noise, a delay, a coarse sense of closing speed, and distraction."""

    rate_gain: Positive
    gap_gain: Positive
    headway: Positive
    headway_spread: float = Field(ge=0, le=2)
    """The standard deviation of its logarithm, between drivers."""
    delay: float = Field(ge=0, le=5)
    noise: float = Field(ge=0, le=10)
    resolution: Positive = 0.3
    """Of the closing speed, in m/s. This and the rest do not show in trajectories."""
    distraction_every: Positive = 60.0
    distraction_time: Positive = 1.5
    eyes_off_share: float = Field(default=0.5, ge=0, le=1)
    """Of the distractions. In the others the mind wanders, which doubles the delay."""


class Drivers(Group):
    """All four."""

    cut_in: CutIns
    linear_lead: LinearLead
    markov_lead: MarkovLead
    trailing: Trailing


def load_drivers(path: Path | None = None) -> Drivers:
    """Read the built-in models, and over them those that a file holds."""
    content = dict(read_yaml(Path(__file__).with_name("drivers.yaml")))
    try:
        return Drivers.model_validate(content | dict(read_yaml(path) if path else {}))
    except ValidationError as error:
        problem = error.errors()[0]
        raise InputError(
            f"in {'.'.join(map(str, problem['loc']))}, {problem['msg'].lower()}",
            "Correct it, or write the file anew with `closecall scenarios fit`.",
            code=ErrorCode.INVALID_VALUE,
            origin=path,
        ) from None
