"""What every kind of input offers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from closecall.errors import InputError
from closecall.notes import Note, Notes
from closecall.scene import Scenes


@dataclass(frozen=True)
class Recording:
    """One drive of one ego."""

    path: Path
    ego: str
    """The ego's id in a table, or its topic in a bag."""
    objects: str
    """The topic of the object lists; empty for a table."""
    frames: int
    """How many to expect."""
    batches: Callable[[Notes], Iterator[Scenes]]
    zero_is_unset: bool = False
    simulated: bool = False


class Source(Protocol):
    """A bag or a table."""

    def describe(self) -> dict[str, Any]:
        """Say what the input holds."""

    def recordings(self, ego: str | None) -> list[Recording]:
        """Choose what to analyse: the usual ego, the one named, or ``all`` in turn."""

    def everything(self, ego: str | None) -> Recording:
        """One recording that holds each track once, even where there is no ego."""


@dataclass(frozen=True)
class Faults:
    """Refuses invalid input, or counts it where the user chose to skip it."""

    origin: str
    skip: bool
    notes: Notes

    def found(self, note: Note, count: int, problem: str) -> None:
        """Report ``count`` invalid items, of which ``problem`` describes the first."""
        if not self.skip:
            raise InputError(
                f"{self.origin}: {problem}. Mend the source, or skip and count such values with"
                " --set input.invalid=skip"
            )
        self.notes[note] += count
