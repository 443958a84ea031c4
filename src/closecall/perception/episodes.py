"""Join errors into episodes, whose rate does not depend on the frame rate, and keep their clips."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from closecall.core.frames import HEADING, LENGTH, SECOND, WIDTH, Bools, Floats, Ints, X, Y
from closecall.perception.judge import CAUSES, FALSE_ALARM, FrameErrors
from closecall.perception.pairs import Pair

if TYPE_CHECKING:
    from closecall.settings import Settings


@dataclass(frozen=True)
class Episode:
    """A run of frames with a safety-relevant error. Values are those of its first frame."""

    type: int
    cause: str
    """The most frequent one."""
    stamp: int
    duration: float
    frames: int
    severe_frames: int
    impact_speed: float
    """The highest that the error could lead to."""
    ego_speed: float
    gap: float
    rss_distance: float
    object_id: str
    object_class: str
    dangerous: bool
    """It began in a situation that is dangerous for its type."""

    @property
    def rank(self) -> tuple[bool, float, float, int]:
        """Larger is worse."""
        return self.severe_frames > 0, self.impact_speed, self.duration, -self.stamp


class Moment(NamedTuple):
    """One frame of an episode."""

    stamp: int
    step: int
    """Since the frame before."""
    cause: int
    ego_speed: float
    gap: float
    speed: float
    safe: float
    dangerous: bool
    object_id: str
    object_class: str


def continues(last: int, stamp: int, step: int, bridge: float) -> bool:
    """Whether an error at ``stamp`` belongs to one last seen at ``last``."""
    return stamp - step - last <= bridge * SECOND


def impact_speed(
    gap: Floats, ego: Floats, lead: Floats, delay: Floats | float, braking: float
) -> Floats:
    """How fast an ego that brakes after a delay hits a lead that brakes as hard at once."""

    def root(squared: Floats) -> Floats:
        return np.sqrt(np.maximum(squared, 0.0))

    # While the lead moves, the closing speed grows until the ego brakes, and then stays.
    closing, lead_stops = ego - lead, lead / braking
    early = root(closing**2 + 2 * braking * gap)
    time = (early - closing) / braking
    held = closing + braking * delay
    left = gap - closing * delay - braking * delay**2 / 2
    later = delay + np.divide(left, held, out=np.full_like(gap, np.inf), where=held > 0)
    moving, time = np.where(time <= delay, early, held), np.where(time <= delay, time, later)
    to_stopped = gap + lead**2 / (2 * braking) - ego * delay
    stopped = root(ego**2 - 2 * braking * np.maximum(to_stopped, 0.0))
    return np.where(time <= lead_stops, moving, stopped)


def close_episode(error_type: int, moments: list[Moment], settings: Settings) -> Episode:
    """Sum up an episode's frames."""
    first, last, rss, rules = moments[0], moments[-1], settings.rss, settings.perception
    duration = (last.stamp - first.stamp + max(first.step, last.step)) / SECOND
    since = np.array([each.stamp - first.stamp for each in moments]) / SECOND
    ego, gap, speed = np.array([(each.ego_speed, each.gap, each.speed) for each in moments]).T
    if error_type == 1:
        # The speed that needless braking sheds is what a close follower runs into.
        shed = min(first.ego_speed, rss.max_braking * duration)
        impact: Floats = np.full(len(moments), shed)
    elif rules.lead == "stands":
        impact = impact_speed(gap, ego, 0 * speed, rss.response_time, rss.max_braking)
    else:
        impact = impact_speed(
            gap, ego, speed, rss.response_time + duration - since, rss.max_braking
        )
    cause = Counter(each.cause for each in moments).most_common(1)[0][0]
    severe = int((impact * 3.6 > rules.severe_speed).sum())
    return Episode(
        error_type, CAUSES[cause], first.stamp, duration, len(moments), severe, float(impact.max()),
        first.ego_speed, first.gap, first.safe,
        first.object_id, first.object_class, first.dangerous,
    )  # fmt: skip


class EpisodeBuilder:
    """Counts all errors, relevant or not, with an episode for each object, type and cause."""

    def __init__(self, bridge: float) -> None:
        self.counts: Counter[str] = Counter()
        """Keyed as in ``type2.miss.frames``."""
        self._bridge = bridge * SECOND
        self.interrupt()

    def interrupt(self) -> None:
        """End all episodes."""
        self._open = np.zeros((0, 4), np.int64)  # type and cause, the id's two words, last stamp

    def add(self, pair: Pair, errors: FrameErrors, steps: Ints) -> None:
        """Take in the next frames."""
        true, seen = pair.truth.tracked.scenes, pair.perceived.tracked.scenes
        false = errors.cause == FALSE_ALARM
        new = np.empty((len(false), 4), np.int64)
        new[:, 0], new[:, 3] = errors.type * len(CAUSES) + errors.cause, true.stamp[errors.frame]
        new[false, 1:3], new[~false, 1:3] = (
            seen.ids[errors.row[false]],
            true.ids[errors.row[~false]],
        )
        rows = np.concatenate([self._open, new])
        if not len(rows):
            return
        step = np.append(np.full(len(self._open), -1), steps[errors.frame])
        order = np.lexsort(rows[:, :3].T)
        rows, step = rows[order], step[order]
        same = (rows[1:, :3] == rows[:-1, :3]).all(axis=1)
        goes_on = np.append(False, same & (np.diff(rows[:, 3]) - step[1:] <= self._bridge))
        for code in np.unique(new[:, 0]).tolist():
            own = (rows[:, 0] == code) & (step >= 0)
            name = f"type{code // len(CAUSES)}.{CAUSES[code % len(CAUSES)]}"
            self.counts[f"{name}.frames"] += int(own.sum())
            self.counts[f"{name}.episodes"] += int((own & ~goes_on).sum())
            self.counts[f"{name}.nanoseconds"] += int(step[own].sum())
        self._open = rows[np.append(~same, True) & (rows[:, 3] >= true.stamp[-1] - self._bridge)]


BEFORE, AFTER = 2 * SECOND, 5 * SECOND
NEARBY = 160.0  # m
KEPT = 5
"""How many clips each type of error keeps."""
_BOX = [X, Y, HEADING, LENGTH, WIDTH]


class ErrorClip(NamedTuple):
    """Positions are relative to the ego's first. The names are part of the store's format."""

    time: Floats
    """Of each frame, in seconds from the episode's start."""
    ego: Floats
    gaps: Floats
    """Of each frame: the nearest true gap, the nearest perceived one, and the RSS distance."""
    frame: Ints
    """Of each box."""
    boxes: Floats
    perceived: Bools
    cause: Bools

    def to_bytes(self) -> bytes:
        """Pack as an .npz file."""
        packed = io.BytesIO()
        np.savez_compressed(packed, **self._asdict())
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> ErrorClip:
        """Unpack an .npz file."""
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            return cls(*(arrays[name] for name in cls._fields))


def cut_clip(recent: Sequence[tuple[Pair, Floats]], episode: Episode) -> ErrorClip:
    """Cut it from the frames around the episode's start, each with its gaps."""
    by_frame: list[tuple[Any, ...]] = []
    by_box: list[tuple[Any, ...]] = []
    frames = 0
    for pair, gaps in recent:
        true = pair.truth.tracked.scenes
        start, stop = np.searchsorted(true.stamp, episode.stamp + np.array([-BEFORE, AFTER + 1]))
        ego = true.ego[start:stop]
        time = (true.stamp[start:stop] - episode.stamp) / SECOND
        by_frame.append((time, ego[:, _BOX], gaps[start:stop]))
        for perceived, side in enumerate(pair):
            scenes = side.tracked.scenes.cut(start, stop)
            frame, cause = scenes.frame_of_row, np.zeros(len(scenes.objects), np.bool_)
            if perceived == (episode.type == 1):
                cause = scenes.rows_named(episode.object_id)
            keep = cause | (np.hypot(*(scenes.objects - ego[frame])[:, [X, Y]].T) < NEARBY)
            sides = np.full(len(frame), bool(perceived))
            columns = frame + frames, scenes.objects[:, _BOX], sides, cause
            by_box.append(tuple(column[keep] for column in columns))
        frames += len(ego)
    parts = *zip(*by_frame, strict=True), *zip(*by_box, strict=True)
    clip = ErrorClip(*map(np.concatenate, parts))
    origin = clip.ego[0, :2].copy()
    clip.ego[:, :2] -= origin
    clip.boxes[:, :2] -= origin
    return clip._replace(boxes=clip.boxes.astype(np.float32))
