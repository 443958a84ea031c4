"""A store that is read while it is written."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from closecall.core.errors import InputError
from closecall.store import Store

from helpers import scene_s

COUNT = "SELECT count(*) FROM recordings"


@pytest.fixture
def writer(cli):
    scene_s().to_csv("s.csv", index=False)
    cli("analyze", "s.csv", "--store", "s.db")
    with closing(sqlite3.connect("s.db", 0, isolation_level=None)) as db:
        yield db


def count(store):
    with store.transaction() as db:
        return db.execute(COUNT).fetchone()[0]


def test_a_writer_cannot_come_between_two_questions(writer):
    with Store(Path("s.db")) as store:
        assert count(store) == 1
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            writer.execute("DELETE FROM recordings")
        with pytest.raises(InputError, match="readonly"), store.transaction(write=True) as db:
            db.execute("DELETE FROM recordings")  # which would never be committed
    writer.execute("DELETE FROM recordings")


def test_a_reader_that_has_released_the_file_keeps_its_state_and_holds_up_nobody(writer):
    with Store(Path("s.db")) as store:
        store.release_file()
        writer.execute("DELETE FROM recordings")
        assert (count(store), *writer.execute(COUNT).fetchone()) == (1, 0)
