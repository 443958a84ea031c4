"""The scenario risk in words, the same in the terminal and the page.

A study that an earlier release stored lacks the newer keys.
"""

import math
from collections.abc import Sequence
from typing import cast

from closecall.core.numbers import at_most, number, one_sided, percent
from closecall.present.scenario_words import assumed, human_rows, who
from closecall.studies.records import (
    CategoryRisk,
    HumanRisk,
    HumanTotal,
    RiskClaim,
    RiskStudy,
    RiskTotal,
)
from closecall.studies.risk import CATEGORIES, by_controller, total_of

_WHEN = {
    "lvd": "behind a lead that slows",
    "cut-in": "in cut-ins",
    "asv": "on approaching slower vehicles",
}


def _plus_minus(value: float, sigma: float) -> str:
    return f"{number(value)} ± {number(sigma, 2)}"


def _per_hour(answer: CategoryRisk | HumanRisk | HumanTotal) -> str:
    if answer["is_bound"]:
        return f"at most {at_most(answer['risk_upper'])}"
    ends = (number(end, 2) for end in (answer["risk_lower"], answer["risk_upper"]))
    return f"{number(answer['risk_per_hour'], 2)} ({' to '.join(ends)})"


def _crashes(answer: RiskStudy | RiskTotal, when: str) -> str:
    risk = answer["risk_per_hour"]
    once = f", or once in {number(1 / risk, 2)} h" if 0 < risk < 0.5 else ""
    return (
        f"In simulation, {who(answer)} crashes {number(risk, 2)} times per hour {when}{once}"
        f" ({percent(answer['confidence'])} interval {number(answer['risk_lower'], 2)} to"
        f" {number(answer['risk_upper'], 2)} per hour)."
    )


def _no_crash(answer: RiskStudy | RiskTotal, when: str) -> str:
    found = f"No crash of {who(answer)} was found {when}"
    if answer.get("crude_crashes"):
        found = f"Too few crashes of {who(answer)} were found {when} for an estimate"
    return (
        f"{found}, which is not zero risk: at most"
        f" {at_most(answer['risk_upper'])} crashes per hour ({one_sided(answer)}), if the fitted"
        " density holds."
    )


def sequels(answer: RiskStudy | RiskTotal) -> list[str]:
    """The sentences that must stand with a headline."""
    return [_claim(answer, claim)] if (claim := answer.get("claim")) else []


def warnings(answer: RiskStudy | RiskTotal) -> list[str]:
    """What changes an answer's meaning."""
    found, claim = list(answer.get("warnings", ())), answer.get("claim")
    if claim and claim["target_per_hour"] < claim["unseen_per_hour"]:
        found.append(
            "The target lies below what so few hours can vouch for. A kind of scenario that they"
            f" never showed could still come {number(claim['unseen_per_hour'], 2)} times per hour."
        )
    if missing := cast("list[str]", answer.get("missing", [])):
        titles = " and ".join(CATEGORIES[name].title for name in missing)
        found.insert(0, f"The sum is too low: it leaves out {titles}, of which there is no study.")
    return found


def _claim(answer: RiskStudy | RiskTotal, claim: RiskClaim) -> str:
    target = f"The target of {claim['target_per_hour']:g} crashes per hour is"
    if claim["shown"]:
        return f"{target} shown ({one_sided(answer)}), if the fitted density holds."
    plain = {
        "estimate above target": "the estimate itself is higher, so more data is unlikely to help",
        "estimate may be low": "the weighted runs may have missed crashes",
        "categories missing": "a category has no study",
    }
    if claim["reason"] and claim["reason"] in plain:
        return f"{target} NOT shown: {plain[claim['reason']]}."
    if math.isnan(claim["hours_needed"]):
        return (
            f"{target} NOT shown, and sigma is not falling fast enough to say what it would take."
        )
    hours, runs = _rounded_up(claim["hours_needed"]), _rounded_up(claim["runs_needed"])
    needs = [f"about {hours} h of driving"] * (claim["hours_factor"] > 1)
    needs += [f"--runs {runs.replace(',', '')}"] * (claim["runs_factor"] > 1)
    each = " for each category" * ("categories" in answer)
    why = ": no scenario seen comes near to a crash, so the hours must vouch for it"
    why *= claim["reason"] == "too few hours"
    return (
        f"{target} NOT shown{why}. If the estimate stays, that takes {' and '.join(needs)}{each}."
    )


def _rounded_up(value: float) -> str:
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return number(math.ceil(value / step - 1e-9) * step)


def risk_title(answer: RiskStudy) -> str:
    """What was studied."""
    return f"{CATEGORIES[answer['category']].title.capitalize()}, controller {answer['controller']}"


def risk_headline(answer: RiskStudy) -> str:
    """The one sentence to quote."""
    return (_no_crash if answer["is_bound"] else _crashes)(answer, _WHEN[answer["category"]])


def variance_shares(answer: RiskStudy) -> dict[str, float]:
    """How the risk's variance splits, leaving out the small product of two variances."""
    rate = answer["exposure_per_hour"]
    parts = {
        "exposure": (answer["crash_probability"] * answer["sigma_exposure"]) ** 2,
        "data": (rate * answer["sigma_data"]) ** 2,
        "simulation": (rate * answer["sigma_simulation"]) ** 2,
    }
    return {name: part / sum(parts.values()) for name, part in parts.items()}


def risk_summary(answer: RiskStudy) -> list[list[str]]:
    """Rows of a label and its words."""
    source = f"{answer['scenarios']:,} scenarios in {number(answer['hours'])} h of"
    source += f"{' SIMULATED' * answer['simulated']} driving ({answer['input']})"
    invalid = answer["invalid_scenarios"]
    source += f"; {invalid} invalid, and kept in the density" * bool(invalid)
    rows = [["From", source]]
    if answer["is_bound"]:
        rows.append(["Crash probability", f"at most {at_most(answer['crash_probability'])}"])
    else:
        chance = _plus_minus(answer["crash_probability"], answer["sigma_data"])
        chance += f" (data) ± {number(answer['sigma_simulation'], 2)} (simulation)"
        doubled = answer["sigma_risk_doubling"] or {}
        gains = {k: f"{1 - v / (answer['sigma_risk'] or math.nan):.0%}" for k, v in doubled.items()}
        advice = f"twice the hours cut sigma by {gains['hours']}, twice the runs by {gains['runs']}"
        rows += [["Crash probability", chance], ["To be surer", advice]]
    people = [f"{each['controller']} {_per_hour(each)}" for each in answer.get("humans", ())]
    rows += human_rows(people, "crashes per hour", answer["category"], answer)
    return [*rows, ["Assumes", f"{assumed(answer)}, and no scenario far worse than those seen"]]


def risk_more(answer: RiskStudy) -> list[list[str]]:
    """Rows that few readers need."""
    how = f"from hourly counts; Ljung-Box p = {answer['ljung_box_p']:.2g}"
    how = "taken as Poisson" if answer["exposure_method"] == "poisson" else how
    rate = _plus_minus(answer["exposure_per_hour"], answer["sigma_exposure"])
    runs = f"{answer['crude_crashes']:,} of {answer['runs']:,} crude and"
    runs += f" {answer['importance_crashes']:,} of {answer.get('weighted_runs', answer['runs']):,}"
    rows = [["Exposure", f"{rate} per hour, {how}"], ["Runs", f"{runs} weighted runs crashed"]]
    if answer["is_bound"]:
        return rows
    rows[-1][1] += f"; effective sample size {number(answer['effective_sample_size'])}"
    injury = _plus_minus(answer["injury"]["risk_per_hour"], answer["injury"]["sigma_risk"])
    shares = ", ".join(f"{name} {share:.0%}" for name, share in variance_shares(answer).items())
    rows += [
        ["Risk", f"{_plus_minus(answer['risk_per_hour'], answer['sigma_risk'])} per hour"],
        ["Injuries (MAIS 2+)", f"{injury} per hour"],
        ["Variance", shares],
    ]
    if not math.isnan(power := answer.get("data_exponent", math.nan)):
        capped = "; projections take 0.5 at most" * (power > 0.5)
        rows.append(["The data's sigma", f"fell with the hours to the power {power:.2f}{capped}"])
    return rows


def risk_details(answer: RiskStudy) -> list[list[str]]:
    """All rows."""
    return risk_summary(answer) + risk_more(answer)


def growth_tables(answer: RiskStudy) -> list[list[list[str]]]:
    """The estimate as it would have been with less driving, and with fewer runs."""
    if not (growth := answer.get("growth")):
        return []
    first = "After hours" if growth["timed"] else "Hours, by row"
    hours = [[first, "Scenarios", "Per hour", "Crash probability", "Crashes per hour"]]
    hours += [
        [
            number(each["hours"]),
            f"{each['scenarios']:,}",
            _plus_minus(each["exposure_per_hour"], each["sigma_exposure"]),
            _plus_minus(each["crash_probability"], each["sigma_data"]),
            _plus_minus(each["risk_per_hour"], each["sigma_risk"]),
        ]
        for each in growth["hours"]
    ]
    runs = [["After runs", "Crash probability"]] + [
        [f"{each['runs']:,}", _plus_minus(each["crash_probability"], each["sigma_simulation"])]
        for each in growth["runs"]
    ]
    return [hours, runs]


def totals(studies: Sequence[RiskStudy]) -> list[RiskTotal]:
    """The sums that there are among some studies."""
    groups = (each for each in by_controller(studies).values() if len(each) > 1)
    return [total_of(each) for each in groups if len({e["confidence"] for e in each}) == 1]


def total_headline(answer: RiskTotal) -> str:
    """The one sentence to quote."""
    count = len(answer["categories"])
    when = "over all three categories" if not answer["missing"] else f"in {count} of 3 categories"
    return (_no_crash if answer["is_bound"] else _crashes)(answer, when)


def total_rows(answer: RiskTotal) -> list[list[str]]:
    """Each category's part."""
    return [["Category", "Crashes per hour", "From"]] + [
        [
            each["category"],
            _per_hour(each),
            f"{each['scenarios']:,} scenarios in {number(each['hours'])} h of"
            f"{' SIMULATED' * each['simulated']} driving ({each['input']})",
        ]
        for each in answer["categories"]
    ]


def total_more(answer: RiskTotal, verbose: bool = True) -> list[list[str]]:
    """Rows of a label and its words."""
    people = [f"{each['controller']} {_per_hour(each)}" for each in answer["humans"]]
    cut_in = "cut-in" * ("cut-in" not in answer["missing"])
    rows = human_rows(people, "crashes per hour", cut_in, answer)
    rows.append(
        ["Leaves out", "every other way to crash, such as at crossings or by misperception"]
    )
    if verbose and not answer["is_bound"]:
        rows.append(
            ["Risk", f"{_plus_minus(answer['risk_per_hour'], answer['sigma_risk'])} per hour"]
        )
    return rows
