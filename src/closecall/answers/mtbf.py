"""How long between the collisions that perception errors cause?"""

from collections.abc import Sequence
from typing import cast

from closecall import mtbf
from closecall.answers.ledger import basis
from closecall.answers.records import Part, StoreMtbf
from closecall.mtbf.tree import TARGETS
from closecall.store import Selection, Store
from closecall.store.comparisons import read_comparisons
from closecall.store.situations import choose_mined, read_situations
from closecall.support.errors import InputError
from closecall.support.notes import counted
from closecall.support.numbers import at_least, number

_UNLIKELY = 0.01


def of_store(
    store: Store,
    selection: Selection,
    edges: Sequence[float] = mtbf.RANGES,
    frames: bool = False,
    confidence: float = 0.9,
    targets: Sequence[float] = TARGETS,
) -> StoreMtbf:
    """Take the situations from the recordings, or else from the truth that was compared."""
    mined, compared = choose_mined(store, "situations", selection), read_comparisons(store)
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
    answer["driving"] = basis(mined.ledger)
    answer["independence"] |= _without_independence(answer)
    return cast("StoreMtbf", answer | {"warnings": _warnings(answer)})


def _without_independence(answer: Part) -> Part:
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


def _warnings(answer: Part) -> list[str]:
    found, check = [*answer["driving"]["warnings"]], answer["independence"]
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
