"""The chain from two recordings to their perception errors."""

from collections.abc import Callable, Iterator
from pathlib import Path

from closecall.core.errors import ErrorCode, InputError, Option
from closecall.core.frames import Tracked
from closecall.core.notes import Notes
from closecall.io import Recording, find_inputs, open_input
from closecall.io.file_names import BAG_FILES, TABLE_FILES
from closecall.perception.compare import Comparer, Comparison
from closecall.settings import Settings, amend
from closecall.tracking import PassTracker, Segment


def pair_inputs(truth: Path, perceived: Path) -> tuple[list[tuple[Path, Path]], list[Path]]:
    """Pair the inputs of two folders by name, and list those left over."""
    roots = truth, perceived
    found = [find_inputs([root]) for root in roots]
    if len(found[0]) == len(found[1]) == 1:
        return [(found[0][0], found[1][0])], []
    true, seen = (_by_name(root, paths) for root, paths in zip(roots, found, strict=True))
    if not true.keys() & seen.keys():
        raise InputError(
            "no input in one has the name of one in the other",
            "Give two bags or tables, or two folders in which partners have the same name.",
            code=ErrorCode.MISMATCH,
            origin=f"{truth} and {perceived}",
        )
    alone = [path for name, path in (true | seen).items() if (name in true) != (name in seen)]
    return [(path, seen[name]) for name, path in true.items() if name in seen], alone


def _by_name(root: Path, paths: list[Path]) -> dict[str, Path]:
    named: dict[str, Path] = {}
    for path in paths:
        name = str(path.relative_to(root)) if path != root else path.name
        endings = [end for end in (*TABLE_FILES, *BAG_FILES) if name.lower().endswith(end)]
        name = name[: len(name) - max(map(len, endings), default=0)]
        if named.setdefault(name, path) != path:
            raise InputError(
                f"has the same name as {named[name]}",
                "Move one of them away.",
                code=ErrorCode.AMBIGUOUS,
                origin=path,
            )
    return named


def open_pair(
    truth: Path, perceived: Path, settings: Settings, ego: str | None = None
) -> tuple[Recording, Recording]:
    """Open the two inputs. Each needs an ego: in a table, only its rows show an empty list."""
    topic = settings.perception.truth
    try:
        true = open_input(truth, amend(settings, [f"input.objects={topic}"])).recordings(ego)
    except InputError as error:
        if error.setting != "input.objects":
            raise
        remedy = [
            Option("--truth-objects", each.value) if isinstance(each, Option) else each
            for each in error.remedy
        ]
        raise InputError(
            error.problem, *remedy, code=error.code, origin=error.origin, setting="perception.truth"
        ) from None
    seen = open_input(perceived, settings).recordings(ego)
    for path, found in ((truth, true), (perceived, seen)):
        if len(found) > 1:
            raise InputError(
                f"it has {len(found):,} episodes, and one is compared at a time",
                f"Name it, as in '{found[0].path}'.",
                code=ErrorCode.AMBIGUOUS,
                origin=path,
            )
    return true[0], seen[0]


def compare(
    truth: Recording,
    perceived: Recording,
    settings: Settings,
    advance: Callable[[int], None] | None = None,
) -> Comparison:
    """Run both through, holding only moments of each. ``advance`` hears of the true frames."""
    notes = Notes()

    def frames(recording: Recording) -> Iterator[tuple[Tracked, Segment]]:
        return PassTracker(settings, notes, recording.zero_is_unset).feed(recording.batches(notes))

    comparer = Comparer(settings, notes)
    streams = {True: frames(truth), False: frames(perceived)}
    while streams:
        true = comparer.truth_is_behind if len(streams) == 2 else next(iter(streams))
        if step := next(streams[true], None):
            comparer.add(*step, true)
            if advance and true:
                advance(len(step[0].scenes))
        else:
            del streams[true]
    comparer.end()
    if problem := comparer.problem():
        raise InputError(
            problem, "", code=ErrorCode.MISMATCH, origin=f"{truth.path} and {perceived.path}"
        )
    return comparer.result()
