"""``closecall evt``."""

import math
from dataclasses import asdict
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import say, say_json, say_rows
from closecall.errors import InputError

if TYPE_CHECKING:
    from closecall.scene import Floats


class Measure(str, Enum):
    """The measures that have peaks."""

    BTN = "btn"
    TTC = "ttc"
    RISK = "risk"


def evt(
    source: Annotated[Path, typer.Argument(metavar="STORE|TABLE", help="Peaks or plain values.")],
    measure: Annotated[Measure, typer.Option(help="Which of a store's peaks.")] = Measure.BTN,
    settings: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Which of a store's settings; repeat it to pool them."),
    ] = None,
    column: Annotated[str | None, typer.Option(metavar="NAME", help="A table's column.")] = None,
    exposure: Annotated[float | None, typer.Option(help="What a table's values come from.")] = None,
    unit: Annotated[str, typer.Option(help="Of exposure and periods; km or h for a store.")] = "km",
    critical: Annotated[float | None, typer.Option(help="The value that is a collision.")] = None,
    threshold: Annotated[float | None, typer.Option(help="Where the tail begins.")] = None,
    return_period: Annotated[float | None, typer.Option(help="Give this period's level.")] = None,
    confidence: Annotated[float, typer.Option(help="Of the two-sided intervals.")] = 0.9,
    json: options.Json = False,
) -> None:
    """Estimate the distance between collisions from the near misses."""
    from closecall.events import CRITICAL
    from closecall.evt import estimate
    from closecall.store import is_store

    numbers = {"exposure": exposure, "return-period": return_period}
    for flag, value in (numbers | {"critical": critical, "threshold": threshold}).items():
        if value is not None and not (math.isfinite(value) and (flag not in numbers or value > 0)):
            kind = "positive" if flag in numbers else "finite"
            raise InputError(f"--{flag} cannot be {value:g}. Give a {kind} number.")
    if not 0.5 <= confidence < 1:
        raise InputError(f"--confidence cannot be {confidence:g}. Give a share such as 0.9.")
    if not source.is_file():
        raise InputError(f"{source}: no such file. Give a store from `closecall analyze --store`.")

    stored = is_store(source) or not source.name.lower().endswith((".csv", ".gz", ".parquet"))
    if stored:
        if column or exposure:
            raise InputError(
                f"{source}: a store has its own exposure. Drop --column and --exposure."
            )
        values, facts = _from_store(source, measure.value, settings or [], unit)
        limit = CRITICAL[measure.value]
        critical = limit if critical is None else critical
    else:
        values, facts = _from_table(source, column, exposure, unit)
    sign = -1.0 if facts["measure"] == "ttc" and stored else 1.0
    if stored and critical is not None and sign * critical > sign * limit:
        raise InputError(f"--critical cannot lie past {limit:g}, which is already a collision.")
    result = estimate(
        sign * values,
        facts["exposure"],
        critical=math.nan if critical is None else sign * critical,
        censor=stored,
        threshold=None if threshold is None else sign * threshold,
        period=return_period,
        confidence=confidence,
    )
    answer: dict[str, Any] = (
        facts | {"critical": critical, "confidence": confidence} | asdict(result)
    )
    answer["threshold"] *= sign
    level = answer["return_level"]
    if sign < 0:
        level.update(estimate=-level["estimate"], lower=-level["upper"], upper=-level["lower"])
    level["period"] = return_period
    (say_json if json else _show)(answer)


def _from_store(
    path: Path, measure: str, settings: list[str], unit: str
) -> "tuple[Floats, dict[str, Any]]":
    from closecall.store import Store, read_sample

    if unit not in ("km", "h"):
        raise InputError(f"--unit cannot be {unit} for a store. Give km or h.")
    with Store(path) as store:
        sample = read_sample(store, measure, settings)
    return sample.values, {
        "measure": measure,
        "peaks": len(sample.values),
        "set_aside": len(sample.set_aside),
        "exposure": sample.km if unit == "km" else sample.hours,
        "unit": unit,
        "simulated": sample.simulated > 0,
    }


def _from_table(
    path: Path, column: str | None, exposure: float | None, unit: str
) -> "tuple[Floats, dict[str, Any]]":
    import numpy as np

    from closecall.sources.cells import Cells

    cells = Cells(path)
    name = (column or (cells.names[0] if len(cells.names) == 1 else "")).strip().lower()
    if name not in cells.names:
        raise InputError(
            f"{path}: choose the values with --column, from {', '.join(cells.names)}. A"
            " trajectory table goes through `closecall analyze --store` first."
        )
    values = cells.numbers(name)
    if np.isinf(values).any():
        row = int(np.isinf(values).argmax()) + 1
        raise InputError(f"{path}, row {row}: {name} is infinite. Remove or mend that row.")
    known = values[~np.isnan(values)]
    return known, {
        "measure": name,
        "peaks": len(known),
        "set_aside": len(values) - len(known),
        "exposure": exposure or float(len(known)),
        "unit": unit if exposure else "values",
        "simulated": False,
    }


def _round(value: float) -> str:
    if not 1000 <= abs(value) < 1e12:
        return f"{value:.3g}"
    return f"{float(f'{value:.3g}'):,.0f}"


def _spell_period(period: dict[str, float], unit: str, confidence: float) -> str:
    if math.isnan(period["lower"]):
        return "no answer"
    lower = f"{_round(period['lower'])} {unit}"
    if math.isinf(period["estimate"]):
        return f"at least {lower} ({(1 + confidence) / 2:.1%} one-sided)".replace(".0%", "%")
    upper = "no upper bound" if math.isinf(period["upper"]) else f"{_round(period['upper'])} {unit}"
    return f"{_round(period['estimate'])} {unit} ({confidence:.0%} interval: {lower} to {upper})"


def _show(answer: dict[str, Any]) -> None:
    unit, confidence, name = answer["unit"], answer["confidence"], answer["measure"]
    say(
        f"{answer['peaks']:,} peaks of {name} in {_round(answer['exposure'])} {unit}"
        f"{' of SIMULATED driving' * answer['simulated']}; {answer['set_aside']:,} more set aside"
    )
    rows = []
    if not math.isnan(answer["shape"]):
        tail = f"{answer['exceedances']} beyond {answer['threshold']:.4g}"
        rows.append(["Tail", f"{tail}; shape {answer['shape']:.3f}, scale {answer['scale']:.4g}"])
    if answer["critical"] is not None:
        period = _spell_period(answer["return_period"], unit, confidence)
        counting = _spell_period(answer["counting"], unit, confidence)
        rows.append([f"Between {name} {answer['critical']:g}", period])
        rows.append(["By counting alone", f"{counting}; {answer['observed']} observed"])
    level = answer["return_level"]
    if level["period"]:
        bounds = f"{confidence:.0%} interval: {level['lower']:.4g} to {level['upper']:.4g}"
        words = (
            "no answer" if math.isnan(level["estimate"]) else f"{level['estimate']:.4g} ({bounds})"
        )
        rows.append([f"Level in {_round(level['period'])} {unit}", words])
    say_rows([*rows, ["Verdict", f"{answer['verdict']}: {answer['reason']}"]])
