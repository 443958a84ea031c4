"""The scenario studies in words, the same in the terminal and the page.

A study that an earlier release stored lacks the newer keys.
"""

import math
from collections.abc import Sequence

from closecall.answers.records import Part
from closecall.scenarios.humans import HUMANS
from closecall.scenarios.risk import CATEGORIES, by_controller, total_of
from closecall.support.notes import counted
from closecall.support.numbers import at_most, bounds, number, one_sided, percent

_WHEN = {
    "lvd": "behind a lead that slows",
    "cut-in": "in cut-ins",
    "asv": "on approaching slower vehicles",
}
_RUN = {
    "cut-in": "cut-in",
    "car-following": "run of car following",
    "three-car": "run of three cars",
}
_VALUES = {
    "sigma": "the lead's noise",
    "ttc_means": "the mean inverse TTC",
    "range_scale": "the spread of the inverse range",
}
_LATE = "Like the controller, they see a cut-in only once it is in the lane."


def _plus_minus(value: float, sigma: float) -> str:
    return f"{number(value)} ± {number(sigma, 2)}"


def _assumed(answer: Part) -> str:
    if answer.get("outside"):
        return "that the outside simulator is true to life"
    return "a simulation in one dimension with perfect perception"


def _who(answer: Part) -> str:
    name = answer["controller"]
    if name == "outside":
        return "the outside simulator's vehicle"
    return HUMANS.get(name, f"the controller {name}")


def _chance(value: float) -> str:
    return f"{value:.2e}" if 0 < value < 0.01 else number(value)


def _per_hour(answer: Part) -> str:
    if answer["is_bound"]:
        return f"at most {at_most(answer['risk_upper'])}"
    ends = (number(answer[key], 2) for key in ("risk_lower", "risk_upper"))
    return f"{number(answer['risk_per_hour'], 2)} ({' to '.join(ends)})"


def _crashes(answer: Part, when: str) -> str:
    risk = answer["risk_per_hour"]
    once = f", or once in {number(1 / risk, 2)} h" if 0 < risk < 0.5 else ""
    return (
        f"In simulation, {_who(answer)} crashes {number(risk, 2)} times per hour {when}{once}"
        f" ({percent(answer['confidence'])} interval {number(answer['risk_lower'], 2)} to"
        f" {number(answer['risk_upper'], 2)} per hour)."
    )


def _no_crash(answer: Part, when: str) -> str:
    found = f"No crash of {_who(answer)} was found {when}"
    if answer.get("crude_crashes"):
        found = f"Too few crashes of {_who(answer)} were found {when} for an estimate"
    return (
        f"{found}, which is not zero risk: at most"
        f" {at_most(answer['risk_upper'])} crashes per hour ({one_sided(answer)}), if the fitted"
        " density holds."
    )


def sequels(answer: Part) -> list[str]:
    """The sentences that must stand with a headline."""
    found = [_claim(answer)] if answer.get("claim") else []
    return found + ([_sensitivity(answer)] if answer.get("sensitivity") else [])


def warnings(answer: Part) -> list[str]:
    """What changes an answer's meaning."""
    found, claim = list(answer.get("warnings", ())), answer.get("claim")
    if claim and claim["target_per_hour"] < claim["unseen_per_hour"]:
        found.append(
            "The target lies below what so few hours can vouch for. A kind of scenario that they"
            f" never showed could still come {number(claim['unseen_per_hour'], 2)} times per hour."
        )
    if answer.get("missing"):
        titles = " and ".join(CATEGORIES[name].title for name in answer["missing"])
        found.insert(0, f"The sum is too low: it leaves out {titles}, of which there is no study.")
    return found


def _claim(answer: Part) -> str:
    claim = answer["claim"]
    target = f"The target of {claim['target_per_hour']:g} crashes per hour is"
    if claim["shown"]:
        return f"{target} shown ({one_sided(answer)}), if the fitted density holds."
    plain = {
        "estimate above target": "the estimate itself is higher, so more data is unlikely to help",
        "estimate may be low": "the weighted runs may have missed crashes",
        "categories missing": "a category has no study",
    }
    if claim["reason"] in plain:
        return f"{target} NOT shown: {plain[claim['reason']]}."
    if math.isnan(claim["hours_needed"]):
        return (
            f"{target} NOT shown, and sigma is not falling fast enough to say what it would take."
        )
    hours, runs = (_rounded_up(claim[key]) for key in ("hours_needed", "runs_needed"))
    needs = [f"about {hours} h of driving"] * (claim["hours_factor"] > 1)
    needs += [f"--runs {runs.replace(',', '')}"] * (claim["runs_factor"] > 1)
    each = " for each category" * ("categories" in answer)
    return f"{target} NOT shown. If the estimate stays, that takes {' and '.join(needs)}{each}."


def _rounded_up(value: float) -> str:
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return number(math.ceil(value / step - 1e-9) * step)


def risk_title(answer: Part) -> str:
    """What was studied."""
    return f"{CATEGORIES[answer['category']].title.capitalize()}, controller {answer['controller']}"


def risk_headline(answer: Part) -> str:
    """The one sentence to quote."""
    return (_no_crash if answer["is_bound"] else _crashes)(answer, _WHEN[answer["category"]])


def variance_shares(answer: Part) -> dict[str, float]:
    """How the risk's variance splits, leaving out the small product of two variances."""
    rate = answer["exposure_per_hour"]
    parts = {
        "exposure": (answer["crash_probability"] * answer["sigma_exposure"]) ** 2,
        "data": (rate * answer["sigma_data"]) ** 2,
        "simulation": (rate * answer["sigma_simulation"]) ** 2,
    }
    return {name: part / sum(parts.values()) for name, part in parts.items()}


def risk_summary(answer: Part) -> list[list[str]]:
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
        doubled = answer["sigma_risk_doubling"]
        gains = {k: f"{1 - v / (answer['sigma_risk'] or math.nan):.0%}" for k, v in doubled.items()}
        advice = f"twice the hours cut sigma by {gains['hours']}, twice the runs by {gains['runs']}"
        rows += [["Crash probability", chance], ["To be surer", advice]]
    people = [f"{each['controller']} {_per_hour(each)}" for each in answer.get("humans", ())]
    rows += _people(people, "crashes per hour", answer["category"], answer)
    return [*rows, ["Assumes", f"{_assumed(answer)}, and no scenario far worse than those seen"]]


def _people(results: list[str], unit: str, scenario: str, answer: Part) -> list[list[str]]:
    where = ", in closecall's simulator" * bool(answer.get("outside"))
    rows = [["UN R157's drivers", f"{unit}{where}: {'; '.join(results)}"]]
    return (rows + [["", _LATE]] * (scenario == "cut-in")) * bool(results)


def risk_more(answer: Part) -> list[list[str]]:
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


def risk_details(answer: Part) -> list[list[str]]:
    """All rows."""
    return risk_summary(answer) + risk_more(answer)


def growth_tables(answer: Part) -> list[list[list[str]]]:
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


def totals(studies: Sequence[Part]) -> list[Part]:
    """The sums that there are among some studies."""
    groups = (each for each in by_controller(studies).values() if len(each) > 1)
    return [total_of(each) for each in groups if len({e["confidence"] for e in each}) == 1]


def total_headline(answer: Part) -> str:
    """The one sentence to quote."""
    count = len(answer["categories"])
    when = "over all three categories" if not answer["missing"] else f"in {count} of 3 categories"
    return (_no_crash if answer["is_bound"] else _crashes)(answer, when)


def total_rows(answer: Part) -> list[list[str]]:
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


def total_more(answer: Part, verbose: bool = True) -> list[list[str]]:
    """Rows of a label and its words."""
    people = [
        each["controller"]
        + (" none found" if each["is_bound"] else f" {each['risk_per_hour']:.2g}")
        for each in answer["humans"]
    ]
    cut_in = "cut-in" * ("cut-in" not in answer["missing"])
    rows = _people(people, "crashes per hour", cut_in, answer)
    rows.append(
        ["Leaves out", "every other way to crash, such as at crossings or by misperception"]
    )
    if verbose and not answer["is_bound"]:
        rows.append(
            ["Risk", f"{_plus_minus(answer['risk_per_hour'], answer['sigma_risk'])} per hour"]
        )
    return rows


def rare_title(answer: Part) -> str:
    """What was studied."""
    steps = f", {answer['steps']} steps" * bool(answer["steps"]) + ", linear" * answer["linear"]
    return (
        f"{answer['event'].capitalize()} in {answer['scenario']}{steps}, controller"
        f" {answer['controller']}, by {answer['method']}"
    )


def rare_headline(answer: Part) -> str:
    """The one sentence to quote."""
    if not answer["found_proposal"]:
        return (
            f"NOT converged: {answer['method']} found no way to the event in {answer['runs']:,}"
            " runs. That does not show that there is none."
        )
    if not answer["converged"]:
        bound = (
            f" The probability is at most {at_most(answer['upper_bound'])} ({one_sided(answer)})."
        )
        return (
            f"NOT converged: {counted(answer['events'], 'event')} in {answer['runs']:,} runs, and"
            f" no estimate.{bound * (not math.isnan(answer['upper_bound']))}"
        )
    chance, interval = _chance(answer["probability"]), f"{percent(answer['confidence'])} interval"
    interval += f" {_chance(answer['lower'])} to {_chance(answer['upper'])}"
    if answer["biased"]:
        best, *others = answer["ranking"]
        alike = [each["controller"] for each in others if not each["lower"] > best["upper"]]
        words = f"is not told apart from {' and '.join(alike)}; try a higher --prune"
        return (
            "This is a RANKING of designs, not a rate, since pruning makes the lead unnaturally"
            f" wild. Behind it, {best['controller']} {words if alike else 'does best'}."
        )
    event = {"crash": "crashes", "conflict": "has a conflict", "injury": "has a crash with injury"}
    return (
        f"In a simulated {_RUN[answer['scenario']]}, {_who(answer)} {event[answer['event']]} with"
        f" probability {chance} ({interval})."
    )


def _sensitivity(answer: Part) -> str:
    found = answer["sensitivity"]
    what = (
        "the lead's noise"
        if found["changes"][0]["parameter"] == "sigma"
        else "a value of the cut-ins' model"
    )
    least, most = (
        "too little to find" if math.isnan(found["least"]) else f"{found['least']:.1e}",
        "more than these runs can tell" if math.isnan(found["most"]) else f"{found['most']:.1e}",
    )
    return (
        f"That interval is the simulation's alone. If {what} is {percent(found['share'])} off, the"
        f" probability ranges from {least} to {most}."
    )


def _estimate(found: Part) -> str:
    if math.isnan(found["probability"]):
        return "too rare to estimate"
    return bounds(
        found | {"estimate": found["probability"]}, 2, "e" * (found["probability"] < 0.01)
    )


def rare_summary(answer: Part) -> list[list[str]]:
    """Rows of a label and its words."""
    runs = f"{answer['runs']:,} by {answer['method']}"
    if answer["speedup"] > 0 and not answer["biased"] and answer["method"] != "crude":
        runs += f", where crude Monte Carlo would need {number(answer['crude_runs'], 2)}"
    rows = [["Runs", runs]]
    if answer["per_million_km"]["estimate"] >= 0:
        each = f"a run standing for {number(answer['km_per_run'])} km"
        rows.append(["Per million km", f"{bounds(answer['per_million_km'])}, {each}"])
    if "front" in answer and not answer["biased"]:
        rows += [[side.capitalize(), _side(answer[side])] for side in ("front", "rear")]
    people = [
        f"{each['controller']} {_estimate(each) if each['converged'] else _unsettled(each)}"
        for each in answer.get("humans", ())
        if not answer["biased"]
    ]
    return [
        *rows,
        *_people(people, "probability", answer["scenario"], answer),
        ["Other driver", answer["drivers"] or "the user's"],
        ["Assumes", f"{_assumed(answer)}, and that the driver model holds far out in its tails"],
    ]


def _unsettled(found: Part) -> str:
    said = "too few events" if found["events"] else "none found"
    return f"{said} in {found['runs']:,} runs"


def rare_more(answer: Part) -> list[list[str]]:
    """Rows that few readers need."""
    size = number(answer["effective_sample_size"])
    rows = [["Events", f"{answer['events']:,}, worth {size} of equal weight"]]
    rows += [["Tuning", counted(answer["tuning_runs"], "run")]] * bool(answer["tuning_runs"])
    if answer["converged"]:
        rows.append(["Relative half-width", number(answer["relative_half_width"], 2)])
    if answer["speedup"] > 0:
        times = number(answer["speedup"], 2)
        rows.append(
            [
                "Speed-up",
                f"events come at least {times} times as often" if answer["biased"] else times,
            ]
        )
    return rows


def rare_details(answer: Part) -> list[list[str]]:
    """All rows."""
    return rare_summary(answer) + rare_more(answer)


def sensitivity_rows(answer: Part) -> list[list[str]]:
    """The probability with each change of the other driver's model."""
    return [["With", "Changed by", "Probability"]] + [
        [_VALUES[each["parameter"]], f"{100 * (each['factor'] - 1):+.3g} %", _estimate(each)]
        for each in answer["sensitivity"]["changes"]
    ]


def _side(side: Part) -> str:
    if not side["events"]:
        return "none"
    speed = 3.6 * side["mean_impact_speed"]
    return f"{side['events']:,}: {number(side['per_1000_km'])} per 1000 km, at {speed:.0f} km/h"


def ranking_rows(answer: Part) -> list[list[str]]:
    """The designs behind the pruned lead, best first, and then people."""
    rows = [["Design", "In a pruned run", "Runs", "Front", "Rear"]]
    for each in (*answer["ranking"], *answer.get("humans", ())):
        chance = bounds(each | {"estimate": each["probability"]})
        chance = chance if each["converged"] else "not converged"
        sides = _side(each["front"]), _side(each["rear"])
        rows.append([each["controller"], chance, f"{each['runs']:,}", *sides])
    return rows


def case_rows(answer: Part) -> list[list[str]]:
    """The likeliest events, in SI units."""
    names = [name for name in answer["cases"][0] if name != "course"]
    return [[name.replace("_", " ").capitalize() for name in names]] + [
        [case[n] if isinstance(case[n], str) else number(case[n]) for n in names]
        for case in answer["cases"]
    ]
