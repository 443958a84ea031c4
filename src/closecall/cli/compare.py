"""``closecall compare``."""

from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import (
    command,
    say,
    say_basis,
    say_blocks,
    say_json,
    say_next,
    say_warnings,
)
from closecall.core import files


def compare(
    store: options.StorePath,
    by: Annotated[str, typer.Option(metavar="KEY", help="The tag whose values are the groups.")],
    baseline: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="The group to compare with; else the first driven."),
    ] = None,
    near_miss: Annotated[
        float | None,
        typer.Option(metavar="VALUE", help="Its level; else BTN 0.5, TTC 1.5 s or risk 0.9."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.html", help="Write a page too.")
    ] = None,
    measure: options.WhichMeasure = options.DEFAULT_MEASURE,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    confidence: Annotated[
        float, typer.Option(help="0.9 allows a false claim in 10 % of comparisons.")
    ] = 0.9,
    where: options.Where = None,
    driving: options.WhichDriving = options.DrivingChoice.AUTOMATED,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Say whether one group of recordings, such as a build, is safer than another."""
    from closecall.answers import compare as answers
    from closecall.answers.compare_groups import judgement_of
    from closecall.present import compare_words as words
    from closecall.store import Sample, Store

    options.check_confidence(confidence)
    level = answers.near_miss_level(measure.value, near_miss)
    key, value = answers.groups_by(by, baseline)
    page = files.Guard(store).claim(output, files.COMPARISON)
    with Store(store) as opened, opened.transaction():
        sample = Sample(opened, measure.value, options.query(settings, where, driving, speed))
        answer = answers.compare(sample, key, value, level, confidence, str(store))
    if page:
        from closecall.present.compare_page import write_comparison

        write_comparison(page, store, sample, answer)
    if json:
        say_json(answer)
        return
    for group in answer["groups"][1:]:
        say(" ".join(words.headline(answer, group)))
        say_warnings(words.cautions(group))
        say_blocks([*words.findings(answer, group, verbose), ""])
        say_blocks([words.ratio_rows(answer, group), ""] if verbose else [])
        undecided = judgement_of(group)["verdict"] == answers.CANNOT_TELL
        if (verbose or undecided) and (needed := words.needed_rows(answer, group, verbose)):
            say_blocks([needed, ""])
    say_blocks([words.group_rows(answer, verbose), "", *words.terms(answer, verbose)])
    say_basis(answer["driving"])
    if page:
        say(f"\nNext: open {output} in a browser. It needs no network.")
    else:
        asked = options.repeat(settings, where, driving, speed)
        last = f"{key}={answer['groups'][-1]['value']}"
        say_next((command("rate", store, *asked, "--where", last), "the bound for one group"))
