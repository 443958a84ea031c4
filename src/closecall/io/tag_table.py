"""A table of inputs, with a column for each tag."""

import json
import os
from pathlib import Path

from closecall.core.errors import ErrorCode, InputError
from closecall.core.input_names import episode_path, file_of, split_episode
from closecall.core.tags import TagRow, names_of, plain_name, plain_tag

_INPUT = ("input", "path", "file", "bag", "recording")


def _resolved(path: Path) -> Path:
    file, episode = split_episode(path)
    return episode_path(Path(os.path.realpath(file)), episode)


class TagTable:
    """A row names an input, or a folder of them, from the table's place or by its last parts."""

    def __init__(self, path: Path) -> None:
        from closecall.io.tables.cells import Cells  # a run over bags needs no Arrow

        cells, self.path = Cells.whole(path), path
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
        listed: dict[str, dict[str, str]] = {}
        for row, name in enumerate(texts[column]):
            tags = dict(plain_tag(key, texts[key][row]) for key in keys if texts[key][row])
            named = plain_name(Path(name.replace("\\", "/")).expanduser())
            if not name or listed.setdefault(named, tags) != tags:
                cause = f"{name} has other tags in an earlier row" if name else "no input is named"
                raise InputError(
                    cause,
                    "Mend the row.",
                    code=ErrorCode.INVALID_VALUE,
                    origin=f"{path}, row {cells.rows[row]}",
                )
        self.rows = [
            TagRow(name, plain_name(_resolved(path.parent / name)), json.dumps(tags))
            for name, tags in listed.items()
        ]
        self.unused = set(self.rows)
        """The rows that no input has matched so far."""
        self._named = {row.place: row for row in self.rows} | {row.name: row for row in self.rows}
        self._episodes: dict[str, list[TagRow]] = {}
        for name, each in self._named.items():
            if (file := file_of(Path(name))) != Path(name):
                self._episodes.setdefault(str(file), []).append(each)
        self._fits = False

    def of(self, path: Path) -> dict[str, str]:
        """An input's or an episode's tags. The row that is nearest to it wins."""
        tags: dict[str, str] = {}
        for name in names_of(_resolved(path)):
            if row := self._named.get(name):
                tags |= json.loads(row.tags)
                self.unused.discard(row)
                self._fits = True
        return tags

    def episodes_of(self, path: Path) -> list[TagRow]:
        """The rows that name episodes of a table. Only reading it shows whether it has them."""
        found = {row for name in names_of(_resolved(path)) for row in self._episodes.get(name, ())}
        self._fits |= bool(found)
        return sorted(found)

    def refuse_unused(self, what: str) -> None:
        """A table in which no row fits is the wrong one."""
        if not self._fits:
            raise InputError(
                f"no row names any {what}",
                "Check its column of inputs.",
                code=ErrorCode.MISMATCH,
                origin=self.path,
            )


class Tagging:
    """The tags of a run's recordings. Those in the table win over those given for all."""

    def __init__(self, common: dict[str, str], table: TagTable | None = None) -> None:
        self._common, self.table = common, table

    def of(self, path: Path) -> dict[str, str]:
        """Those of an input or an episode."""
        return self._common | (self.table.of(path) if self.table else {})

    def episodes_of(self, path: Path) -> list[TagRow]:
        """The rows that may give parts of an input other tags."""
        return self.table.episodes_of(path) if self.table else []

    def shared_by(self, path: Path) -> dict[str, str]:
        """Those that all recordings of an input are sure to get."""
        varied = {key for row in self.episodes_of(path) for key in json.loads(row.tags)}
        return {key: value for key, value in self.of(path).items() if key not in varied}
