"""What the names of files say about them."""

import re
from pathlib import Path

METADATA = "metadata.yaml"
BAG_FILES = (".mcap", ".db3", ".bag", ".bag.active", ".mcap.zstd", ".db3.zstd")
TABLE_FILES = (".csv", ".csv.gz", ".tsv", ".tsv.gz", ".parquet")


def split_name(file: Path) -> tuple[str, int]:
    """The stem and the number of a split bag's file; -1 if it has no number."""
    stem = re.sub(r"(?i)\.(mcap|db3|bag)(\.zstd|\.active)?$", "", file.name)
    match = re.fullmatch(r"(.*)_(0|[1-9]\d{0,4})", stem)
    return (match[1], int(match[2])) if match else (stem, -1)


def bag_files(folder: Path) -> list[Path]:
    """A folder's storage files in order. Of one that is also there packed, the unpacked."""
    files = {
        file
        for file in folder.iterdir()
        if file.name.lower().endswith(BAG_FILES) and file.is_file() and file.name[0] != "."
    }
    files -= {file.with_name(file.name + ".zstd") for file in files}
    return sorted(files, key=lambda file: (split_name(file), file.name))


def is_bag_folder(folder: Path) -> bool:
    """Whether a folder is one bag, even if it has lost its metadata."""
    if not folder.is_dir():
        return False
    files = bag_files(folder)
    if (folder / METADATA).is_file():
        with (folder / METADATA).open("rb") as file:
            start = file.read(4096)
        # Other tools write a file of this name too; a power loss leaves it empty.
        if b"rosbag2_bagfile_information" in start.replace(b"\0", b"") or (
            files and not start.strip(b"\0")
        ):
            return True
    names = [split_name(file) for file in files]
    if len({stem for stem, _ in names}) != 1 or len(set(names)) < len(names):
        return False
    others = (each for each in folder.iterdir() if each.name[0] != ".")
    if any(each.is_dir() or each.name.lower().endswith(TABLE_FILES) for each in others):
        return False
    stem, first = names[0]
    return first == 0 or (first > 0 and stem == folder.resolve().name)
