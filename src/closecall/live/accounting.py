"""Account for every object list: it is recorded, or counted under the reason why it is not."""

from collections import deque
from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

from closecall.core.notes import Note, Notes
from closecall.serialization.journal import Entry
from closecall.serialization.threats import Report, State

_SKIPPED = {State.NO_EGO: Note.NO_EGO, State.STALE: Note.OUT_OF_ORDER}
_FAULTS = {note.name.lower(): note for note in (Note.NO_TRANSFORM, Note.SEVERAL_SENDERS)}
_COUNTED_HERE = {*_SKIPPED.values(), *_FAULTS.values(), Note.INVALID_MESSAGE, Note.DROPPED}
_TAKEN_OVER = {note.name.lower(): note for note in {*Note} - _COUNTED_HERE - {Note.REPEATED_FRAME}}
LOST = (
    *sorted(_COUNTED_HERE, key=list(Note).index),
    *(Note.THREAT_DOWN, Note.RECORDER_DOWN, Note.PAUSED),
)
"""With the frames that are recorded or repeated, these add up to all object lists."""


class Position(NamedTuple):
    """How far a recorder has come. The store keeps it with the results, for the next recorder."""

    source: str = ""
    number: int = 0
    lists: int = 0
    dropped: int = 0
    notes: Mapping[str, int] = {}
    """These four are the source's own counts."""
    stamp: int = 0
    """Of the last frame that was assessed."""
    skipped: int = 0
    """Lists since then."""
    period: int = 0
    """Nanoseconds between lists; 0 if that is not known."""
    interrupted: bool = False
    """The source has changed since that frame."""


class ListAccount:
    """Follows the counts of one threat node after the other."""

    def __init__(self, position: Position, resumed: bool) -> None:
        self.position, self._resumed = position, resumed
        self._periods: deque[int] = deque(maxlen=101)

    def has(self, entry: Entry) -> bool:
        """Whether an entry has been accounted for."""
        return entry.source == self.position.source and entry.number <= self.position.number

    def add(self, entry: Entry, report: Report, notes: Notes) -> None:
        """Add to ``notes`` all that has happened since the entry before."""
        last, first = self.position, not self.position.source
        if entry.source != last.source:
            notes[Note.RESTART] += not first
            last = last._replace(lists=0, dropped=0, notes={}, interrupted=True)
        elif self._resumed:
            notes[Note.RESTART] += 1
        for name, count in entry.notes.items():
            if name in _TAKEN_OVER:
                notes[_TAKEN_OVER[name]] += count - last.notes.get(name, 0)

        lists, dropped = max(report.lists - last.lists, 0), max(report.dropped - last.dropped, 0)
        unheard = max(lists - dropped - 1, 0)
        notes[Note.DROPPED] += dropped
        notes[Note.RECORDER_DOWN if first or self._resumed else Note.DROPPED] += unheard
        if lists > dropped and not report.step:
            notes[_SKIPPED.get(report.state) or _FAULTS.get(report.code, Note.INVALID_MESSAGE)] += 1

        last = last._replace(skipped=last.skipped + lists)
        if report.step and not report.is_silent:
            last = self._place(last, report.stamp, notes)
        self.position = Position(
            entry.source, entry.number, report.lists, report.dropped, entry.notes, *last[5:]
        )
        self._resumed = False

    def _place(self, last: Position, stamp: int, notes: Notes) -> Position:
        period, elapsed = last.period, stamp - last.stamp
        if last.interrupted:
            # Nobody has counted these, so only the time tells.
            notes[Note.THREAT_DOWN] += period and max(round(elapsed / period) - last.skipped, 0)
        elif elapsed > 0 and last.skipped:
            self._periods.append(elapsed // last.skipped)
            period = round(median(self._periods))
        return last._replace(stamp=stamp, skipped=0, period=period, interrupted=False)
