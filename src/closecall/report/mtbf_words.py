"""The MTBF of a model or a store, as JSON and in words."""

import math
from collections.abc import Sequence
from typing import Any

from closecall import mtbf
from closecall.mtbf.tree import TARGETS
from closecall.report.words import Answer, at_least, at_most, bounds, number, one_sided, percent
from closecall.store import Store
from closecall.store.comparisons import read_comparisons
from closecall.store.situations import choose_mined, read_situations
from closecall.support.errors import InputError
from closecall.support.notes import counted

TYPE_NAMES = {"type1": "Type I", "type2": "Type II"}
INDEPENDENT = (
    "The model takes errors and dangerous situations as independent, and every severe error in"
    " such a situation as a collision."
)
_UNLIKELY = 0.01


def of_store(
    store: Store,
    settings: Sequence[str] = (),
    edges: Sequence[float] = mtbf.RANGES,
    frames: bool = False,
    confidence: float = 0.9,
    targets: Sequence[float] = TARGETS,
) -> Answer:
    """Take the situations from the recordings, or else from the truth that was compared."""
    mined, compared = choose_mined(store, "situations", settings), read_comparisons(store)
    recorded = read_situations(store, mined)
    if not recorded and not compared.situations:
        again = " again, as the release that did kept none" * bool(mined.unsurveyed)
        raise InputError(
            f"{store.path}: holds no situations. Analyse recordings into it{again}, or add errors"
            " with `closecall perception TRUTH PERCEIVED --store`."
        )
    episodes = [episode for _, episode in compared.episodes]
    driving = recorded or compared.situations
    model, evidence = mtbf.measure(
        driving, compared.situations, episodes, edges, frames, confidence
    )
    if not model:
        raise InputError(
            f"{store.path}: no speed range has both driving and compared perception. Widen"
            " --ranges, or compare at the speeds that were driven."
        )
    answer = mtbf.evaluate(mtbf.parse_model(model, str(store.path)), confidence, targets) | evidence
    answer["simulated"] = mined.simulated or any(c["simulated"] for c in compared.comparisons)
    answer["situations_from"] = "recordings" if recorded else "truth"
    answer["unsurveyed"], answer["model"] = mined.unsurveyed, model
    answer["independence"] |= _without_independence(answer)
    return answer | {"warnings": _warnings(answer)}


def _without_independence(answer: Answer) -> dict[str, Any]:
    """The MTBF if every severe error met a dangerous situation."""
    (profile,) = answer["model"]["profiles"].values()
    certain = {"follower": 1.0, "steady": 1.0}
    speeds = {
        name: certain | {key: each[key] for key in ("probability", "errors") if key in each}
        for name, each in profile["speeds"].items()
    }
    model = mtbf.parse_model({"profiles": {"": {"speeds": speeds}}}, "")
    worst = mtbf.evaluate(model, answer["confidence"])
    return {
        "holds": answer["independence"]["p"] >= _UNLIKELY,
        "lower_hours_without": worst["lower_hours"],
    }


def _warnings(answer: Answer) -> list[str]:
    found, check = [], answer["independence"]
    if not check["holds"]:
        found.append(
            f"{check['dangerous']} of {check['episodes']} severe errors began in a dangerous"
            f" situation, where independence expects {number(check['expected'], 2)}. The model's"
            f" MTBF is too high; quote the {at_least(check['lower_hours_without'])} h that needs"
            " no independence."
        )
    if answer["covered"] < 0.9995:
        found.append(
            f"It covers {100 * answer['covered']:.1f} % of the driving: the rest lies outside the"
            " ranges, or where no perception was compared."
        )
    if answer["severe_left_out"]:
        found.append(f"{answer['severe_left_out']} severe errors lie outside the ranges used.")
    if answer["unsurveyed"]:
        found.append(
            f"No situations are kept for {counted(answer['unsurveyed'], 'recording')}."
            " Analyse again to add them."
        )
    if answer["kappas"]["type1"]["estimate"] == 0:
        found.append("No close follower was seen. If no sensor looks behind, Type I is left out.")
    if thin := [each["speeds"] for each in answer["ranges"] if each["lacks"]]:
        found.append(f"Too little data at {', '.join(thin)} km/h.")
    return found


def headline(answer: Answer) -> str:
    """The one sentence to quote."""
    hours, check = answer["mtbf_hours"], answer.get("independence")
    if math.isnan(hours):
        if answer["branches"]:
            return "No MTBF: no branch of the model leads to a collision."
        return "No MTBF without error rates; the table says what they may be."
    if answer["is_bound"]:
        return (
            f"MTBF at least {at_least(hours)} h ({one_sided(answer)}). No severe error in a"
            " possibly dangerous situation was seen, so this is all that the exposure shows."
        )
    words = f"MTBF {number(hours, 4)} h"
    if not math.isnan(answer["lower_hours"]):
        ends = f"{at_least(answer['lower_hours'])} to {at_most(answer['upper_hours'])}"
        words += f" ({percent(answer['confidence'])} interval {ends})"
    return words + (", but see the warning: too high." if check and not check["holds"] else ".")


def _branch(branch: Answer) -> str:
    source = f" ({branch['source']})" * bool(branch["source"])
    return f"{branch['profile']} {branch['speeds']}, {TYPE_NAMES[branch['type']]}{source}"


def details(answer: Answer) -> list[list[str]]:
    """Rows of a label and its words."""
    rows = []
    if "hours" in answer:
        of = "driving" if answer["situations_from"] == "recordings" else "compared truth"
        words = f"situations in {number(answer['hours'])} h of {of}"
        words += f"; errors in {number(answer['compared_hours'])} h, counted as {answer['counted']}"
        rows.append(["From", words + "; SIMULATED" * answer["simulated"]])
    for error_type, name in reversed(TYPE_NAMES.items()):
        if not math.isnan(answer["kappas"][error_type]["estimate"]):
            rows.append([f"κ, {name}", bounds(answer["kappas"][error_type], 4)])
        if answer.get("compared_hours"):
            seen = answer["severe"][error_type]
            words = f"{counted(seen['episodes'], 'episode')}, {counted(seen['frames'], 'frame')}"
            rows.append(
                [f"Severe, {name}", f"{words}; episodes per hour {bounds(seen['per_hour'])}"]
            )
    if top := answer["dominant"]:
        rows.append(["Dominant branch", f"{_branch(top)}: {100 * top['share']:.0f} % of failures"])
    rows.append(["Human drivers", f"{number(answer['human_mtbf_hours'])} h between severe crashes"])
    if "convergence" in answer:
        state = answer["convergence"]
        drift = f"the two halves' speeds differ by {number(state['speed_drift'], 2)} (KS distance)"
        drift = "there is one block of time" if math.isnan(state["speed_drift"]) else drift
        rows.append(["Situations", f"{'' if state['converged'] else 'NOT '}converged; {drift}"])
    rows.append(["Assumes", INDEPENDENT])
    if answer.get("compared_hours"):
        hours = at_least(answer["independence"]["lower_hours_without"])
        rows.append(["Without independence", f"at least {hours} h ({one_sided(answer)})"])
    return rows


def tree_rows(answer: Answer) -> list[list[str]]:
    """A row for each branch, and below it for each refinement that may not collide."""
    rows = [["Branch", "Time", "Dangerous", "Errors/h", "Failures/h", "Share"]]
    for each in answer["branches"]:
        share = "-" if math.isnan(each["share"]) else f"{100 * each['share']:.1f} %"
        rates = bounds(each["errors_per_hour"]), number(each["failures_per_hour"])
        rows.append(
            [_branch(each), number(each["probability"]), bounds(each["situation"]), *rates, share]
        )
        weight = each["probability"] * each["situation"]["estimate"]
        for leaf in each["leaves"] * (any(leaf["collision"] < 1 for leaf in each["leaves"])):
            names = [
                f"{k.replace('_', ' ')} {leaf[k]}" for k in ("duration", "lead_speed") if leaf[k]
            ]
            label = ", ".join([*names, f"collides {leaf['collision']:g}"])
            rate = each["errors_per_hour"]["estimate"] * leaf["probability"] * leaf["collision"]
            rows.append([f"└ {label}", "", "", "", number(weight * rate), ""])
    return rows


def requirement_rows(answer: Answer) -> list[list[str]]:
    """The severe errors per hour that each target allows, if one type alone uses it up."""
    types = [t for t in reversed(TYPE_NAMES) if not math.isnan(answer["kappas"][t]["estimate"])]
    rows = [["Target MTBF", *(f"{TYPE_NAMES[t]} errors/h allowed" for t in types)]]
    for each in answer["requirements"]:
        target = f"{number(each['mtbf_hours'])} h" + " (human)" * each["human"]
        rows.append([target, *(bounds(each[t], 2, "e") for t in types)])
    return rows


def range_rows(answer: Answer) -> list[list[str]]:
    """What each speed range rests on."""
    names = ("braking", "accelerating", "steady", "follower")
    rows = [["km/h", "Hours", *map(str.capitalize, names), "Compared h", "Data"]]
    for each in answer["ranges"]:
        shares = (number(round(each["situations"].get(name, math.nan), 4)) for name in names)
        state = "; ".join(each["lacks"] + ["left out"] * (not each["used"])) or "enough"
        hours = (number(each[key], 2) for key in ("hours", "compared_hours"))
        rows.append([each["speeds"], next(hours), *shares, next(hours), state])
    return rows
