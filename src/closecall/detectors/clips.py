"""The seconds of scene around every collision and takeover, and around the worst peaks."""

import io
import zipfile
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from closecall.core.frames import SECOND, Floats, Ints, Tracked, X, Y
from closecall.core.measures import COLUMN, severity
from closecall.detectors.collisions import Collision
from closecall.detectors.conflicts.conflict import Conflict
from closecall.detectors.margins import Demand
from closecall.detectors.peaks import Peak
from closecall.detectors.takeovers import Takeover
from closecall.metrics import COUNTED, Threats

BEFORE, AFTER = 5 * SECOND, 3 * SECOND
NEARBY = 100.0  # m; objects further away are left out, unless they caused the peak
BESIDE = 20.0  # m; the same for a collision that is ruled out, of which a radar can give many
KEPT = {False: 30, True: 10}
"""How many clips each measure keeps, of peaks that count and of those set aside."""

Moment = Peak | Collision | Takeover | Conflict | Demand
E = TypeVar("E", Collision, Takeover)


class Clip(NamedTuple):
    """Positions are relative to the ego at the event. The names are part of the store's format."""

    time: Floats
    """Of each frame, in seconds from the event."""
    ego: Floats
    measures: Floats
    """Of each frame, over the objects that count."""
    frame: Ints
    """Of each object row."""
    objects: Floats
    object_measures: Floats
    kind: NDArray[np.uint8]
    doubt: NDArray[np.uint8]
    cause: NDArray[np.bool_]
    """The row is of the object that caused the event."""
    corners: Floats = np.zeros((0, 2), np.float32)
    """Of the objects that are polygons, in the axes of their boxes."""
    corner_row: Ints = np.zeros(0, np.int64)

    def to_bytes(self) -> bytes:
        """Pack as an .npz file."""
        packed = io.BytesIO()
        # NumPy's own level of compression takes several times as long, and gains little on floats.
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, array in self._asdict().items():
                with archive.open(f"{name}.npy", "w") as file:
                    np.lib.format.write_array(file, array, allow_pickle=False)
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Clip":
        """Unpack an .npz file. An older one has no corners."""
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            return cls(**{name: arrays[name] for name in cls._fields if name in arrays})


class Clips:
    """Holds the last seconds, and cuts a clip once an event's aftermath has been seen."""

    def __init__(self) -> None:
        self._recent: deque[tuple[Tracked, Threats]] = deque()
        self._settled: dict[Peak, Clip | None] = {}
        self._pending: dict[Peak, Clip | None] = {}
        self._events: dict[tuple[int, str], Clip] = {}

    def add(
        self,
        tracked: Tracked,
        threats: Threats,
        settled: Sequence[Peak],
        pending: Sequence[Peak],
        events: Sequence[Collision | Takeover],
    ) -> None:
        """Take in the next frames, the peaks that they settled, and all that is under way."""
        self._recent.append((tracked, threats))
        self._settle(settled)
        self._pending = {peak: self._pending.get(peak) for peak in pending if self._ranks(peak)}
        now = tracked.scenes.stamp[-1]
        for clips in (self._settled, self._pending):
            for peak, clip in clips.items():
                if clip is None and now >= peak.stamp + AFTER:
                    clips[peak] = self._cut(peak)
        for each in events:
            if now >= each.stamp + AFTER and (each.stamp, each.object_id) not in self._events:
                self._events[each.stamp, each.object_id] = self._cut(each)
        # A collision can be known a moment after its aftermath has been seen.
        while self._recent[0][0].scenes.stamp[-1] < now - BEFORE - 2 * AFTER:
            self._recent.popleft()

    def end_pass(self, pending: Sequence[Peak]) -> None:
        """Settle these peaks with the frames there are."""
        self._settle(pending)
        self._pending = {}
        self._settled = dict(self.now())
        self._recent.clear()
        self._events.clear()

    def now(self) -> dict[Peak, Clip]:
        """The clips of all peaks, with the unfinished ones as far as they go."""
        return {
            peak: clip or self._cut(peak) for peak, clip in (self._settled | self._pending).items()
        }

    def of(self, events: Sequence[E]) -> dict[E, Clip]:
        """The same for the collisions or the takeovers of this pass."""
        return {
            each: self._events.get((each.stamp, each.object_id)) or self._cut(each)
            for each in events
        }

    def _rivals(self, peak: Peak) -> list[Peak]:
        like = peak.measure, bool(peak.set_aside)
        return [other for other in self._settled if (other.measure, bool(other.set_aside)) == like]

    def _ranks(self, peak: Peak) -> bool:
        if peak in self._pending:
            return True
        rivals = self._rivals(peak)
        return len(rivals) < KEPT[bool(peak.set_aside)] or _rank(peak) > min(map(_rank, rivals))

    def _settle(self, peaks: Sequence[Peak]) -> None:
        for peak in filter(self._ranks, peaks):
            self._settled[peak] = self._pending.get(peak)
            rivals = self._rivals(peak)
            if len(rivals) > KEPT[bool(peak.set_aside)]:
                del self._settled[min(rivals, key=_rank)]

    def _cut(self, event: Moment) -> Clip:
        return cut_clip(self._recent, event)


def cut_clip(recent: Iterable[tuple[Tracked, Threats]], event: Moment) -> Clip:
    """Cut the seconds around an event out of some batches."""
    parts: list[tuple[NDArray[Any], ...]] = []
    frames = kept = 0
    radius = BESIDE if isinstance(event, Collision) and not event.counts else NEARBY
    for tracked, threats in recent:
        whole = tracked.scenes
        start, stop = np.searchsorted(whole.stamp, [event.stamp - BEFORE, event.stamp + AFTER + 1])
        scenes, rows = whole.cut(start, stop), slice(whole.offsets[start], whole.offsets[stop])
        frame = scenes.frame_of_row
        cause = scenes.rows_named(event.object_id) if event.object_id else frame < 0
        apart = np.hypot(*(scenes.objects - scenes.ego[frame])[:, [X, Y]].T)
        keep = cause | (apart < radius) | (threats.objects[rows, COLUMN["risk"]] > 0)
        by_frame = (
            (scenes.stamp - event.stamp) / SECOND,
            scenes.ego,
            threats.frames[COUNTED, start:stop],
        )
        by_row = (
            frame + frames,
            scenes.objects,
            threats.objects[rows],
            scenes.kind,
            tracked.doubt[rows],
            cause,
        )
        corners, row = scenes.keep_rows(keep).corners()
        parts.append((*by_frame, *(column[keep] for column in by_row), corners, row + kept))
        frames, kept = frames + len(scenes), kept + int(keep.sum())
    clip = Clip(*map(np.concatenate, zip(*parts, strict=True)))
    for states in (clip.ego, clip.objects):
        states[:, [X, Y]] -= event.ego_x, event.ego_y
    # Single precision is plenty for looking at, and half the size.
    return Clip._make(
        c.astype(np.float32) if c.dtype == np.float64 else c for c in map(np.asarray, clip)
    )


def _rank(peak: Peak) -> tuple[float, int]:
    return severity(peak.measure, peak.value), -peak.stamp
