"""Join errors into episodes, whose rate does not depend on the frame rate."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import SECOND, Floats, Ints
from closecall.perception.judge import CAUSES, FALSE_ALARM, Errors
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
    pace: float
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
    ego, gap, pace = np.array([(each.ego_speed, each.gap, each.pace) for each in moments]).T
    if error_type == 1:
        # The speed that needless braking sheds is what a close follower runs into.
        shed = min(first.ego_speed, rss.max_braking * duration)
        impact: Floats = np.full(len(moments), shed)
    elif rules.lead == "stands":
        impact = impact_speed(gap, ego, 0 * pace, rss.response_time, rss.max_braking)
    else:
        impact = impact_speed(gap, ego, pace, rss.response_time + duration - since, rss.max_braking)
    cause = Counter(each.cause for each in moments).most_common(1)[0][0]
    severe = int((impact * 3.6 > rules.severe_speed).sum())
    return Episode(
        error_type, CAUSES[cause], first.stamp, duration, len(moments), severe, float(impact.max()),
        first.ego_speed, first.gap, first.safe,
        first.object_id, first.object_class, first.dangerous,
    )  # fmt: skip


class Tally:
    """Counts all errors, relevant or not, with an episode for each object, type and cause."""

    def __init__(self, bridge: float) -> None:
        self.counts: Counter[str] = Counter()
        """Keyed as in ``type2.miss.frames``."""
        self._bridge = bridge * SECOND
        self.interrupt()

    def interrupt(self) -> None:
        """End all episodes."""
        self._open = np.zeros((0, 4), np.int64)  # type and cause, the id's two words, last stamp

    def add(self, pair: Pair, errors: Errors, steps: Ints) -> None:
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
