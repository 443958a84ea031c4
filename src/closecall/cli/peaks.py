"""``closecall peaks``."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import (
    command,
    say,
    say_basis,
    say_blocks,
    say_json,
    say_next,
    say_next_with,
    say_rows,
)
from closecall.core.notes import counted


def peaks(
    store: options.StorePath,
    measure: options.WhichMeasure = options.DEFAULT_MEASURE,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    top: Annotated[int, typer.Option(min=1, help="How many to list of each kind.")] = 10,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Leave this peak out of the estimates.")
    ] = None,
    restore: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Count this excluded or set-aside peak.")
    ] = None,
    reason: Annotated[str, typer.Option(help="Why; it is kept, and shown in the report.")] = "",
    where: options.Where = None,
    driving: options.WhichDriving = options.Driving.AUTOMATED,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """List the worst peaks, or exclude or restore some with a reason."""
    from closecall.answers.decisions import take_in
    from closecall.answers.events import counts, describe
    from closecall.answers.evt import TailFits, worst_peaks
    from closecall.core.measures import CRITICAL, MEASURES, severity
    from closecall.estimates.extreme_value import Question
    from closecall.present import event_words, phrases, words
    from closecall.store import Sample, Store
    from closecall.store.related import find_events

    asked = [*options.repeat(settings, where, driving, speed), "--measure", measure.value]
    if decisions := options.decisions(restore, exclude, reason, "--exclude and --restore"):
        take_in(store, settings or [], decisions, "peak")
        with Store(store) as opened:
            named = find_events(opened, decisions, settings or [], ["peak"])
        decided = [describe(named[name].stored) for name in decisions]
        if json:
            say_json({"peaks": decided})
        else:
            say(f"The store keeps your decision on {counted(len(decided), 'peak')}.")
            say_rows([_row(each) for each in decided], list(map(_why, decided)))
            say_next(
                (
                    command("evt", store, *asked),
                    "the fit as it is now",
                )
            )
        return

    with Store(store) as opened:
        sample = Sample(opened, measure.value, options.query(settings, where, driving, speed))
    fits, found = TailFits.of_sample(sample, Question()), counts(sample)
    worst = [described for _, described in worst_peaks(sample, fits, top)]
    left_out = [*map(describe, sample.left_out.worst(top))]
    if json:
        say_json({"peaks": worst, "left_out": left_out, "driving": found["driving"]})
        return
    answer = fits.answer()
    declared = MEASURES[measure.value]
    said = f"There {'is' if answer['peaks'] == 1 else 'are'} {words.basis(answer)}."
    if worst:
        said += f" The worst is {phrases.value_of(worst[0], 2)}. {declared.label} is the"
        said += f" {declared.meaning}, and {declared.critical:g} stands for a collision."
    say_blocks([event_words.collisions(found["collision_counts"]), said])
    say_basis(found["driving"])
    say_blocks(f"Of all peaks: {each}." for each in words.review(answer))
    header = ["Id", "Peak", "At", "Ego", "Cause", "Recording"]
    if worst:
        say()
        leans = (f"the tail's bound without it: {words.lean(each)}" for each in worst)
        leaning = [lean for lean, each in zip(leans, worst, strict=True) if each["without"]]
        say_rows([header, *map(_row, worst)], ["", *leaning] if verbose else ())
    if not verbose:  # those that would change the answer stay in view
        limit = severity(measure.value, CRITICAL[measure.value])
        left_out = [each for each in left_out if each["severity"] >= limit]
        left_out = left_out[:3]
    if left_out:
        say("\nThe worst that do not count")
        say_rows([header, *map(_row, left_out)], ["", *map(_why, left_out)])
    say_next_with(
        store,
        bool(sample.recordings),
        (command("report", store, *asked), "replay them"),
        (
            command("peaks", store, *asked, "--exclude", "ID", "--reason", "WHY"),
            "if one is a sensor fault",
        ),
    )


def _why(peak: Mapping[str, Any]) -> str:
    return " ".join(f"{peak['status']}: {peak['reason'] or ''}".split())


def _row(peak: Mapping[str, Any]) -> list[str]:
    from closecall.present.phrases import label, other, place

    return [
        peak["id"],
        f"{label(peak['measure'])} {peak['value']:.3f}",
        f"+{peak['since_start']:.1f} s",
        f"{peak['ego_speed'] * 3.6:.0f} km/h",
        f"{other(peak)} at {peak['distance']:.0f} m",
        place(peak),
    ]
