"""Record one threat node at a time, and take up where an earlier recorder left off."""

import json
import math
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress

from closecall.core.errors import InputError
from closecall.core.event import Event
from closecall.core.frames import SECOND
from closecall.core.notes import Note, Notes
from closecall.live.accounting import ListAccount, Position
from closecall.live.controls import Controls, keep_controls, recall_controls
from closecall.live.origin import Origin
from closecall.live.recording import LOCK_WAIT, Recorder
from closecall.live.resending import KEPT, InOrder
from closecall.metrics import Behaviour
from closecall.serialization.journal import Entry
from closecall.serialization.supplement import SupplementBuffer
from closecall.serialization.threats import Report, ReportReader, State, encode
from closecall.settings import Settings
from closecall.store import Store
from closecall.store.progress import live_position

LEAD_IN = 10 * SECOND
"""So much of what is stored is recorded again after a restart, so that an event at the seam is
seen whole. The ledger counts that driving once."""


class Follower:
    """The recorder node's work. Each start of the threat node gives a recording of its own."""

    def __init__(self, settings: Settings, behaviour: Behaviour, launch: str = "") -> None:
        self._settings, self._behaviour, self._launch = settings, behaviour, launch
        self.recorders = [Recorder(settings, behaviour)]
        """The present one, after those that are not yet written."""
        self.path = self.recorders[0].path
        recalled = recall_controls(self.path, launch) if launch else None
        self.controls = recalled or Controls(self.recorders[0].tags)
        self.recorders[0].tags = self.controls.tags
        self.origin, self._is_over = Origin(), False
        """With ``_is_over``, a new recording starts as the pause ends."""
        self.frames = self.lists = self.heard = 0
        """Unlike ``frames``, ``heard`` counts those too that are paused or repeated."""
        self.frame_id = self.refusal = ""
        self._earlier_notes, self._earlier_events = Notes(), (0, 0)
        self._read, self.shelf = ReportReader(), SupplementBuffer()
        self._read(encode(Report(0, State.NO_OBJECTS, "", ("", ""), "")))  # readies the decoder
        self._tally: ListAccount | None = None
        self._source, self.order = "", InOrder(1, 0.0)
        self._ended: set[str] = set()
        self._lead_in: deque[Report] = deque()
        self._news: list[tuple[Event, str]] = []
        self.was_split = False
        """Whether a service has begun a new recording since a replay began."""
        """Of recordings that have ended."""
        # The threat node itself speaks up after `stale_after`; longer silence means it is gone.
        self._patience = settings.live.stale_after + 1
        self._heard = self._rival_heard = -math.inf

    @property
    def notes(self) -> Notes:
        """Of all its recordings."""
        return self._earlier_notes + self.recorders[-1].notes

    @property
    def events(self) -> tuple[int, int]:
        """How many collisions and takeovers they hold."""
        (collisions, takeovers), now = self._earlier_events, self.recorders[-1].events
        return collisions + now[0], takeovers + now[1]

    def has_rival(self, now: float) -> bool:
        """Whether a second threat node is being passed over."""
        return now - self._rival_heard <= self._patience

    def add(self, entry: Entry, now: float) -> bool:
        """Take in an entry, and say whether it is of the threat node that is followed."""
        if not self._admits(entry, now):
            self._rival_heard = now
            return False
        if entry.source != self._source:
            self._ended.add(self._source)
            self.end_recording()
            self._tally = self._tally or self._resume(entry.launch or entry.source)
            self._source, known = entry.source, self._tally.position
            back = min(LEAD_IN // known.period, KEPT // 4) if known.period else 0
            self.order = InOrder(known.number - back if known.source == entry.source else 1, now)
        self._heard = now
        self.order.add(entry, now)
        self.work_off(now)
        return True

    def work_off(self, now: float) -> None:
        """Record the entries that wait for no other."""
        for entry in self.order.due(now):
            try:
                self._take(entry)
                self.refusal = ""
            except InputError as error:
                self.refusal = str(error)

    def _take(self, entry: Entry) -> None:
        assert self._tally
        if entry.marks:
            self._mark(entry, self._tally)
            return
        report = self._read(entry.threats)
        self.recorders[-1].check(report)
        self.lists, self.frame_id = report.lists, report.frame_ids[0]
        if entry.supplement:
            self.shelf.add(entry.supplement)
        whole, report = self.shelf.has(report), self.shelf.complete(report)
        controls = self.controls
        if self._tally.has(entry):
            # What came before the last command was recorded under other tags, or not at all.
            is_earlier = entry.source == controls.source and entry.number <= controls.number
            if not (is_earlier or controls.paused):
                self._hold(report)
            return

        recorder = self.recorders[-1]
        self._tally.add(entry, report, recorder.notes)
        recorder.notes[Note.SUPPLEMENT_LOST] += not whole
        if report.step:
            self._lead_up_to(report.stamp)
        if report.step and not (report.step.stretch.replay or report.is_silent or controls.paused):
            self.frames += 1
        self.heard += bool(report.step and not report.is_silent)
        recorder.add(report, controls.paused)
        recorder.position = entry.launch or entry.source, self._tally.position

    def _mark(self, entry: Entry, tally: ListAccount) -> None:
        if not tally.has(entry):
            self._lead_up_to(tally.position.stamp + 1)
            recorder = self.recorders[-1]
            for note in entry.marks:
                recorder.mark(note)
            if entry.source == tally.position.source:
                tally.position = tally.position._replace(number=entry.number)
                recorder.position = entry.launch or entry.source, tally.position

    def _admits(self, entry: Entry, now: float) -> bool:
        if self._launch and entry.launch != self._launch:
            return False
        if entry.source == self._source:
            return True
        # A launch runs one threat node, so there a new one has taken the place of the old.
        return (
            entry.source not in self._ended if self._launch else now - self._heard > self._patience
        )

    def _resume(self, name: str) -> ListAccount:
        stored = None
        with suppress(InputError), Store(self.path, lock_wait=LOCK_WAIT) as store:
            stored = live_position(store, name)
        return ListAccount(Position(*json.loads(stored)) if stored else Position(), bool(stored))

    def _hold(self, report: Report) -> None:
        if report.step:
            self._lead_in.append(report)
            while not 0 <= report.stamp - self._lead_in[0].stamp <= LEAD_IN:
                self._lead_in.popleft()

    def _lead_up_to(self, stamp: int) -> None:
        while self._lead_in:
            held = self._lead_in.popleft()
            if 0 < stamp - held.stamp <= LEAD_IN:
                self.recorders[-1].add(held)

    def pause(self, paused: bool) -> str:
        """Pause or resume. This and the next two return why the store could not be written."""
        return self._control(self.controls._replace(paused=paused))

    def new_recording(self) -> str:
        """End the recording, and start the next."""
        self._is_over = True
        return self._control(self.controls)

    def set_tags(self, changes: Mapping[str, str]) -> str:
        """Tag the driving from now on. What was driven before keeps its tags."""
        tags = {key: value for key, value in {**self.controls.tags, **changes}.items() if value}
        self._is_over |= tags != self.controls.tags
        return self._control(self.controls._replace(tags=tags))

    def _control(self, controls: Controls) -> str:
        at = self._tally.position if self._tally else Position()
        self.controls = controls._replace(source=at.source, number=at.number)
        self._lead_in.clear()
        # A pause stays with the recording before it.
        if self._is_over and not controls.paused:
            self._begin_anew()
        problem = self.save()
        if self._launch and not problem:
            return keep_controls(self.path, self._launch, self.controls)
        return problem

    def comes_from(self, origin: Origin) -> None:
        """Take the frames from a replay's start on as those of its bag."""
        if self.recorders[-1].first_list <= origin.after:
            self._begin_anew()
        self.origin, self.was_split = origin, False
        self.recorders[-1].comes_from(origin)

    def end_replay(self) -> Recorder | None:
        """End the recording of a bag. Later frames are a vehicle's again."""
        ended, self.origin = self.end_recording(), Origin()
        self.recorders[-1].comes_from(self.origin)
        return ended

    def news(self) -> list[tuple[Event, str]]:
        """The events to publish since this was last asked, each with its id."""
        news, self._news = self._news, []
        return news + self.recorders[-1].news()

    def end_recording(self) -> Recorder | None:
        """Settle all that is pending. Frames that come later go into a new recording."""
        self.work_off(math.inf)
        return self._begin_anew()

    def _begin_anew(self) -> Recorder | None:
        self._lead_in.clear()
        is_split, self._is_over = self._is_over, False
        if not (recorder := self.recorders[-1]).frames:
            recorder.tags = self.controls.tags
            return None
        self.was_split |= is_split
        recorder.end()
        later = recorder.take_marks() if is_split else ()
        self._news += recorder.news()
        self._earlier_notes, self._earlier_events = self.notes, self.events
        self.recorders.append(Recorder(self._settings, self._behaviour, probe=False))
        self.recorders[-1].tags = self.controls.tags
        self.recorders[-1].comes_from(self.origin._replace(marks=later))
        return recorder

    def checkpoint(self) -> None:
        """Start writing. The oldest goes first, so that the position never runs ahead."""
        while len(self.recorders) > 1 and self.recorders[0].is_saved:
            del self.recorders[0]
        self.recorders[0].checkpoint()

    @property
    def unsaved_for(self) -> float:
        """Seconds since the oldest result that is not in the store."""
        since = self.recorders[0].unsaved_since
        return time.monotonic() - since if since else 0.0

    def save(self) -> str:
        """Write all that there is, and wait for it. Return what went wrong, if anything did."""
        for recorder in self.recorders:
            recorder.save()
            if not recorder.is_saved:
                return recorder.problem
        return ""
