"""Add up the risks of categories, and hold them against a target. All from finished answers."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from closecall.studies.records import (
    CategoryRisk,
    HumanRisk,
    RiskClaim,
    RiskStudy,
    RiskTotal,
    SummedRisk,
    only,
)
from closecall.studies.risk.categories import CATEGORIES

Risk = TypeVar("Risk", RiskStudy, HumanRisk)
_SIMULATION = 1 / 3
"""Runs are cheap beside hours, so a plan leaves them this share of the allowed margin."""
_MOST = 1e9
_UNSEEN = -math.log(0.05)
"""What never showed in the hours can still come this often in as many, at 95 %."""


def sigma_risk(
    rate: float, chance: float, exposure: float, data: float, simulation: float
) -> float:
    """Of the product of two independent estimates, from the three standard deviations."""
    variance = data**2 + simulation**2
    return math.sqrt(rate**2 * variance + chance**2 * exposure**2 + exposure**2 * variance)


def data_power(answer: RiskStudy) -> float:
    """The power of the hours by which the data's sigma can be expected to fall."""
    # A faster fall than by the root comes from the kernels' tails shrinking, and does not go on.
    exponent: float = answer.get("data_exponent", math.nan)
    return max(exponent, 0.0) if exponent < 0.5 else 0.5


def projected(answer: RiskStudy, hours: float, runs: float) -> float:
    """The risk's sigma with so many times the hours and the runs."""
    return sigma_risk(
        answer["exposure_per_hour"],
        answer["crash_probability"],
        answer["sigma_exposure"] / math.sqrt(hours),
        answer["sigma_data"] / hours ** data_power(answer),
        answer["sigma_simulation"] / math.sqrt(runs),
    )


def rests_on_tails(answer: RiskStudy) -> bool:
    """Whether no scenario seen comes near to a crash. One on the very edge counts for a half."""
    return bool(answer["is_bound"] or answer["crash_probability"] * answer["scenarios"] < 0.25)


def _estimate(answers: Sequence[RiskStudy | HumanRisk]) -> float:
    return math.fsum(each["risk_per_hour"] for each in answers if not each["is_bound"])


def _margin(answers: Sequence[Risk], narrowing: Callable[[Risk], float], runs: float = 1) -> float:
    """From the estimate to the upper end. Those of estimates add in squares, and bounds in full."""
    margins = [
        (each["risk_upper"] - each["risk_per_hour"]) * narrowing(each)
        for each in answers
        if not each["is_bound"] and each["sigma_risk"]
    ]
    return math.hypot(*margins) + sum(e["risk_upper"] for e in answers if e["is_bound"]) / runs


def _margin_with(answers: Sequence[RiskStudy], hours: float = 1, runs: float = 1) -> float:
    """The same with so many times the hours and the runs."""

    def narrowing(each: RiskStudy) -> float:
        return 1 if hours == runs == 1 else projected(each, hours, runs) / each["sigma_risk"]

    return _margin(answers, narrowing, runs)


def by_controller(answers: Sequence[RiskStudy]) -> dict[str, list[RiskStudy]]:
    """Group studies, each group in the order of the categories."""
    found: dict[str, list[RiskStudy]] = {}
    for each in sorted(answers, key=lambda answer: list(CATEGORIES).index(answer["category"])):
        found.setdefault(each["controller"], []).append(each)
    return found


def _summed(answers: Sequence[Risk]) -> SummedRisk:
    """The risk of one driver in several categories, with its interval."""
    found, risk = [each for each in answers if not each["is_bound"]], _estimate(answers)
    below = math.hypot(*(each["risk_per_hour"] - each["risk_lower"] for each in found))
    return {
        "risk_per_hour": risk,
        "sigma_risk": math.hypot(*(each["sigma_risk"] for each in found)),
        "risk_lower": max(risk - below, 0.0),
        "risk_upper": risk + _margin(answers, lambda _: 1),
        "is_bound": not found,
    }


def total_of(answers: Sequence[RiskStudy]) -> RiskTotal:
    """The sum over one controller's studies, which are of different categories."""
    people = [{each["controller"]: each for each in answer.get("humans", ())} for answer in answers]
    return {
        "controller": answers[0]["controller"],
        "simulated": any(each["simulated"] for each in answers),
        **_summed(answers),  # type: ignore[typeddict-item]
        "confidence": answers[0]["confidence"],
        "categories": [only(CategoryRisk, each) for each in answers],
        "missing": [name for name in CATEGORIES if all(e["category"] != name for e in answers)],
        "humans": [
            {"controller": name, **_summed([each[name] for each in people])}
            for name in people[0]
            if all(name in each for each in people)
        ],
        "warnings": [f"{e['category']}: {warning}" for e in answers for warning in e["warnings"]],
    }


def claim(answers: Sequence[RiskStudy], target: float, whole: bool = True) -> RiskClaim:
    """Whether their summed risk is shown to lie below a target, and what else that would take.

    Args:
        answers: One for each category.
        target: In crashes per hour.
        whole: Whether they are all the categories that the claim is about.
    """
    room, hours, runs = target - _estimate(answers), math.nan, math.nan
    within = _margin_with(answers) <= room
    # A bootstrap then shows next to no spread, and only the hours bound what has not been seen.
    unseen = max((_UNSEEN / each["hours"] for each in answers if rests_on_tails(each)), default=0)
    if within:
        hours = runs = 1.0
    elif room > 0:
        runs = _least(lambda more: _margin_with(answers, 1, more) <= room)
        if not runs <= 10:
            runs = _least(lambda more: _margin_with(answers, _MOST**2, more) <= _SIMULATION * room)
        hours = _least(lambda more: _margin_with(answers, more, runs) <= room)
        runs = _least(lambda more: _margin_with(answers, hours, more) <= room)
    if 0 < room < unseen:
        hours = max(hours, unseen / room)
    reasons = {
        "estimate above target": room <= 0,
        "too uncertain": not within,
        "too few hours": unseen > room,
        "estimate may be low": any(each.get("may_be_low") for each in answers),
        "categories missing": not whole,
    }
    reason = next((words for words, holds in reasons.items() if holds), None)
    return {
        "target_per_hour": target,
        "shown": reason is None,
        "reason": reason,
        # One factor serves all, so these are for the category that has least.
        "hours_needed": hours * min(each["hours"] for each in answers),
        "runs_needed": runs * min(each["runs"] for each in answers),
        "hours_factor": hours,
        "runs_factor": runs,
        "unseen_per_hour": _UNSEEN / min(each["hours"] for each in answers),
    }


def _least(enough: Callable[[float], bool]) -> float:
    """The smallest factor from 1 on that is enough, or NaN."""
    low, high = 1.0, _MOST
    if enough(low) or not enough(high):
        return low if enough(low) else math.nan
    while high > 1.001 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
