"""Tell bags from tables, and find both in folders."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from closecall.core.errors import ErrorCode, InputError, first_line
from closecall.core.input_names import split_episode
from closecall.io.file_names import (
    BAG_FILES,
    METADATA,
    NAMED_TABLES,
    TABLE_FILES,
    XML_FILES,
    bag_files,
    companion_of,
    is_bag_folder,
    is_trace,
)
from closecall.io.recording import Source
from closecall.settings import Settings

_WANTED = (
    "Give a bag (its folder, .mcap, .db3 or .bag), a table (.csv, .tsv, .txt, .parquet, .xlsx or"
    " .ods), SUMO's floating car data (.xml) or an OSI trace (.osi or .mcap)."
)
_ABOUT_TABLES = ("_tracksmeta.csv", "_recordingmeta.csv")


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    if folder.resolve() in seen:  # a link that leads back up
        return
    seen.add(folder.resolve())
    try:
        if is_bag_folder(folder):
            yield folder
            return
        inside, bags = sorted(folder.iterdir()), set(bag_files(folder))
    except OSError:
        yield folder  # to be refused on its own, so that the others are kept
        return
    joined = set(map(companion_of, inside))
    for path in (each for each in inside if not (each.name.startswith(".") or each in joined)):
        name = path.name.lower()
        if path.is_dir():
            yield from _walk(path, seen)
        elif (
            path in bags
            or is_trace(path)
            or (name.endswith(TABLE_FILES) and not name.endswith(_ABOUT_TABLES))
        ):
            yield path


def find_inputs(paths: Sequence[Path]) -> list[Path]:
    """Replace each folder by the bags and tables below it, and name each input once."""
    found: dict[Path, Path] = {}
    for path in paths:
        for each in (list(_walk(path, set())) if path.is_dir() else []) or [path]:
            found.setdefault(each.resolve(), each)
    return list(found.values())


def open_input(path: Path, settings: Settings, data: Any = None) -> Source:
    """Open one bag or table, or an episode of a table. ``data`` is a table that has no file."""
    try:
        return _open(path, settings) if data is None else _open_table(path, settings, data)
    except OSError as error:
        raise InputError(
            first_line(error),
            "Check the path and permissions.",
            code=ErrorCode.UNREADABLE,
            origin=error.filename or path,
        ) from None


def is_bag(path: Path) -> bool:
    """Whether it is read as a bag, and not as a table."""
    named = path.is_file() and path.name.lower().endswith(BAG_FILES)
    return is_bag_folder(path) or (named and not is_trace(path))


def _open_table(path: Path, settings: Settings, data: Any = None) -> Source:
    from closecall.io.tables.episodes import open_table

    return open_table(path, settings, data)


def _open(named: Path, settings: Settings) -> Source:
    path, episode = split_episode(named)
    if not path.exists():
        raise InputError(
            "no such file or folder", "Check the path.", code=ErrorCode.NOT_FOUND, origin=path
        )
    if path.name == METADATA:
        path = path.parent
    if path.is_file() and path.stat().st_size == 0:
        raise InputError("the file is empty", _WANTED, code=ErrorCode.UNREADABLE, origin=path)
    name = path.name.lower()
    # Each reader brings a heavy library with it.
    if episode and (is_bag(path) or path.is_dir()):
        raise InputError(
            "only a table has episodes",
            f"Give {path} alone.",
            code=ErrorCode.INVALID_SETTING,
            origin=named,
        )
    if is_bag(path):
        from closecall.io.bag import Bag

        return Bag(path, settings)
    if path.is_dir():
        raise InputError(
            "this folder holds no bag and no table", _WANTED, code=ErrorCode.NOT_FOUND, origin=path
        )
    if name.endswith((*NAMED_TABLES, *XML_FILES)) or is_trace(path):
        return _open_table(named, settings)
    raise InputError(
        "not a kind of file that closecall reads", _WANTED, code=ErrorCode.UNREADABLE, origin=path
    )
