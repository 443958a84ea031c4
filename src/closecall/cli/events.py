"""``closecall events``."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import (
    command,
    say,
    say_basis,
    say_blocks,
    say_json,
    say_next_with,
    say_rows,
)
from closecall.core.errors import InputError
from closecall.core.notes import counted

if TYPE_CHECKING:
    from closecall.answers.records import AllEvents
    from closecall.store import Sample

MARGIN = 10  # s; the sensors may have stopped a moment before the crash


def events(
    store: options.StorePath,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    top: Annotated[
        int, typer.Option(min=0, help="How many to list of each kind but collisions.")
    ] = 10,
    confirm: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This event was real.")
    ] = None,
    rule_out: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This event was false.")
    ] = None,
    add: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="Add one that the sensors missed: its stamp in s, or +12.5 from the start.",
        ),
    ] = None,
    type_: Annotated[
        str,
        typer.Option(
            "--type",
            metavar="TYPE",
            help="For --add: rear-end, struck from behind, side, crossing, head-on or reversing.",
        ),
    ] = "",
    input_: Annotated[
        Path | None,
        typer.Option("--input", metavar="PATH", help="For --add: its recording, if several fit."),
    ] = None,
    ego: Annotated[
        str | None, typer.Option(metavar="ID", help="For --add: its ego, if several fit.")
    ] = None,
    reason: Annotated[str, typer.Option(help="Why; it is kept, and shown in the report.")] = "",
    where: options.Where = None,
    driving: options.WhichDriving = options.Driving.AUTOMATED,
    json: options.Json = False,
    decisions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take in the decisions saved in a report.")
    ] = None,
    related: Annotated[
        bool,
        typer.Option(
            "--related",
            help="Decide the same for that object's conflicts, peaks and tight moments within 3 s.",
        ),
    ] = False,
    verbose: options.Verbose = False,
) -> None:
    """List the collisions, conflicts and takeovers, and say which were real."""
    from closecall.answers.decisions import read_decisions, take_in
    from closecall.answers.events import all_events
    from closecall.store import Speeds, Store, read_sample
    from closecall.store.collisions import decide_collision

    given = options.decisions(
        confirm, rule_out, reason, "--confirm, --rule-out and --add", bool(add)
    )
    if related and not given:
        raise InputError("--related widens a decision. Give it with --rule-out ID or --confirm ID.")
    if not add and (type_ or input_ or ego):
        raise InputError("--type, --input and --ego describe a collision to add. Give --add TIME.")
    speeds, measure, added = Speeds.parse(speed), options.DEFAULT_MEASURE.value, None
    wanted = read_decisions(decisions) if decisions else {}
    wanted |= {name: each._replace(related=related) for name, each in given.items()}
    if add:
        with Store(store) as opened:
            everything = options.selection(settings, where, options.Driving.ALL)
            added = _locate(
                store, read_sample(opened, measure, everything), add, type_, input_, ego
            )
    taken = take_in(store, settings or [], wanted, origin=decisions) if wanted else None
    if added:
        with Store(store, write=True) as opened:
            decide_collision(opened, *added, True, reason)

    with Store(store) as opened, opened.transaction():
        sample = read_sample(opened, measure, options.selection(settings, where, driving), speeds)
        answer = all_events(opened, sample)
    if json:
        say_json(answer)
        return
    if taken:
        old, along = len(wanted) - taken.new, counted(taken.related, "related event")
        said = f"The store took in {counted(taken.new, 'decision')}."
        said += f" It held the other {old:,} already." * bool(old)
        say(said + f" It decided the same for {along}." * bool(taken.related))
    _show(answer, sample, top, verbose)
    asked = options.repeat(settings, where, driving, speed)
    steps = [
        (command("report", store, *asked), "replay them, and mark them as real or false"),
        (command("rate", store, *asked), "the distance between collisions"),
    ]
    for each in [e for e in answer["still_counting"] if e["kind"] != "collision"][:1]:
        widen = "--rule-out", each["related_to"], "--related", "--reason", "WHY"
        steps.insert(0, (command("events", store, *asked, *widen), "if the object was not there"))
    say_next_with(store, bool(sample.recordings), *steps)


def _show(answer: "AllEvents", sample: "Sample", top: int, verbose: bool) -> None:
    from closecall.present import collision_words, conflict_words
    from closecall.present.phrases import driven, label, other, place

    def of(*kinds: str) -> list[dict[str, Any]]:
        return [each for each in answer["events"] if each["kind"] in kinds]

    def table(
        title: str,
        header: list[str],
        row: Callable[[dict[str, Any]], list[str]],
        every: list[dict[str, Any]],
        most: int | None = top,
    ) -> None:
        if listed := every[:most]:
            say(f"\n{title}")
            why = ["", *(_why(each, verbose) for each in listed)]
            say_rows([["Id", *header], *([each["id"], *row(each)] for each in listed)], why)
            if len(every) > len(listed):
                say(f"  and {len(every) - len(listed):,} more; see --top.")

    amounts = {name: getattr(sample, name) for name in ("km", "hours", "simulated")}
    within = driven(amounts | {"speed": str(sample.speeds)})
    say(collision_words.sentence(answer["collision_counts"], within))
    if sample.recordings:
        say(conflict_words.sentence(answer["conflicts"]))
    if answer["takeovers"]:
        say(collision_words.takeovers(answer["takeovers"]))
    say_basis(answer["driving"])
    say_blocks(filter(None, [conflict_words.still_counting(answer["still_counting"])]))
    contact = collision_words.HEADER, collision_words.row
    table("Collisions", *contact, of("collision", "suspected"), None)
    table("In driving of the other mode", *contact, answer["other_driving"], None)
    tightest = sorted(of("takeover"), key=lambda e: (not e["margin"] < 1e9, e["margin"]))
    header = ["Ego", "Margin", "At", "Recording"]
    table("Takeovers", header, lambda each: collision_words.takeover_row(each)[1:], tightest)
    if verbose:
        table("The closest conflicts", conflict_words.HEADER, conflict_words.row, of("conflict"))
    else:
        table(
            "The closest conflicts", conflict_words.BRIEF, conflict_words.brief_row, of("conflict")
        )

    def when(each: dict[str, Any]) -> list[str]:
        return [f"{each['ego_speed'] * 3.6:.0f} km/h", f"{each['since_start']:+.1f} s", place(each)]

    def left(each: dict[str, Any]) -> list[str]:
        kind = f"peak of {label(each['measure'])}" if each["measure"] else each["kind"]
        kind = kind.replace("demand", "tight moment")
        return [kind, other(each), each["related_to"], f"{each['since_start']:+.1f} s", place(each)]

    header = ["Kind", "With", "Called false", "At", "Recording"]
    table("Related events that still count", header, left, answer["still_counting"])
    table("Marks", ["Ego", "At", "Recording"], when, of("mark"), None)
    if verbose:
        table("Ruled out", *contact, answer["ruled_out"])
        table("False on review", ["Ego", "At", "Recording"], when, answer["dismissed"])


def _why(event: dict[str, Any], verbose: bool) -> str:
    said = event.get("note") or (event.get("reason") if verbose or event.get("decided") else "")
    return "by review: " * bool(event.get("decided")) + " ".join((said or "").split())


def _locate(
    path: Path, sample: "Sample", time: str, type_: str, input_: Path | None, ego: str | None
) -> tuple[dict[str, Any], tuple[int, str, str]]:
    from closecall.core.frames import SECOND, spell_stamp
    from closecall.detectors.collisions import TYPES
    from closecall.store.write import is_from

    spelt = {name.replace("-", " "): name for name in TYPES}
    if not (kind := spelt.get(" ".join(type_.lower().replace("_", " ").replace("-", " ").split()))):
        raise InputError(f"--add needs a --type, one of: {', '.join(TYPES)}.")
    try:
        seconds = float(time.strip().removesuffix("s").replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not abs(seconds) < 9e9:
        raise InputError(f"--add cannot be {time}. Give a stamp in s, or +12.5 from the start.")

    def stamp(recording: dict[str, Any]) -> int:
        return round(seconds * SECOND) + int(recording["first_stamp"]) * time.strip().startswith(
            "+"
        )

    named = [
        each
        for each in sample.recordings
        if not input_ or is_from(each, input_) or str(input_) == Path(each["path"]).name
        if ego in (None, each["ego"])
    ]
    fitting = [
        each
        for each in named
        if each["first_stamp"] <= stamp(each) <= each["last_stamp"] + MARGIN * SECOND
    ]
    if len(fitting) != 1:
        listed = "".join(
            f"\n  --input {each['path']} --ego {each['ego']}    # stamps"
            f" {spell_stamp(each['first_stamp'])} to {spell_stamp(each['last_stamp'])}"
            for each in (fitting or named or sample.recordings)[:10]
        )
        cause = "several recordings hold" if fitting else "no such recording holds"
        raise InputError(f"{path}: {cause} the time {time}. Choose one, and a time in it:{listed}")
    return fitting[0], (stamp(fitting[0]), "", kind)
