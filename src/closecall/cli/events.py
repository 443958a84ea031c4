"""``closecall events``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import say, say_basis, say_json, say_rows
from closecall.support.errors import InputError

if TYPE_CHECKING:
    from closecall.store import Sample

MARGIN = 10  # s; the sensors may have stopped a moment before the crash


def events(
    store: options.StorePath,
    settings: options.WhichSettings = None,
    speed: options.Speed = "",
    top: Annotated[
        int, typer.Option(min=0, help="How many to list of the conflicts, and of those ruled out.")
    ] = 10,
    confirm: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This was a collision.")
    ] = None,
    rule_out: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This was no collision.")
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
) -> None:
    """List collisions, conflicts and takeovers, or confirm, rule out or add a collision."""
    from closecall.answers import collisions, conflicts
    from closecall.answers.marks import marks
    from closecall.report import conflict_words
    from closecall.report.collision_words import sentence, takeover_row, takeovers
    from closecall.report.phrases import place
    from closecall.store import Speeds, Store, read_sample

    decisions = dict.fromkeys(confirm or [], True) | dict.fromkeys(rule_out or [], False)
    if bool(decisions or add) != bool(reason.strip()):
        raise InputError(
            '--confirm, --rule-out and --add go with a reason, as in --reason "on the video".'
        )
    if set(confirm or []) & set(rule_out or []):
        raise InputError("a collision cannot be both confirmed and ruled out. Choose one.")
    if not add and (type_ or input_ or ego):
        raise InputError("--type, --input and --ego describe a collision to add. Give --add TIME.")
    speeds = Speeds.parse(speed)
    if decisions or add:
        with Store(store) as opened:
            sample = read_sample(
                opened,
                options.DEFAULT_MEASURE.value,
                options.selection(settings, where, options.Driving.ALL),
            )
        wanted = [(*_find(store, sample, name), counts) for name, counts in decisions.items()]
        if add:
            wanted.append((*_locate(store, sample, add, type_, input_, ego), True))
        _decide(store, wanted, reason)

    with Store(store) as opened:
        sample = read_sample(
            opened,
            options.DEFAULT_MEASURE.value,
            options.selection(settings, where, driving),
            speeds,
        )
        closest, summary = conflicts.conflicts(opened, sample)
        marked = marks(opened, sample)
    answer = collisions.events(sample)
    if json:
        answer["events"] += marked
        say_json(conflicts.with_conflicts(answer, closest, summary))
        return
    say(sentence(answer["collision_counts"]))
    say_basis(answer["driving"])
    taken = [each for each in answer["events"] if each["kind"] == "takeover"]
    _show("", [each for each in answer["events"] if each["kind"] != "takeover"])
    _show("In driving of the other mode\n", answer["other_driving"])
    if answer["takeovers"] or taken:
        say("\n" + (takeovers(answer["takeovers"]) if answer["takeovers"] else "Takeovers"))
        say_rows(
            [["Id", "Ego", "Margin", "At", "Recording"]] * bool(taken)
            + list(map(takeover_row, taken))
        )
    say("\n" + conflict_words.sentence(summary))
    if listed := list(map(conflicts.describe, closest[:top])):
        say_rows(
            [["Id", *conflict_words.HEADER], *([e["id"], *conflict_words.row(e)] for e in listed)]
        )
        if len(closest) > top:
            say(f"  These are the closest {top}; see --top.")
    if marked:
        say("\nMarks")
        notes = ["", *(" ".join(each["note"].split()) for each in marked)]
        rows = [
            [e["id"], f"{e['ego_speed'] * 3.6:.0f} km/h", f"{e['since_start']:+.1f} s", place(e)]
            for e in marked
        ]
        say_rows([["Id", "Ego", "At", "Recording"], *rows], notes)
    ruled_out = answer["ruled_out"]
    more = f" ({top} of {len(ruled_out):,}; see --top)" * (len(ruled_out) > top)
    _show(f"Ruled out{more}\n", ruled_out[:top])
    say(f'\nTo review: closecall events {store} --confirm ID --reason "..." (or --rule-out ID)')
    say(f"To see them: closecall report {store}")


def _show(title: str, described: list[dict[str, Any]]) -> None:
    from closecall.report.collision_words import HEADER, row

    if described:
        say(f"\n{title}".rstrip("\n"))
        why = (
            "by review: " * bool(e["decided"]) + " ".join(e["reason"].split()) for e in described
        )
        say_rows([["Id", *HEADER], *([each["id"], *row(each)] for each in described)], ["", *why])


def _decide(path: Path, wanted: list[tuple[Any, ...]], reason: str) -> None:
    from closecall.store import Store
    from closecall.store.collisions import decide_collision

    reason = reason.strip().encode(errors="backslashreplace").decode()
    with Store(path, write=True) as store:
        for recording, about, counts in wanted:
            decide_collision(store, recording, about, counts, reason)


def _find(path: Path, sample: "Sample", name: str) -> tuple[dict[str, Any], tuple[int, str, str]]:
    for each in (*sample.collisions.counted, *sample.collisions.ruled_out):
        if each.id == name.strip().lower():
            return each.recording, (each.found.stamp, each.found.object_id, each.found.type)
    raise InputError(
        f"{path}: holds no collision {name}. Copy an id from `closecall events {path}`."
    )


def _locate(
    path: Path, sample: "Sample", time: str, type_: str, input_: Path | None, ego: str | None
) -> tuple[dict[str, Any], tuple[int, str, str]]:
    from closecall.events.collisions import TYPES
    from closecall.scene import SECOND, spell_stamp
    from closecall.store.write import spell_path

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
        if not input_
        or spell_path(input_) == each["path"]
        or str(input_) == Path(each["path"]).name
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
