"""``closecall report``."""

from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import say, say_blocks, say_json, say_warnings
from closecall.core import files


def report(
    store: options.StorePath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The page to write.")
    ] = Path("report.html"),
    measure: options.WhichMeasure = options.DEFAULT_MEASURE,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    critical: options.Critical = None,
    threshold: options.Threshold = None,
    method: options.WhichMethod = options.Method.DEFAULT,
    target_km: Annotated[
        float | None, typer.Option(help="Say whether this distance between collisions is shown.")
    ] = None,
    confidence: options.Confidence = 0.9,
    where: options.Where = None,
    driving: options.WhichDriving = options.Driving.AUTOMATED,
    json: options.Json = False,
    lapses: options.Lapses = None,
) -> None:
    """Write one HTML file with the answer, and every event to replay and review."""
    from closecall.answers.overview import overview
    from closecall.estimates.counterfactual import Stated
    from closecall.present import rate_words
    from closecall.present.page import write_report
    from closecall.store import Store

    asked = {"critical": critical, "threshold": threshold, "method": method.value}
    question = options.question_from(confidence, target_km, **asked)
    stated = None if lapses is None else Stated.parse(lapses)
    page = files.Guard(store).claim(output, files.REPORT)
    query = options.query(settings, where, driving, speed)
    with Store(store) as opened:
        found = overview(opened, query, measure.value, question, target_km, stated)
    write_report(page, found)
    if json:
        say_json({"report": str(output), **found.estimates[0], "rate": found.rate})
    else:
        rate = found.rate
        say_blocks([rate_words.found(rate), rate_words.headline(rate), *rate["driving"]["notes"]])
        say_blocks([rate_words.claim(rate)] if rate["claim"] else [])
        say_warnings(rate["warnings"])
        say(f"\nNext: open {output} in a browser. It needs no network.")
