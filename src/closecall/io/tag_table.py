"""A table of inputs, with a column for each tag."""

import os
from pathlib import Path

from closecall.core.errors import ErrorCode, InputError
from closecall.core.input_names import episode_path, split_episode
from closecall.core.tags import plain_tag
from closecall.io.tables.cells import Cells

_INPUT = ("input", "path", "file", "bag", "recording")


class TagTable:
    """A row names an input, or a folder of them, from the table's place or by its last parts."""

    def __init__(self, path: Path) -> None:
        cells, self._path = Cells.whole(path), path
        column = next((name for name in _INPUT if name in cells.names), None)
        keys = [name for name in cells.names if name and name != column]
        if column is None or not keys:
            raise InputError(
                "a table of tags needs a column named input, and one for each tag",
                f"It has {', '.join(cells.names)[:200]}.",
                code=ErrorCode.UNREADABLE,
                origin=path,
            )
        texts = {}
        for name in (column, *keys):
            labels, codes = cells.labels(name)
            texts[name] = [labels[code] for code in codes]
        self._rows: dict[Path, dict[str, str]] = {}
        for row, name in enumerate(texts[column]):
            tags = dict(plain_tag(key, texts[key][row]) for key in keys if texts[key][row])
            named = Path(name.replace("\\", "/")).expanduser()
            if not name or self._rows.setdefault(named, tags) != tags:
                cause = f"{name} has other tags in an earlier row" if name else "no input is named"
                raise InputError(
                    cause,
                    "Mend the row.",
                    code=ErrorCode.INVALID_VALUE,
                    origin=f"{path}, row {cells.rows[row]}",
                )
        self._places = {Path(os.path.realpath(path.parent / each)): each for each in self._rows}
        self._unused = set(self._rows)

    def of(self, path: Path) -> dict[str, str]:
        """An input's tags. A row for the input itself wins over one for its folder."""
        tags: dict[str, str] = {}
        file, episode = split_episode(path)
        whole = Path(os.path.realpath(file))
        for each in (*reversed(whole.parents), whole, episode_path(whole, episode)):
            endings = (Path(*each.parts[first:]) for first in range(1, len(each.parts)))
            for name in (*endings, self._places.get(each)):
                if name in self._rows:
                    tags |= self._rows[name]
                    self._unused.discard(name)
        return tags

    def refuse_unused(self, what: str) -> None:
        """A table in which no row fits is the wrong one."""
        if len(self._unused) == len(self._rows):
            raise InputError(
                f"no row names any {what}",
                "Check its column of inputs.",
                code=ErrorCode.MISMATCH,
                origin=self._path,
            )
