"""``closecall peaks``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import say, say_basis, say_json, say_rows
from closecall.support.errors import InputError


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
) -> None:
    """List the worst peaks, or exclude or restore some with a reason."""
    from closecall.answers import peaks as listed
    from closecall.answers.evt import TailFits
    from closecall.evt import Question
    from closecall.report import collision_words, words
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
            say_rows([_row(each, f"{each['status']}: {each['reason']}") for each in decided])
        return

    with Store(store) as opened:
        sample = read_sample(
            opened, measure.value, options.selection(settings, where, driving), Speeds.parse(speed)
        )
    fits = TailFits.of_sample(sample, Question())
    counted = [described for _, described in listed.worst(sample, fits, top)]
    left_out = [described for _, described in listed.left_out(sample, top)]
    if json:
        say_json({"peaks": counted, "left_out": left_out, "driving": fits.facts["driving"]})
        return
    answer = fits.answer()
    say(collision_words.sentence(fits.facts["collision_counts"]))
    say(f"{words.basis(answer)}\n{words.headline(answer)}")
    say_basis(fits.facts["driving"])
    header = ["Id", "Peak", "At", "Ego", "Cause"]
    if counted:
        say("\nThe worst that count")
        rows = [_row(each, words.lean(each)) for each in counted]
        say_rows([[*header, "Bound without it", "Recording"], *rows])
    if left_out:
        say("\nThe worst that do not: " + "; ".join(words.review(answer)))
        rows = [_row(each, f"{each['status']}: {each['reason'] or ''}") for each in left_out]
        say_rows([[*header, "Why", "Recording"], *rows])
    say(f'\nTo review: closecall peaks {store} --exclude ID --reason "..." (or --restore ID)')


def _decide(
    path: Path, settings: list[str], decisions: dict[str, bool], reason: str
) -> list[dict[str, Any]]:
    from closecall.answers.peaks import describe
    from closecall.store import Store, decide, find_peak

    with Store(path) as store:
        found = {name: find_peak(store, name, settings) for name in decisions}
    reason = reason.strip().encode(errors="backslashreplace").decode()
    with Store(path, write=True) as store:
        for name, peak in found.items():
            decide(store, peak.key, decisions[name], reason)
        return [describe(find_peak(store, name, settings)) for name in decisions]


def _row(peak: dict[str, Any], remark: str) -> list[str]:
    from closecall.report.phrases import label, place

    return [
        peak["id"],
        f"{label(peak['measure'])} {peak['value']:.3f}",
        f"+{peak['since_start']:.1f} s",
        f"{peak['ego_speed'] * 3.6:.0f} km/h",
        f"{peak['object_class']} {peak['object_id'][:12]} at {peak['distance']:.0f} m",
        " ".join(remark.split()),
        place(peak),
    ]
