"""An event of any kind in the explorer's words."""

from typing import NamedTuple

from closecall.answers.explorer import Entry
from closecall.answers.records import Part
from closecall.core.numbers import at_least
from closecall.present import collision_words, conflict_words, phrases, rate_words, words
from closecall.present.perception_words import episode_row
from closecall.present.phrases import label, seconds, value_of

NAMES = {
    "collision": "collisions", "takeover": "takeovers", "mark": "marks", "conflict": "conflicts",
    "tight moment": "tight moments", "peak": "peaks", "uncounted peak": "peaks that do not count",
    "ruled out": "contacts that were ruled out", "perception error": "perception errors",
}  # fmt: skip


class Row(NamedTuple):
    """They follow the id in ``COLUMNS`` of explorer.js."""

    kind: str
    type: str
    status: str
    other: str
    size: str
    about: str
    counts: bool
    reviewable: bool = True


def describe(entry: Entry) -> Row:
    """Its cells, and a few sentences for its replay."""
    event, kind = entry.event, entry.kind
    other = phrases.other(event) if event.get("object_id") else "-"
    if kind in ("collision", "ruled out"):
        return _contact(event, kind)
    if kind in ("peak", "uncounted peak"):
        about = f"It is {event['status']}: {event['reason']}." if event["reason"] else ""
        if lean := words.lean(event):
            about += f" Without it, the tail's bound is: {lean}."
        size = f"{label(event['measure'])} {value_of(event, 3)}"
        return Row("peak", "-", event["status"], other, size, about, kind == "peak")
    if kind == "tight moment":
        counts, size = event["reason"] is None, rate_words.moment(event)
        about = f"It was excluded on review: {event['reason']}"
        if counts:
            about = f"Without it, the bound is {at_least(event['lower_without'])} km. A decision"
            about += " on it covers all tight moments and responses of that object within 2 s."
        return Row(
            kind, event["type"], "counted" if counts else "excluded", other, size, about, counts
        )
    if kind == "mark":
        return Row(kind, "-", "-", other, "-", event["note"] or "It has no note.", True, False)
    if kind == "perception error":
        what, lasting, _, _, impact, _ = episode_row(event)
        about = f"It lasted {lasting} at a gap of {event['gap']:.1f} m, where RSS asks for"
        about += f" {event['rss_distance']:.1f} m."
        status = "severe" if event["severe_frames"] else "relevant"
        return Row(
            kind, what, status, other, f"possible {impact.split(',')[0]}", about, True, False
        )
    counts = event["counts"]
    status = "false" if not counts else "real" if event["decided"] else "counted"
    about = f"On review, {event['decided'][:10]}: {event['reason']}" if event["decided"] else ""
    if kind == "takeover":
        return Row(kind, "-", status, other, f"margin {seconds(event['margin'])}", about, counts)
    cells = zip(conflict_words.HEADER[2:6], conflict_words.row(event)[2:6], strict=True)
    worst = ", ".join(f"{name} {cell}" for name, cell in cells if cell != "-")
    about = f"At worst: {worst}. {about}"
    return Row(kind, event["type"], status, other, conflict_words.closest(event), about, counts)


def _contact(event: Part, kind: str) -> Row:
    status, type_, other, impact, blame, *_ = collision_words.row(event)
    said = [f"Found as {found['status']}: {found['reason']}."] if (found := event["found"]) else []
    said.append(f"Ego to blame: {blame}.")
    if event["decided"]:
        how = event["status"] if found else "added"
        said.append(f"{how.capitalize()} on review, {event['decided'][:10]}: {event['reason']}")
    if elsewhere := event.get("other_driving"):
        said.append("It lies in driving of the other mode, which --driving all takes in.")
    counts = kind == "collision" and not elsewhere
    name = "collision" if kind == "collision" else "apparent contact"
    return Row(
        name, type_, status, other, f"impact {impact}" * bool(found) or "-", " ".join(said), counts
    )
