"""What is missing from the driving that an answer is about, and the way out."""

from collections import Counter
from collections.abc import Sequence

from closecall.answers.records import MissingRecord
from closecall.core.notes import counted
from closecall.store import Dataset
from closecall.store.edits import read_tags
from closecall.store.missing import INPUT, ROW, UNTAGGED, Missing

LISTED = 3
_WORDS = {
    INPUT: ("input", "that closecall refused or never reached", "analyse each input again"),
    ROW: (
        "row",
        "of a table of tags that matched nothing",
        "correct each row and give the table again",
    ),
    UNTAGGED: ("recording", "with a collision but without the tag", "tag each recording"),
}


def missing_record(item: Missing) -> MissingRecord:
    """As JSON gives it."""
    reason, decided = item.accepted or (None, None)
    return MissingRecord(
        id=item.id, kind=item.kind, name=item.name, cause=item.cause, tags=item.tags,
        reason=reason, decided=decided,
    )  # fmt: skip


def missing_summary(items: Sequence[MissingRecord]) -> str:
    """How many there are of each kind."""
    kinds = Counter(each["kind"] for each in items)
    return " and ".join(
        f"{counted(kinds[kind], noun)} {rest}"
        for kind, (noun, rest, _) in _WORDS.items()
        if kinds[kind]
    )


def missing_warning(items: Sequence[MissingRecord]) -> str:
    """Name the first few, and say what to do."""
    named = "; ".join(f"{each['name']} ({each['cause']})" for each in items[:LISTED])
    more = f"; and {len(items) - LISTED:,} more" * (len(items) > LISTED)
    ways = ", ".join(dict.fromkeys(_WORDS[each["kind"]][2] for each in items))
    return (
        f"Missing: {named}{more}. A collision may be left out, so no claim is shown until you"
        f" {ways}, or accept the loss with `closecall recordings STORE --accept"
        f" {items[0]['id']} --reason WHY`."
    )


def missing_by_any_tag(data: Dataset) -> list[Missing]:
    """All that a question about this driving may lack, whichever tag it goes by."""
    with data.reading() as db:
        keys = {key for tags in read_tags(db).values() for key in tags}
    every = *data.ledger.missing, *data.untagged(keys, chosen_too=True)
    return list({each.id: each for each in every}.values())
