"""rosbag2's SQLite files, which are never written to and leave nothing beside them."""

import shutil
import sqlite3
import tempfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from closecall.io.storage.part import (
    Definition,
    Key,
    Offered,
    Survey,
    Topic,
    keep_wanted,
    survey_by_reading,
)

MAGIC = b"SQLite format 3\0"


class SqlitePart:
    """One .db3 file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as file:
            header = file.read(32)
        page, pages = int.from_bytes(header[16:18], "big"), int.from_bytes(header[28:32], "big")
        self._short = path.stat().st_size < (65536 if page == 1 else page) * pages
        logs = (path.with_name(path.name + suffix) for suffix in ("-wal", "-journal"))
        self._logs = [log for log in logs if log.is_file() and log.stat().st_size]

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with ExitStack() as stack:
            uri = f"{self._path.absolute().as_uri()}?immutable=1"
            if self._logs:
                # After a power loss the last messages are in the log, and replaying it writes.
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
                for file in (self._path, *self._logs):
                    shutil.copyfile(file, folder / file.name)
                uri = (folder / self._path.name).as_uri()
            db = stack.enter_context(closing(sqlite3.connect(uri, uri=True)))
            db.execute("PRAGMA writable_schema = ON")  # opens a file shorter than its header says
            yield db

    def _topics(self, db: sqlite3.Connection) -> dict[int, Topic]:
        texts = {}
        with suppress(sqlite3.DatabaseError):  # older bags have no such table
            rows = db.execute(
                "SELECT topic_type, encoded_message_definition, encoding FROM message_definitions"
            )
            texts = {name: (str(text), "idl" in kind) for name, text, kind in rows}
        topics = {
            key: Topic(name, kind, 0, Definition(*texts.get(kind, ("", False)), encoding))
            for key, name, kind, encoding in db.execute(
                "SELECT id, name, type, serialization_format FROM topics ORDER BY id"
            )
        }
        with suppress(sqlite3.DatabaseError):  # nor this column
            for key, profiles in db.execute("SELECT id, offered_qos_profiles FROM topics"):
                topics[key].offered = Offered.of(profiles)
        return topics

    def _counts(self, db: sqlite3.Connection) -> list[tuple[int, int, int, int]] | None:
        """By topic: the messages, and the first and last arrival. None if it is damaged."""
        if self._short and not self._logs:
            return None
        try:
            query = "SELECT topic_id, count(*), min(timestamp), max(timestamp) FROM messages"
            return db.execute(f"{query} GROUP BY topic_id").fetchall()
        except sqlite3.DatabaseError:
            return None

    def survey(self) -> Survey:
        """Count the messages that can be read."""
        with self._opened() as db:
            topics, counts = self._topics(db), self._counts(db)
            if counts is None:
                return survey_by_reading(self._salvage(db, topics), True)
        for key, count, _, _ in counts:
            topics[key].messages = count
        first, last = (
            end((row[i] for row in counts), default=0) for end, i in ((min, 2), (max, 3))
        )
        return Survey(list(topics.values()), first, last, bool(self._logs))

    def messages(self, wanted: Collection[Key]) -> Iterator[tuple[Key, int, bytes]]:
        """Yield the topic, the time of arrival and the bytes."""
        with self._opened() as db:
            topics = self._topics(db)
            if self._counts(db) is None:
                yield from keep_wanted(self._salvage(db, topics), wanted)
                return
            keys = {
                key: (t.name, t.type) for key, t in topics.items() if (t.name, t.type) in wanted
            }
            rows = db.execute(
                "SELECT topic_id, timestamp, data FROM messages"
                f" WHERE topic_id IN ({', '.join('?' * len(keys))}) ORDER BY timestamp, id",
                list(keys),
            )
            yield from ((keys[key], arrival, data) for key, arrival, data in rows)

    def _salvage(
        self, db: sqlite3.Connection, topics: dict[int, Topic]
    ) -> Iterator[tuple[Topic, int, bytes]]:
        """Read rows up to the damage, less the last: SQLite fills a cut page with zeros."""
        held, last = None, 0
        with suppress(sqlite3.DatabaseError):
            query = "SELECT id, topic_id, timestamp, data FROM messages ORDER BY id"
            for row, key, arrival, data in db.execute(query):
                if row <= last or key not in topics or not isinstance(data, bytes):
                    return
                if held:
                    yield held
                held, last = (topics[key], arrival, data), row
