"""Weigh the evidence of a few seconds: overlap, jolts, and tracks that end at the bumper."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from closecall.events.collisions import collision as types
from closecall.events.collisions.collision import CONFIRMED, RULED_OUT, SUSPECTED, Collision
from closecall.events.collisions.impact import (
    FRONT,
    REAR,
    SMOOTHING,
    STANDING,
    Approach,
    approach,
    ego_to_blame,
    type_of,
)
from closecall.events.collisions.jolts import PULSE, STEP, find_jolts
from closecall.events.collisions.sweep import NEAR, TOUCHING, places, sweep, velocities
from closecall.events.collisions.trails import Trail, coast
from closecall.scene import HEADING, LENGTH, SECOND, SPEED, WIDTH, Doubt, Floats, Kind, Tracked, X, Y
from closecall.settings import Settings

IMMINENT = 0.5  # s; an object that is lost this shortly before contact may have been hit
ON_COURSE = 1.5  # s; a jolt is put down to an object that was this far from contact at most
TOGETHER = 1.0  # s between a jolt and the overlap, or the loss of the track, that goes with it
AFTERMATH = 0.3  # s of frames that show whether a track has ended, or the ego was jolted
ALONE = 8 / 3.6  # m/s; a jolt that needs no object. Event data recorders trigger at this change.
SLIP = 0.25  # the share of its way by which a vehicle can leave the line of its heading
EXACT = 0.01  # m; a track with less noise is no sensor's
_LIGHT = (Kind.PEDESTRIAN, Kind.ANIMAL, Kind.BICYCLE, Kind.MOTORCYCLE)

Verdict = tuple[str, str]
"""A status and its reason."""


class Jolt(NamedTuple):
    """A sudden change of the ego's velocity, in its own axes."""

    start: int
    """The last frame before it."""
    end: int
    change: complex
    step: complex
    hard: bool


class Judge:
    """Judges what begins in the frames ``first`` to ``last`` of a window."""

    def __init__(self, seen: Tracked, first: int, last: int, settings: Settings) -> None:
        self._scenes, self._settings, self._span = seen.scenes, settings, range(first, last + 1)
        self._time = (seen.scenes.stamp - seen.scenes.stamp[0]) / SECOND
        self._ego_doubt = seen.ego_doubt
        self._jolts = self._find_jolts()
        self._own = [jolt for jolt in self._jolts if jolt.end in self._span]

    @property
    def jolted(self) -> bool:
        """Whether the ego is jolted in these frames."""
        return bool(self._own)

    def _find_jolts(self) -> list[Jolt]:
        """Jolts in the ego's velocities or in its positions, if the other of the two agrees."""
        ego, time = self._scenes.ego, self._time
        if len(time) < 4:
            return []
        moved = np.diff(places(ego)) / np.diff(time)
        series, jolts = (velocities(ego), np.append(moved[0], moved)), []
        for velocity in series:
            found = find_jolts(
                time, velocity, int(np.searchsorted(time, time[self._span[0]] - TOGETHER))
            )
            for end in np.flatnonzero(found.change).tolist():
                start, change = int(found.start[end]), found.change[end]
                if self._ego_doubt[start] in (Doubt.NEW_TRACK, Doubt.SPEED_MISMATCH):
                    continue
                before = (time <= time[start]) & (time >= time[start] - AFTERMATH)
                after = (time >= time[end]) & (time <= time[end] + AFTERMATH)
                # A glitch is over in a frame, a locked wheel moves nothing, and neither does a
                # jump of the localisation change the speed.
                lasting = [_middle(each[after]) - _middle(each[before]) for each in series]
                hard = found.hard[end] and all((each / change).real > 1 / 3 for each in lasting)
                hard = hard and abs(velocity[end]) < self._settings.tracking.max_speed
                if hard or (velocity is series[0] and not found.hard[end]):
                    ahead = cmath.exp(1j * ego[start, HEADING])
                    jolts.append(Jolt(start, end, change / ahead, found.step[end] / ahead, hard))
        return sorted(jolts, key=lambda jolt: (jolt.end, jolt.start))

    def of_object(self, trail: Trail) -> Collision | None:
        """What happened with one object, if anything did."""
        here = (trail.frames >= self._span[0]) & (trail.frames <= self._span[-1])
        touches = trail.least <= TOUCHING
        begins = here & touches & (np.append(np.inf, trail.gaps[:-1]) > TOUCHING)
        overlap = self._overlap(trail, int(begins.argmax())) if begins.any() else None
        if overlap and overlap.counts:
            return overlap
        return self._struck(trail) or self._thrown(trail) or overlap or self._lost(trail)

    def of_ego(self) -> Collision | None:
        """A jolt with no object to put it down to."""
        for jolt in self._own:
            # A skid or a noisy heading turns the velocity as fast, so only its size is trusted.
            if jolt.hard and abs(jolt.change.real) >= ALONE:
                ego = self._scenes.ego[jolt.start]
                speed = (velocities(ego) / cmath.exp(1j * ego[HEADING])).real
                slowed = bool(speed * jolt.change.real < 0 and abs(speed) > STANDING)
                forwards = types.REVERSING if slowed else types.FROM_BEHIND
                return Collision(
                    int(self._scenes.stamp[jolt.start]), SUSPECTED,
                    "the ego's speed changed faster than tyres allow, with no object in sight",
                    forwards if jolt.change.real > 0 else types.REAR_END, "", "unknown",
                    abs(jolt.change), float(abs(speed)), float(ego[X]), float(ego[Y]), slowed,
                )  # fmt: skip
        return None

    def _overlap(self, trail: Trail, touch: int) -> Collision:
        before = max(touch - 1, 0)
        met = approach(trail, before)
        stamp = trail.stamp[before] + round(
            trail.shares[touch] * (trail.stamp[touch] - trail.stamp[before])
        )
        verdict = self._weigh(trail, touch, met)
        return _describe(trail, met, stamp if met.at == before else trail.stamp[met.at], verdict)

    def _weigh(self, trail: Trail, touch: int, met: Approach) -> Verdict:
        """Whether the motion bears an overlap out."""
        near = [j for j in self._jolts if abs(self._time[j.end] - trail.time[touch]) <= TOGETHER]
        if any(jolt.hard for jolt in near):
            return CONFIRMED, "the shapes touched, and the ego was jolted"
        if trail.doubt[touch] == Doubt.OTHER_LEVEL:
            return RULED_OUT, "it passed above or below the ego"
        touching = np.flatnonzero(trail.least <= TOUCHING)
        touching = touching[touching >= touch]
        if touch == 0:
            crossing = abs(trail.velocity - velocities(trail.egos))[touching] > 2 * STANDING
            if (crossing & trail.believed[touching]).any():
                return SUSPECTED, "it was first seen touching the ego, and moved on through it"
            return RULED_OUT, "it appeared inside the ego"

        pushed, stands = any(_pushes(jolt, met) for jolt in near), _stands(trail, touch)
        stays = trail.time[touching[-1]] - trail.time[touch]
        vanishes = self._vanishes(trail, touch - 1, touching[-1])
        if _contradicted(trail, touch, met) or (vanishes and stays < PULSE and _leaps(trail, touch, met)):
            if stays >= SMOOTHING and met.face not in (FRONT, REAR) and not stands:
                return SUSPECTED, "it slid into the ego against its heading, and stayed there"
            return RULED_OUT, "its box drifted into the ego, which its motion does not explain"
        if vanishes and stands and not _is_light(trail):
            if pushed:
                return SUSPECTED, "the ego slowed abruptly at an object that then vanished"
            return RULED_OUT, "it stood, and vanished as the ego drove through it without a jolt"
        if not trail.believed.any():
            if touch < 2 or trail.doubt[met.at] != Doubt.NEW_TRACK:
                return RULED_OUT, "its track was never plausible"
            return SUSPECTED, "the shapes touched, but the track was too new to be sure of"
        if vanishes and (trail.gaps[touching] > TOUCHING).all():
            return SUSPECTED, "it must have passed through the ego while it was not seen"

        noise = trail.noise(touch - 1)
        if noise > EXACT and -trail.least[touch:].min() < 4 * noise:
            least = trail.swept(trail.smoothed())[1][touch:].min()
            error = 2 * noise / math.sqrt(touch + 1 - trail.recent(touch, SMOOTHING).start)
            if least > 0.05 + error and not pushed and trail.time[-1] > trail.time[touch] + AFTERMATH:
                return RULED_OUT, "only the noise of its positions brought it into the ego"
            if least > -error:
                return SUSPECTED, "the shapes touched, but by no more than their noise"
        return CONFIRMED, "the shapes touched"

    def _struck(self, trail: Trail) -> Collision | None:
        """A jolt of the ego while an object was about to touch it."""
        for jolt in self._own:
            at = int(np.searchsorted(trail.frames, jolt.start, side="right")) - 1
            if at < 0 or not (trail.believed[: at + 1].any() or jolt.hard):
                continue
            met = approach(trail, at)
            unseen = self._time[jolt.end] - trail.time[met.at]
            gap, contact = _course(trail, met, unseen + ON_COURSE)
            if gap - met.closing * unseen > NEAR or np.isinf(contact):
                continue
            forwards = jolt.change.real / (self._time[jolt.end] - self._time[jolt.start])
            lost = self._ends(trail) and trail.time[-1] <= self._time[jolt.end] + TOGETHER
            if jolt.hard and (abs(jolt.change.real) >= STEP + abs(jolt.change.imag) / 2 or _pushes(jolt, met)):
                reason = "the ego was jolted harder than tyres allow, as the object reached it"
            elif not _pushes(jolt, met):
                continue
            elif lost:
                reason = "the ego was jolted away from the object, whose track then ended"
            elif (
                met.face == REAR
                and met.own.real > -STANDING / 2
                and forwards > 2 * self._settings.ego.max_acceleration
            ):
                reason = (
                    "the ego was pushed on harder than it can accelerate, as the object reached it"
                )
            else:
                continue
            return _describe(trail, met, self._scenes.stamp[jolt.start], (SUSPECTED, reason))
        return None

    def _thrown(self, trail: Trail) -> Collision | None:
        """A jolt of the object at the ego's skin. A heavy ego hardly feels a light one."""
        if _is_on_foot(trail):
            return None
        found = find_jolts(trail.time, trail.velocity)
        for end in np.flatnonzero(found.hard & (found.change != 0) & np.isin(trail.frames, self._span)).tolist():
            start, change = int(found.start[end]), found.change[end]
            met, later = approach(trail, start), trail.recent(len(trail) - 1, 0).start
            later = min(later, int(np.searchsorted(trail.time, trail.time[end] + SMOOTHING)))
            if later == end or not trail.believed[met.at] or met.closing < STANDING:
                continue
            moved = (trail.place[later] - trail.place[end]) / (trail.time[later] - trail.time[end])
            lasts = ((moved - trail.velocity[start]) / change).real > 1 / 2
            away = (change / met.face / cmath.exp(1j * trail.egos[start, HEADING])).real > STEP
            close = trail.gaps[end : later + 1].min() < IMMINENT + 3 * trail.noise(start)
            if lasts and away and close and _course(trail, met, ON_COURSE)[1] < np.inf:
                reason = "the object was jolted harder than tyres allow, as it reached the ego"
                return _describe(trail, met, trail.stamp[start], (SUSPECTED, reason))
        return None

    def _lost(self, trail: Trail) -> Collision | None:
        """A track that ends just short of the ego."""
        last, frame = len(trail) - 1, int(trail.frames[-1])
        if frame not in self._span or not trail.believed[last] or trail.least.min() <= TOUCHING:
            return None
        met, noise = approach(trail, last), trail.noise(last)
        gap, contact = _course(trail, met, IMMINENT)
        if np.isinf(contact):
            return None
        stamp = trail.stamp[last]
        if not self._ends(trail):
            room = max(min(gap, trail.gaps[last]) - 2 * noise, 0.0)
            if met.closing**2 <= 2 * room * self._settings.ego.max_deceleration:
                return None
            reason = "the object lists end when contact could no longer be avoided"
            return _describe(trail, met, stamp, (SUSPECTED, reason))

        after = self._time[frame:] - self._time[frame]
        after = after[after <= contact + PULSE]
        egos = self._scenes.ego[frame : frame + len(after)]
        if sweep(egos, coast(trail.states[last], after), trail.corners)[1].min() > TOUCHING:
            return None
        if _is_light(trail):
            verdict = (
                SUSPECTED,
                "its track ended as it reached the ego, and it is too light to jolt it",
            )
        elif noise < EXACT and contact <= after[1] and not _stands(trail, last):
            verdict = SUSPECTED, "an exact track ended on reaching the ego, as in a simulator"
        else:
            verdict = RULED_OUT, "it vanished as the ego drove through its place without a jolt"
        return _describe(trail, met, stamp, verdict)

    def _vanishes(self, trail: Trail, first: int, last: int) -> bool:
        """Whether the object lists go on without the object after one of these sightings."""
        following = np.append(trail.frames[1:], len(self._time) - 1)
        for at in range(first, last + 1):
            frame, then = trail.frames[at], following[at]
            missed = then - frame - (at < len(trail) - 1)
            unseen = self._time[then] - self._time[frame] > AFTERMATH - 1e-6
            heard = missed and self._time[frame + 1] - self._time[frame] <= self._settings.timing.max_gap
            if unseen and heard and (at < last or trail.gaps[at] <= TOUCHING or first == last):
                return True
        return False

    def _ends(self, trail: Trail) -> bool:
        return self._vanishes(trail, len(trail) - 1, len(trail) - 1)


def _middle(values: np.ndarray) -> complex:
    return complex(np.median(values.real), np.median(values.imag))


def _pushes(jolt: Jolt, met: Approach) -> bool:
    """Whether a jolt drives the ego away from the object. Letting go of the brake does not."""
    return min((-jolt.step / met.face).real, 2 * (-jolt.change / met.face).real) >= STEP


def _stands(trail: Trail, at: int) -> bool:
    """Whether an object has stood for as long as it is known, up to a sighting."""
    known = trail.believed[: at + 1]
    velocity = trail.velocity[: at + 1][known if known.any() else slice(None)]
    # A radar takes the ego's speed off its own measurement, and with it a few per cent of error.
    return bool(abs(velocity.mean()) < STANDING + 0.03 * abs(trail.egos[at, SPEED]))


def _is_on_foot(trail: Trail) -> bool:
    return trail.kind in (Kind.PEDESTRIAN, Kind.ANIMAL)


def _is_light(trail: Trail) -> bool:
    """Whether hitting it would barely slow the ego. An unknown object may be clutter."""
    own, other = (each[-1, LENGTH] * each[-1, WIDTH] for each in (trail.egos, trail.states))
    return trail.kind in _LIGHT or (trail.kind != Kind.UNKNOWN and own > 3 * other)


def _course(trail: Trail, met: Approach, seconds: float) -> tuple[float, float]:
    """The gap, and the time to contact within some seconds if both keep their velocities."""
    ego, ahead = trail.egos[met.at], np.array([0.0, seconds])
    other: Floats = coast(trail.states[met.at], np.zeros(2))
    way = (met.other - met.own) * cmath.exp(1j * ego[HEADING]) * ahead
    other[:, X] += way.real
    other[:, Y] += way.imag
    gaps, _, shares = sweep(coast(ego, np.zeros(2)), other, trail.corners)
    return float(gaps[0]), float(shares[1] * seconds)


def _contradicted(trail: Trail, touch: int, met: Approach) -> bool:
    """Whether the velocities say that the two stayed apart."""
    noise, stands = trail.noise(touch - 1), _stands(trail, touch)
    if (stands or met.face in (FRONT, REAR)) and not _is_on_foot(trail):
        around = (trail.time > trail.time[touch] - 1.0) & (trail.time < trail.time[touch] + 0.5)
        relative = (velocities(trail.egos) - trail.velocity) / np.exp(1j * trail.egos[:, HEADING])
        closing = (relative / met.face).real[around]
        approached = trail.gaps[:touch].max() > 0.1 + 4 * noise
        if max(closing.mean(), met.closing) < 0.1 and abs(relative[around].mean()) < STANDING:
            return approached or noise > EXACT
    for seconds in (0.0, 1.0, 2.0):
        anchor = trail.recent(trail.recent(touch - 1, seconds).start, SMOOTHING)
        way = abs(trail.velocity[anchor.start : touch + 1].mean())
        way *= trail.time[touch] - trail.time[anchor].mean()
        clear = trail.swept(trail.reckoned(anchor, not stands))[1][touch:].min()
        if clear > 0.05 + 3 * noise + SLIP * way:
            return True
    return False


def _leaps(trail: Trail, touch: int, met: Approach) -> bool:
    """Whether the last step to contact is more than the motion before it can account for."""
    step = trail.time[touch] - trail.time[met.at]
    gap, contact = _course(trail, met, step + PULSE)
    return math.isinf(contact) and gap > 3 * trail.noise(met.at) + SLIP * abs(met.other) * step


def _describe(trail: Trail, met: Approach, stamp: int, verdict: Verdict) -> Collision:
    ego = trail.egos[met.at]
    return Collision(
        int(stamp), *verdict, type_of(trail, met), trail.name(met.at), trail.kind.name.lower(),
        abs(met.own - met.other), abs(met.own), float(ego[X]), float(ego[Y]),
        ego_to_blame(trail, met),
    )  # fmt: skip
