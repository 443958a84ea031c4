"""Tell bags from tables, and find both in folders."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from closecall.errors import InputError, first_line
from closecall.settings import Settings
from closecall.sources.recording import Source

BAG_FILES = (".mcap", ".db3")
TABLE_FILES = (".csv", ".csv.gz", ".parquet")
_WANTED = "Give a ROS 2 bag (its folder, .mcap or .db3) or a table (.csv, .csv.gz or .parquet)."


def _is_bag_folder(path: Path) -> bool:
    return (path / "metadata.yaml").is_file()


def _walk(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if path.is_dir():
            yield from [path] if _is_bag_folder(path) else _walk(path)
        elif path.name.lower().endswith(BAG_FILES + TABLE_FILES):
            yield path


def find_inputs(paths: Sequence[Path]) -> list[Path]:
    """Replace each folder by the bags and tables below it, and name each input once."""
    found: dict[Path, Path] = {}
    for path in paths:
        try:
            inside = list(_walk(path)) if path.is_dir() and not _is_bag_folder(path) else []
        except OSError as error:
            raise InputError(f"{error.filename}: {first_line(error)}. Check the folder.") from None
        for each in inside or [path]:
            found.setdefault(each.resolve(), each)
    return list(found.values())


def open_input(path: Path, settings: Settings) -> Source:
    """Open one bag or table."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder. Check the path.")
    if path.name == "metadata.yaml":
        path = path.parent
    if path.is_file() and path.stat().st_size == 0:
        raise InputError(f"{path}: the file is empty. {_WANTED}")
    name = path.name.lower()
    # Each reader brings a heavy library with it.
    if _is_bag_folder(path) or (path.is_file() and name.endswith(BAG_FILES)):
        from closecall.sources.bag import Bag

        return Bag(path, settings)
    if path.is_dir():
        raise InputError(f"{path}: this folder holds no bag and no table. {_WANTED}")
    if name.endswith(TABLE_FILES):
        from closecall.sources.table import Table

        return Table(path, settings)
    raise InputError(f"{path}: not a kind of file that closecall reads. {_WANTED}")
