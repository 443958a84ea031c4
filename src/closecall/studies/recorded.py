"""The road users of a clip. It keeps no ids, so their rows are linked by place."""

from typing import NamedTuple

import numpy as np
from scipy import optimize

from closecall.core.frames import (
    HEADING,
    LATERAL,
    SPEED,
    Floats,
    Ints,
    ObjectClass,
    RejectReason,
    X,
    Y,
)
from closecall.detectors import Clip

_UNSEEN = 1.05  # s; a track ends after this
_GATE, _SLACK = 2.0, 3.0  # m, and m/s for each second unseen
_NOT_THERE = (RejectReason.DUPLICATE_ID, RejectReason.EGO_ITSELF, RejectReason.OTHER_LEVEL)


class RoadUser(NamedTuple):
    """One road user, in the clip's seconds and places."""

    time: Floats
    states: Floats
    kind: ObjectClass
    cause: bool = False
    believed: bool = True
    """In some frame."""
    polygon: bool = False


def ego_of(clip: Clip) -> RoadUser:
    """The vehicle under test."""
    return RoadUser(clip.time.astype(np.float64), clip.ego.astype(np.float64), ObjectClass.CAR)


def tracks_of(clip: Clip) -> list[RoadUser]:
    """All others, the event's cause first."""
    labels, found = _link(clip), []
    for label in range(labels.max(initial=-1) + 1):
        rows = np.flatnonzero(labels == label)
        found.append(
            RoadUser(
                clip.time[clip.frame[rows]].astype(np.float64),
                clip.objects[rows].astype(np.float64),
                ObjectClass(int(np.bincount(clip.kind[rows]).argmax())),
                bool(clip.cause[rows].any()),
                not clip.doubt[rows].all(),
                bool(np.isin(rows, clip.corner_row).any()),
            )
        )
    return sorted(found, key=lambda track: not track.cause)


def _link(clip: Clip) -> Ints:
    """Number each row by its track, or with -1."""
    states, time = clip.objects.astype(np.float64), clip.time[clip.frame]
    position = states[:, X] + 1j * states[:, Y]
    velocity = (states[:, SPEED] + 1j * states[:, LATERAL]) * np.exp(1j * states[:, HEADING])
    there = np.isfinite(position + velocity) & (clip.cause | ~np.isin(clip.doubt, _NOT_THERE))
    labels, latest, cause = np.full(len(position), -1), np.zeros(0, np.int64), -1
    for rows in np.split(np.flatnonzero(there), np.flatnonzero(np.diff(clip.frame[there])) + 1):
        if not len(rows):
            continue
        own, rows = rows[clip.cause[rows]], rows[~clip.cause[rows]]
        own = own[np.argsort(clip.doubt[own], kind="stable")[:1]]  # of an id that stands twice
        going = np.flatnonzero(time[latest] > time[np.append(own, rows)[0]] - _UNSEEN)
        if cause >= 0 and len(own):
            labels[own], latest[cause], going = cause, own[0], going[going != cause]
        else:
            rows = np.append(own, rows)
        before = latest[going, None]
        unseen, moved = time[rows] - time[before], position[rows] - position[before]
        # A new track's first speed may be a guess, so either end may predict the other.
        apart = np.minimum(*(abs(moved - velocity[each] * unseen) for each in (before, rows)))
        near = apart < _GATE + _SLACK * unseen
        tracks, matches = optimize.linear_sum_assignment(np.where(near, apart + unseen, 1e6))
        linked = near[tracks, matches]
        labels[rows[matches[linked]]] = going[tracks[linked]]
        new = rows[labels[rows] < 0]
        labels[new], latest = len(latest) + np.arange(len(new)), np.append(latest, new)
        latest[labels[rows]] = rows
        cause = int(labels[own[0]]) if len(own) else cause
    return labels
