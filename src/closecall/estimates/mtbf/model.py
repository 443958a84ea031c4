"""The probability tree as users write it, and what can be wrong with it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, model_validator

from closecall.core.errors import ErrorCode, InputError
from closecall.settings.group import Group

TYPES = ("type1", "type2")
HUMAN_HOURS = 252.8e9 / 19_980 / 100
"""Between severe crashes on German motorways in 2019: kilometres, crashes, and km/h."""
_ROUNDING = 1e-3 + 1e-9
"""Shares printed to three decimals may miss 1 by this."""

Share = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0, le=1e15)]
Amount = Annotated[float, Field(ge=0, le=1e15)]


def _sums_to_one(what: str, shares: Mapping[str, float]) -> None:
    total = math.fsum(shares.values())
    if abs(total - 1) > _ROUNDING:
        parts = ", ".join(f"{name} {share:g}" for name, share in shares.items())
        raise ValueError(f"the probabilities of {what} sum to {total:.6g}, not 1 ({parts})")


class ErrorRate(Group):
    """Severe errors: counted in some time, or a known rate."""

    per_hour: Positive | None = None
    count: Amount | None = None
    episodes: Amount | None = None
    """How many independent events the count is made of, if it counts frames."""
    hours: Positive | None = None
    seconds: Positive | None = None
    measurement: str = ""
    """Equal rates with the same name here were measured once, and are not further evidence."""

    @property
    def time(self) -> float:
        """In hours."""
        return self.hours or (self.seconds or math.nan) / 3600

    def check(self) -> None:
        """Refuse a rate that is incomplete or given twice."""
        counted = self.count is not None and (self.hours is None) != (self.seconds is None)
        others = (self.count, self.episodes, self.hours, self.seconds) != (None,) * 4
        if others if self.per_hour else not counted:
            raise ValueError("give per_hour, or a count with either hours or seconds")
        count = self.count or 0
        if self.episodes is not None and not (
            0 < self.episodes <= count or not count + self.episodes
        ):
            raise ValueError("episodes must lie between 1 and the count")


class ErrorRates(ErrorRate):
    """One type's errors."""

    hardware: ErrorRate | None = None
    software: ErrorRate | None = None
    durations: dict[str, Share] = Field(default_factory=dict)

    def sources(self) -> dict[str, ErrorRate]:
        """The rates that add up."""
        apart = {"hardware": self.hardware, "software": self.software}
        return {name: rate for name, rate in apart.items() if rate} or {"": self}

    @model_validator(mode="after")
    def _complete(self) -> ErrorRates:
        if (self.hardware or self.software) and self.model_fields_set & set(ErrorRate.model_fields):
            raise ValueError("give one rate, or hardware and software, but not both")
        for rate in self.sources().values():
            rate.check()
        if self.durations:
            _sums_to_one("the durations", self.durations)
        return self


class _HasErrors(Group):
    errors: dict[Literal["type1", "type2"], ErrorRates] = Field(default_factory=dict)


class SpeedRange(_HasErrors):
    """The shares of a range's time that are spent in each dangerous situation."""

    probability: Share
    braking: Share | None = None
    accelerating: Share | None = None
    steady: Share | None = None
    follower: Share | None = None
    lead_speeds: dict[str, Share] = Field(default_factory=dict)
    samples: dict[Literal["type1", "type2"], Positive] = Field(default_factory=dict)
    """How many independent looks each type's situation probability is worth."""

    def situation(self, error_type: str) -> float:
        """The probability of being where this type of error is dangerous; NaN if not given."""
        parts = [self.follower] if error_type == "type1" else self._leads()
        given = [part for part in parts if part is not None]
        return math.fsum(given) if given else math.nan

    def _leads(self) -> list[float | None]:
        return [self.braking, self.accelerating, self.steady]

    @model_validator(mode="after")
    def _possible(self) -> SpeedRange:
        if (total := self.situation("type2")) > 1 + 1e-9:
            raise ValueError(f"braking, accelerating and steady sum to {total:.6g}, more than 1")
        if self.lead_speeds:
            _sums_to_one("the lead speeds", self.lead_speeds)
        return self


class Profile(_HasErrors):
    """A kind of mission."""

    probability: Share = 1.0
    speeds: dict[str, SpeedRange]

    @model_validator(mode="after")
    def _whole(self) -> Profile:
        _sums_to_one("the speeds", {name: each.probability for name, each in self.speeds.items()})
        return self


class Consequence(Group):
    """How likely some branches are to end in a severe collision. An empty field fits all."""

    type: Literal["", "type1", "type2"] = ""
    speed: str = ""
    duration: str = ""
    lead_speed: str = ""
    collision: Share


class ProbabilityTree(_HasErrors):
    """The whole tree. The errors given nearest to a speed range hold for it."""

    profiles: dict[str, Profile]
    outcomes: list[Consequence] = Field(default_factory=list)
    human_mtbf_hours: Positive = HUMAN_HOURS

    def ranges(self) -> Iterator[tuple[str, str, float, SpeedRange, dict[Any, ErrorRates]]]:
        """Each profile and range by name, their joint probability, the range and its errors."""
        for name, profile in self.profiles.items():
            for speeds, each in profile.speeds.items():
                errors = self.errors | profile.errors | each.errors
                yield name, speeds, profile.probability * each.probability, each, errors

    @model_validator(mode="after")
    def _whole(self) -> ProbabilityTree:
        _sums_to_one("the profiles", {n: each.probability for n, each in self.profiles.items()})
        ranges = list(self.ranges())
        for error_type, needs in zip(
            TYPES, ("follower", "braking, accelerating or steady"), strict=True
        ):
            rated = any(error_type in errors for *_, errors in ranges)
            placed = any(not math.isnan(each.situation(error_type)) for *_, each, _ in ranges)
            for profile, speeds, _, each, errors in ranges:
                if rated and error_type not in errors:
                    raise ValueError(f"{profile} {speeds} lacks the {error_type} errors of others")
                if (rated or placed) and math.isnan(each.situation(error_type)):
                    raise ValueError(f"{profile} {speeds} needs {needs} for {error_type} errors")
        if all(math.isnan(ranges[0][3].situation(each)) for each in TYPES):
            raise ValueError("no speed range has braking, accelerating, steady or follower")
        names = {
            "speed": {speeds for _, speeds, *_ in ranges},
            "lead_speed": {name for *_, each, _ in ranges for name in each.lead_speeds},
            "duration": {n for *_, errors in ranges for e in errors.values() for n in e.durations},
        }
        for outcome in self.outcomes:
            for field, known in names.items():
                if (name := getattr(outcome, field)) and name not in known:
                    raise ValueError(f"an outcome names the {field} {name}, which no branch has")
        return self


def parse_model(content: Mapping[str, Any], origin: str) -> ProbabilityTree:
    """Check a model, and name the first thing that is wrong with it."""
    try:
        return ProbabilityTree.model_validate(content)
    except ValidationError as error:
        problems = error.errors()
        # A misspelt key also leaves one missing, and the misspelling is the news.
        problem = next((p for p in problems if p["type"] == "extra_forbidden"), problems[0])
        where = ".".join(str(part) for part in problem["loc"] if part != "[key]")
        known = {"extra_forbidden": "there is no such key", "missing": "it is missing"}
        cause = known.get(problem["type"]) or problem["msg"].removeprefix("Value error, ")
        raise InputError(
            f"{f'in {where}, ' * bool(where)}{cause[0].lower()}{cause[1:]}",
            "Correct it; the manual's page on MTBF has an example.",
            code=ErrorCode.INVALID_VALUE,
            origin=origin,
        ) from None
