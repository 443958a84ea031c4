"""``closecall evt``."""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from closecall.cli import options
from closecall.cli.output import (
    command,
    complain,
    say,
    say_basis,
    say_blocks,
    say_json,
    say_next,
    say_warnings,
)
from closecall.core.errors import ErrorCode, InputError

if TYPE_CHECKING:
    from closecall.answers.evt import TailFits
    from closecall.answers.records import ValueFacts
    from closecall.estimates.extreme_value import Question


def evt(
    source: Annotated[Path, typer.Argument(metavar="STORE|TABLE", help="Peaks or plain values.")],
    measure: options.WhichMeasure = options.DEFAULT_MEASURE,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    column: Annotated[str | None, typer.Option(metavar="NAME", help="A table's column.")] = None,
    exposure: Annotated[float | None, typer.Option(help="What a table's values come from.")] = None,
    unit: Annotated[str, typer.Option(help="Of exposure and periods; km or h for a store.")] = "km",
    critical: options.Critical = None,
    threshold: options.Threshold = None,
    method: options.WhichMethod = options.Method.DEFAULT,
    block: Annotated[
        int | None,
        typer.Option(min=1, help="Values in a block. A table's are maxima already, unless given."),
    ] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Add every method's answer.")] = False,
    return_period: Annotated[float | None, typer.Option(help="Give this period's level.")] = None,
    target_km: options.TargetKm = None,
    confidence: options.Confidence = 0.9,
    overrides: options.TableOverrides = None,
    where: options.Where = None,
    driving: options.WhichDriving = options.Driving.AUTOMATED,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Extrapolate the peaks of one measure, after Åsljung. For the bound to quote, see rate."""
    from closecall.answers.evt import TailFits
    from closecall.io.file_names import NAMED_TABLES
    from closecall.present import event_words, words
    from closecall.store import Sample, Store, is_store

    asked = {"critical": critical, "threshold": threshold, "period": return_period, "block": block}
    question = options.question_from(confidence, target_km, method=method.value, **asked)
    options.check_number("exposure", exposure, positive=True)
    if not source.is_file():
        raise InputError(
            "no such file",
            "Give a store from `closecall analyze --store`.",
            code=ErrorCode.NOT_FOUND,
            origin=source,
        )

    if is_store(source) or not source.name.lower().endswith(NAMED_TABLES):
        if column or exposure:
            raise InputError(
                "a store has its own exposure",
                "Drop --column and --exposure.",
                code=ErrorCode.INVALID_SETTING,
                origin=source,
            )
        if unit not in ("km", "h"):
            raise InputError(
                f"--unit cannot be {unit} for a store",
                "Give km or h.",
                code=ErrorCode.INVALID_SETTING,
            )
        with Store(source) as store:
            sample = Sample(store, measure.value, options.query(settings, where, driving, speed))
        fits = TailFits.of_sample(sample, question, unit)
    elif (
        speed
        or settings
        or where
        or driving != options.Driving.AUTOMATED
        or measure != options.DEFAULT_MEASURE
    ):
        raise InputError(
            "a table holds plain values, larger being worse",
            "Drop --measure, --speed, --where, --driving and --settings, and negate values such as"
            " TTC.",
            code=ErrorCode.INVALID_SETTING,
            origin=source,
        )
    else:
        if method == options.Method.BLOCK_MAXIMA:
            question = replace(question, block=block or 1)
        fits = _ask_table(source, column, exposure, unit, question, overrides)
    if target_km and (fits.facts["unit"] != "km" or math.isnan(fits.question.critical)):
        raise InputError(
            "--target-km needs --unit km, and for a table --exposure and --critical",
            "",
            code=ErrorCode.INVALID_SETTING,
        )

    answer = fits.answer(target_km, compare)
    if json:
        say_json(answer)
    else:
        if stored := fits.stored:
            say(event_words.collisions(stored["collision_counts"]))
        say(words.headline(answer))
        say_blocks([words.claim(answer)] if target_km else [])
        say(words.verdict(answer))
        if stored:
            say_basis(stored["driving"])
            say_warnings(
                ["The tail of one measure is often too hopeful, so do not quote it alone."]
            )
        say_blocks(["", words.details(answer, verbose)])
        say_blocks(["", words.method_rows(answer)] if compare else [])
        if stored:
            same = options.repeat(settings, where, driving, speed)
            say_next((command("rate", source, *same), "the bound to quote"))
        elif not compare:
            say("\nNext: add --compare to see whether the other methods agree.")
    if answer["claim"] and not answer["claim"]["shown"]:
        raise typer.Exit(options.NOT_SHOWN)


def _ask_table(
    path: Path,
    column: str | None,
    exposure: float | None,
    unit: str,
    question: "Question",
    overrides: list[str] | None,
) -> "TailFits":
    import numpy as np

    from closecall.answers.evt import TailFits
    from closecall.core.notes import Note
    from closecall.io.tables.cells import Cells, plain_name

    cells = Cells.whole(path, options.settings_from(None, overrides))
    named = [name for name in cells.names if name]  # pandas leaves its index unnamed
    name = plain_name(column) if column else named[0] if len(named) == 1 else None
    if name is None or name not in cells.names:
        raise InputError(
            f"choose the values with --column, from {', '.join(cells.names)}",
            "A trajectory table goes through `closecall analyze --store` first.",
            code=ErrorCode.AMBIGUOUS,
            origin=path,
        )
    values = cells.numbers(name)
    if np.isinf(values).any():
        row = cells.rows[np.isinf(values).argmax()]
        raise InputError(
            f"{name} is infinite",
            "Remove or mend that row.",
            code=ErrorCode.INVALID_VALUE,
            origin=f"{path}, row {row}",
        )
    known = values[~np.isnan(values)]
    if len(known) > 10 and known[:-1].min() > 0 and np.isclose(known[-1], known[:-1].sum(), 1e-4):
        known, cells.notes[Note.TOTAL_ROW] = known[:-1], cells.notes[Note.TOTAL_ROW] + 1
    for note in (Note.TOTAL_ROW, Note.HEADER_AGAIN):
        if cells.notes[note]:
            complain(f"{path}: {cells.notes[note]} {note.value}.", "warning")
    facts: ValueFacts = {
        "measure": name,
        "unit": unit if exposure else "values",
        "simulated": False,
        "set_aside": int(np.isnan(values).sum()),
    }
    return TailFits(known, exposure or float(len(known)), question, facts)
