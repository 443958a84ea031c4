"""What every kind of input offers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from closecall.core.errors import ErrorCode, InputError
from closecall.core.event import Mark
from closecall.core.frames import FrameBatch, Ints, spell_stamp
from closecall.core.notes import Note, Notes
from closecall.settings import Settings

LARGEST = 1e9
"""No position, speed or size on Earth comes near this; squares of it are still finite."""
MAX_OBJECTS = 10_000


def _no_batches(notes: Notes) -> Iterator[FrameBatch]:
    return iter(())


def _no_marks(notes: Notes) -> list[Mark]:
    return []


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
    batches: Callable[[Notes], Iterator[FrameBatch]] = _no_batches
    zero_is_unset: bool = False
    simulated: bool = False
    mends: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For ``objects`` and for ``ego``: settings to try if their velocities seem wrong."""
    facts: dict[str, Any] = field(default_factory=dict)
    """What reading it has shown so far."""
    warnings: list[str] = field(default_factory=list)
    modes: Sequence[str] = ()
    """The topics, or the column, that tell the driving mode."""
    plans: Sequence[str] = ()
    """The topic of the ego's plan, if there is one."""
    reopen: "Callable[[Settings], Source] | None" = None
    """Reads a table again under other settings, as its path may be no file."""
    digest: str = ""
    """Of all its rows. It keeps apart simulated runs that differ only in a size or an offset."""
    may_continue: bool = True
    """Other files may come before or after it. Not so for an episode, or one of many egos."""
    with_silence: Callable[[Notes], Iterator[FrameBatch]] | None = None
    """As ``batches``, with frames of the ego alone where no object list came."""
    marks: Callable[[Notes], list[Mark]] = _no_marks

    @property
    def asides(self) -> list[str]:
        """The topics that are read beside the lists and the ego."""
        return [*self.modes, *self.plans]

    def closed(self) -> "Recording":
        """Its description alone, which holds no file and no table."""
        return Recording(self.path, self.ego, self.objects, self.frames, simulated=self.simulated)


class Source(Protocol):
    """A bag or a table."""

    def describe(self) -> dict[str, Any]:
        """Say what the input holds."""

    def recordings(self, ego: str | None) -> list[Recording]:
        """Choose what to analyse: the usual ego, the one named, or ``all`` in turn."""

    def everything(self) -> list[Recording]:
        """Recordings that together hold each track once, even where there is no ego."""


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
                problem,
                "Mend the source, or skip and count such values with --set input.invalid=skip",
                code=ErrorCode.INVALID_VALUE,
                origin=self.origin,
                setting="input.invalid",
            )
        self.notes[note] += count


def check_crowd(origin: str, frame_of_row: Ints, stamps: Ints) -> None:
    """Refuse a frame with more objects than any perception gives."""
    if (
        len(frame_of_row) > MAX_OBJECTS
        and (counts := np.bincount(frame_of_row)).max() > MAX_OBJECTS
    ):
        raise InputError(
            f"the frame at {spell_stamp(stamps[counts.argmax()])} s has {counts.max():,} objects,"
            f" and closecall's limit is {MAX_OBJECTS:,}",
            "Check that these are objects and not points, and that their times are right.",
            code=ErrorCode.TOO_LARGE,
            origin=origin,
        )
