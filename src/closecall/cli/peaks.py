"""``closecall peaks``."""

from pathlib import Path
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
from closecall.support.errors import InputError
from closecall.support.notes import counted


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
    from closecall.answers import peaks as listed
    from closecall.answers.evt import TailFits
    from closecall.evt import Question
    from closecall.measures import CRITICAL, MEASURES, severity
    from closecall.report import collision_words, phrases, words
    from closecall.store import Speeds, Store, read_sample

    decisions = dict.fromkeys(exclude or [], False) | dict.fromkeys(restore or [], True)
    if bool(decisions) != bool(reason.strip()):
        raise InputError('--exclude and --restore go with a reason, as in --reason "ghost track".')
    if set(exclude or []) & set(restore or []):
        raise InputError("a peak cannot be both excluded and restored. Choose one.")
    if decisions:
        decided = _decide(store, settings or [], decisions, reason)
        if json:
            say_json({"peaks": decided})
        else:
            say(f"The store keeps your decision on {counted(len(decided), 'peak')}.")
            say_rows([_row(each) for each in decided], list(map(_why, decided)))
            say_next(
                (
                    command("evt", store, *options.repeat(settings, where, driving, speed)),
                    "the fit as it is now",
                )
            )
        return

    with Store(store) as opened:
        sample = read_sample(
            opened, measure.value, options.selection(settings, where, driving), Speeds.parse(speed)
        )
    fits = TailFits.of_sample(sample, Question())
    worst = [described for _, described in listed.worst(sample, fits, top)]
    left_out = [described for _, described in listed.left_out(sample, top)]
    if json:
        say_json({"peaks": worst, "left_out": left_out, "driving": fits.facts["driving"]})
        return
    answer = fits.answer()
    declared = MEASURES[measure.value]
    said = f"There {'is' if answer['peaks'] == 1 else 'are'} {words.basis(answer)}."
    if worst:
        said += f" The worst is {phrases.value_of(worst[0], 2)}. {declared.label} is the"
        said += f" {declared.meaning}, and {declared.critical:g} stands for a collision."
    say_blocks([collision_words.sentence(fits.facts["collision_counts"]), said])
    say_basis(fits.facts["driving"])
    say_blocks(f"Of all peaks: {each}." for each in words.review(answer))
    header = ["Id", "Peak", "At", "Ego", "Cause", "Recording"]
    if worst:
        say()
        leans = (f"the tail's bound without it: {words.lean(each)}" for each in worst)
        leaning = [lean for lean, each in zip(leans, worst, strict=True) if each["without"]]
        say_rows([header, *map(_row, worst)], ["", *leaning] if verbose else ())
    if not verbose:  # those that would change the answer stay in view
        limit = severity(measure.value, CRITICAL[measure.value])
        left_out = [each for each in left_out if severity(measure.value, each["value"]) >= limit]
        left_out = left_out[:3]
    if left_out:
        say("\nThe worst that do not count")
        say_rows([header, *map(_row, left_out)], ["", *map(_why, left_out)])
    asked = [*options.repeat(settings, where, driving, speed), "--measure", measure.value]
    say_next_with(
        store,
        bool(sample.recordings),
        (command("report", store, *asked), "replay them"),
        (command("peaks", store, "--exclude", "ID", "--reason", "WHY"), "if one is a sensor fault"),
    )


def _decide(
    path: Path, settings: list[str], decisions: dict[str, bool], reason: str
) -> list[dict[str, Any]]:
    from closecall.answers.peaks import describe
    from closecall.store import Store, decide, find_peak

    with Store(path) as store:
        found = {name: find_peak(store, name, settings) for name in decisions}
    with Store(path, write=True) as store:
        for name, peak in found.items():
            decide(store, peak.key, decisions[name], reason)
        return [describe(find_peak(store, name, settings)) for name in decisions]


def _why(peak: dict[str, Any]) -> str:
    return " ".join(f"{peak['status']}: {peak['reason'] or ''}".split())


def _row(peak: dict[str, Any]) -> list[str]:
    from closecall.report.phrases import label, place

    return [
        peak["id"],
        f"{label(peak['measure'])} {peak['value']:.3f}",
        f"+{peak['since_start']:.1f} s",
        f"{peak['ego_speed'] * 3.6:.0f} km/h",
        f"{peak['object_class']} {peak['object_id'][:12]} at {peak['distance']:.0f} m",
        place(peak),
    ]
