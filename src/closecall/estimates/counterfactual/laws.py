"""Laws of lapses: how many last longer than some seconds."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats

FAMILIES: dict[str, tuple[str, Callable[..., Floats]]] = {
    "fixed": ("LENGTH", lambda d, length: 1.0 * (d < length)),
    "uniform": ("LEAST MOST", lambda d, least, most: np.clip((most - d) / (most - least), 0, 1)),
    "exponential": ("LEAST SCALE", lambda d, least, scale: pareto(d - least, scale, 0.0)),
    "lognormal": (
        "MEDIAN SIGMA",
        lambda d, median, sigma: special.ndtr(-np.log(np.maximum(d, 1e-9) / median) / sigma),
    ),
    "pareto": ("SCALE POWER", lambda d, scale, power: pareto(d, scale / power, 1 / power)),
}
"""Each with its parameters, and the share of its lapses that outlast ``d``."""
SHAPES = np.linspace(0, 1, 21)
"""A fitted tail never ends, as no sample can show that, and is at most as heavy as 1 / d."""
FEWEST = 10


def pareto(excess: Floats, scale: float, shape: float) -> Floats:
    """The survival function of the generalized Pareto distribution."""
    scaled = np.maximum(excess, 0) / scale
    return np.asarray(np.exp(-np.log1p(shape * scaled) / shape if shape else -scaled))


@dataclass(frozen=True)
class Stated:
    """Lapses that begin at a steady rate, whatever the traffic."""

    per_hour: float
    family: str
    parameters: tuple[float, ...]

    @classmethod
    def parse(cls, text: str) -> "Stated":
        """Read such as ``60/h lognormal 0.4 0.9``."""
        match = re.fullmatch(r"\s*(\S+?)\s*/\s*h\s+([a-z]+)((?:\s+\S+)+)\s*", text.lower())
        if match and match[2] in FAMILIES:
            try:
                rate, *values = map(float, (match[1], *match[3].split()))
            except ValueError:
                rate, values = math.nan, []
            names = FAMILIES[match[2]][0].split()
            sound = len(values) == len(names) and all(
                (value >= 0 if name == "LEAST" else value > 0) and value < 1e6
                for name, value in zip(names, values, strict=True)
            )
            if sound and 0 < rate < 1e6 and (match[2] != "uniform" or values[0] < values[1]):
                return cls(rate, match[2], tuple(values))
        forms = ", ".join(f"{name} {names}" for name, (names, _) in FAMILIES.items())
        raise InputError(
            f'the lapses cannot be "{text}"',
            'Give a rate and a law of their seconds, as in "60/h lognormal 0.4 0.9". The laws'
            f" are: {forms}.",
            code=ErrorCode.INVALID_SETTING,
        )

    def longer(self, seconds: Floats) -> Floats:
        """How many in an hour."""
        return self.per_hour * FAMILIES[self.family][1](seconds, *self.parameters)

    def __str__(self) -> str:
        return f"{self.per_hour:g}/h {self.family} {' '.join(f'{p:g}' for p in self.parameters)}"


@dataclass(frozen=True)
class Fitted:
    """The lengths that were seen, with a generalized Pareto tail in place of the longest."""

    lengths: Floats
    """Rising."""
    exposure: float
    """The hours or the cues that they come from."""
    threshold: float = math.inf
    scale: float = math.nan
    shape: float = math.nan
    """NaN if there are too few for a tail."""

    @classmethod
    def of(cls, lengths: Floats, exposure: float, shape: float | None = None) -> "Fitted":
        """Fit the longest 2√n by maximum likelihood, with any shape or with a given one."""
        rising = (lengths[1:] >= lengths[:-1]).all()
        plain = cls(lengths if rising else np.sort(lengths), exposure)
        count = max(int(2 * math.sqrt(len(lengths))), FEWEST)
        if len(lengths) <= count:
            return plain
        # Lengths come in whole frames, so the tail begins halfway to the next shorter one.
        top = plain.lengths[plain.lengths > plain.lengths[-count - 1] + 1e-6]
        if not len(top):
            return plain
        threshold = float(plain.lengths[-count - 1] + top[0]) / 2
        excess = top - threshold
        scales = excess.mean() * np.geomspace(0.05, 1.5, 70)[:, None]
        shapes = np.maximum(SHAPES if shape is None else np.array([shape]), 1e-9)
        logs = np.array(
            [np.log1p((shapes / each)[:, None] * excess).sum(axis=1) for each in scales]
        )
        cost = len(excess) * np.log(scales) + (1 + 1 / shapes) * logs
        row, column = np.unravel_index(cost.argmin(), cost.shape)
        scale, best = float(scales[row, 0]), round(float(shapes[column]), 6)
        return replace(plain, threshold=threshold, scale=scale, shape=best)

    def seen(self, seconds: Floats) -> Floats:
        """How many were longer, for each hour or cue."""
        longer = len(self.lengths) - self.lengths.searchsorted(seconds, "right")
        return np.asarray(longer / self.exposure)

    def longer(self, seconds: Floats) -> Floats:
        """The same by the law."""
        below = self.seen(np.minimum(seconds, self.threshold))
        if math.isnan(self.shape):
            return below
        return below * pareto(seconds - self.threshold, self.scale, self.shape)
