"""The scenario studies in words, the same in the terminal and the page."""

import math

from closecall.answers.records import Part
from closecall.scenarios.risk import CATEGORIES
from closecall.support.notes import counted
from closecall.support.numbers import at_most, bounds, number, one_sided, percent

_ASSUMED = "a simulation in one dimension with perfect perception"


def _plus_minus(value: float, sigma: float) -> str:
    return f"{number(value)} ± {number(sigma, 2)}"


def risk_title(answer: Part) -> str:
    """What was studied."""
    return f"{CATEGORIES[answer['category']].title.capitalize()}, controller {answer['controller']}"


def risk_headline(answer: Part) -> str:
    """The one sentence to quote."""
    if answer["is_bound"]:
        return (
            f"No crash in {answer['runs']:,} weighted runs, which is not zero risk: at most"
            f" {at_most(answer['risk_per_hour'])} crashes per hour ({one_sided(answer)}), if the"
            " fitted density holds."
        )
    return (
        f"{_plus_minus(answer['risk_per_hour'], answer['sigma_risk'])} crashes per hour"
        f" ({percent(answer['confidence'])} interval {number(answer['risk_lower'], 2)} to"
        f" {number(answer['risk_upper'], 2)})."
    )


def variance_shares(answer: Part) -> dict[str, float]:
    """How the risk's variance splits, leaving out the small product of two variances."""
    rate = answer["exposure_per_hour"]
    parts = {
        "exposure": (answer["crash_probability"] * answer["sigma_exposure"]) ** 2,
        "data": (rate * answer["sigma_data"]) ** 2,
        "simulation": (rate * answer["sigma_simulation"]) ** 2,
    }
    return {name: part / sum(parts.values()) for name, part in parts.items()}


def risk_details(answer: Part) -> list[list[str]]:
    """Rows of a label and its words."""
    source = f"{answer['scenarios']:,} scenarios in {number(answer['hours'])} h of"
    source += f"{' SIMULATED' * answer['simulated']} driving ({answer['input']})"
    invalid = answer["invalid_scenarios"]
    source += f"; {invalid} lie outside the valid values, and stay in the density" * bool(invalid)
    how = f"from hourly counts; Ljung-Box p = {answer['ljung_box_p']:.2g}"
    how = "taken as Poisson" if answer["exposure_method"] == "poisson" else how
    rate = _plus_minus(answer["exposure_per_hour"], answer["sigma_exposure"])
    rows = [["From", source], ["Exposure", f"{rate} per hour, {how}"]]
    runs = f"{answer['crude_crashes']:,} of {answer['runs']:,} crude and"
    runs += f" {answer['importance_crashes']:,} of {answer['runs']:,} weighted runs crashed"
    if answer["is_bound"]:
        rows += [["Crash probability", f"at most {at_most(answer['crash_probability'])}"]]
        return [*rows, ["Runs", runs], ["Assumes", _ASSUMED]]
    injury, doubled = answer["injury"], answer["sigma_risk_doubling"]
    chance = _plus_minus(answer["crash_probability"], answer["sigma_data"])
    shares = ", ".join(f"{name} {share:.0%}" for name, share in variance_shares(answer).items())
    gains = {name: f"{1 - sigma / answer['sigma_risk']:.0%}" for name, sigma in doubled.items()}
    return [
        *rows,
        [
            "Crash probability",
            f"{chance} (data) ± {number(answer['sigma_simulation'], 2)} (simulation)",
        ],
        [
            "Injuries (MAIS 2+)",
            f"{_plus_minus(injury['risk_per_hour'], injury['sigma_risk'])} per hour",
        ],
        ["Runs", f"{runs}; effective sample size {number(answer['effective_sample_size'])}"],
        ["Variance", shares],
        [
            "Buy next",
            f"more {answer['buy_next']}: twice the hours cut sigma by {gains['hours']}, twice the"
            f" runs by {gains['runs']}",
        ],
        ["Assumes", f"{_ASSUMED}, and no scenario far worse than those seen"],
    ]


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
            " runs. That does not show that there is none. Raise --max-runs or --steps, try another"
            " method, or ask for --event conflict."
        )
    if not answer["converged"]:
        bound = (
            f" The probability is at most {at_most(answer['upper_bound'])} ({one_sided(answer)})."
        )
        return (
            f"NOT converged: {counted(answer['events'], 'event')} in {answer['runs']:,} runs, and"
            f" no estimate.{bound * (not math.isnan(answer['upper_bound']))} Raise --max-runs, or"
            " try another method."
        )
    style = "e" * (answer["probability"] < 0.01)
    chance = bounds(answer | {"estimate": answer["probability"]}, 3, style)
    if answer["biased"]:
        return (
            f"A RANKING of designs, not a rate: pruning makes the lead unnaturally wild. Behind it,"
            f" the probability in a run is {chance}."
        )
    return f"Probability {chance} in a run, with its {percent(answer['confidence'])} interval."


def rare_details(answer: Part) -> list[list[str]]:
    """Rows of a label and its words."""
    tuning = f", {answer['tuning_runs']:,} of them for tuning" * bool(answer["tuning_runs"])
    size = number(answer["effective_sample_size"])
    rows = [
        ["Runs", f"{answer['runs']:,}{tuning}; {counted(answer['events'], 'event')}, worth {size}"]
    ]
    if answer["converged"]:
        rows.append(["Relative half-width", number(answer["relative_half_width"], 2)])
    if answer["speedup"] > 0 and answer["biased"]:
        rows.append(
            ["Speed-up", f"events come at least {number(answer['speedup'], 2)} times as often"]
        )
    elif answer["speedup"] > 0:
        crude = f"crude Monte Carlo would need {number(answer['crude_runs'], 2)} runs"
        rows.append(["Speed-up", f"{number(answer['speedup'], 2)}: {crude}"])
    if answer["per_million_km"]["estimate"] >= 0:
        each = f"a run standing for {number(answer['km_per_run'])} km"
        rows.append(["Per million km", f"{bounds(answer['per_million_km'])}, {each}"])
    if answer["biased"] and answer["converged"]:
        best, *others = answer["ranking"]
        alike = [each["controller"] for each in others if not each["lower"] > best["upper"]]
        words = f" is not told apart from {', '.join(alike)}; try a higher --prune"
        rows.append(["Ranking", best["controller"] + (words if alike else " has the fewest")])
    if "front" in answer and not answer["biased"]:
        rows += [[side.capitalize(), _side(answer[side])] for side in ("front", "rear")]
    return [
        *rows,
        ["Other driver", answer["drivers"] or "the user's"],
        ["Assumes", f"{_ASSUMED}, and that the driver model holds far out in its tails"],
    ]


def _side(side: Part) -> str:
    if not side["events"]:
        return "none"
    speed = 3.6 * side["mean_impact_speed"]
    return f"{side['events']:,}: {number(side['per_1000_km'])} per 1000 km, at {speed:.0f} km/h"


def ranking_rows(answer: Part) -> list[list[str]]:
    """The designs behind the pruned lead, best first. Overlapping intervals settle nothing."""
    rows = [["Design", "In a pruned run", "Runs", "Front", "Rear"]]
    for each in answer["ranking"]:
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
