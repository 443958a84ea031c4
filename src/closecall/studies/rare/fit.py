"""Fit the other drivers' models. Each fit refuses data that cannot carry it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special, stats

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import SECOND, SPEED, Floats, Tracked
from closecall.core.notes import Note, Notes
from closecall.metrics.neighbours import GAP, LEAD_SPEED, find_neighbours
from closecall.settings import Settings
from closecall.studies.rare.drivers import (
    STEP,
    CutIns,
    GaussianMixture,
    LinearLead,
    MarkovLead,
    Trailing,
)
from closecall.tracking import Segment


def spells_of(
    frames: Iterable[tuple[Tracked, Segment]], settings: Settings, notes: Notes
) -> Iterator[Floats]:
    """The gap and both speeds every ``STEP``, for each unbroken time behind one lead."""
    parts, first, lap = [np.zeros((0, 7))], None, 0
    for tracked, stretch in frames:
        near = find_neighbours(tracked.scenes, tracked.doubt, settings)
        led = near.lead[:, GAP] <= settings.mining.headway * near.ego_speed
        led &= not stretch.replay
        # Accelerations from estimated speeds show the estimate's noise, not the driver.
        reported = ~np.isnan(stretch.scenes.objects[near.lead_row[led], SPEED])
        notes[Note.LEAD_SPEED_UNKNOWN] += int((~reported).sum())
        led[led] = reported
        first, lap = first or int(tracked.scenes.stamp[0]) + 1, lap + stretch.fresh
        ids = tracked.scenes.ids[near.lead_row[led]] % 2**52
        time = (tracked.scenes.stamp[led] - first) / SECOND
        series = near.lead[led, GAP], near.ego_speed[led], near.lead[led, LEAD_SPEED]
        parts.append(np.column_stack([time, *series, ids, np.full(len(time), lap)]))
    rows = np.concatenate(parts)
    change = np.diff(rows, axis=0)
    for spell in np.split(
        rows, np.flatnonzero((change[:, 0] > STEP) | change[:, 4:].any(axis=1)) + 1
    ):
        if len(spell) and spell[-1, 0] - spell[0, 0] >= 3 * STEP:
            time = np.arange(spell[0, 0], spell[-1, 0], STEP)
            yield np.array([np.interp(time, spell[:, 0], values) for values in spell.T[1:4]])


MAX_RANGE, MIN_RANGE, SPEEDS = 75.0, 0.1, (2.0, 40.0)
FEWEST_CUT_INS, FEWEST_STEPS, STEPS_A_MIXTURE = 30, 500, 2000
COMPONENTS, SPEED_BAND = 4, 5.0
_FINEST = 0.05  # m/s²; no component is narrower, or a steady speed would make one a spike
_SMOOTH = 0.4  # a car's acceleration correlates with that of one step before by about 0.8
_DELAYS = range(1, 8)

Spell = Floats
"""Rows of the gap, the follower's speed and the lead's, every ``STEP`` behind one lead."""


def _enough(count: int, fewest: int, what: str) -> None:
    if count < fewest:
        raise InputError(f"{count:,} {what}, of {fewest:,} needed", code=ErrorCode.TOO_LITTLE)


def _round(values: Floats) -> list[float]:
    return [float(f"{value:.5g}") for value in values]


def fit_cut_ins(gap: Floats, lead: Floats, ego: Floats, km: float | None) -> CutIns:
    """Use the closing cut-ins within the paper's limits."""
    used = (ego > lead) & (lead > SPEEDS[0]) & (ego < SPEEDS[1])
    used &= (gap > MIN_RANGE) & (gap < MAX_RANGE)
    _enough(int(used.sum()), FEWEST_CUT_INS, "closing cut-ins")
    order = np.argsort(lead[used], kind="stable")
    gap, lead, ego = (each[used][order] for each in (gap, lead, ego))
    excess = 1 / gap - 1 / MAX_RANGE
    shape, _, scale = stats.genpareto.fit(excess, 0.1, floc=0, scale=excess.mean())
    if shape < 0:  # that would rule out any cut-in much closer than those seen
        shape, scale = 0.0, excess.mean()
    bands = np.array_split(np.arange(len(gap)), min(len(gap) // FEWEST_CUT_INS, 5))
    shape, scale = _round(np.array([shape, scale]))
    return CutIns(
        source=f"{len(gap):,} closing cut-ins",
        speeds=_round(np.quantile(lead, np.linspace(0, 1, 21))),
        range_shape=shape,
        range_scale=scale,
        ttc_speeds=_round(np.array([lead[band].mean() for band in bands])),
        ttc_means=_round(np.array([((ego - lead) / gap)[band].mean() for band in bands])),
        km_between=km and km / len(gap),
    )


def bisquare(terms: Floats, values: Floats) -> Floats:
    """Regress with Tukey's weights, which ignore outliers."""
    weights = np.ones(len(values))
    found: Any = np.zeros(terms.shape[1])
    for _ in range(100):
        before, found = found, np.linalg.lstsq(terms * weights[:, None], values * weights, None)[0]
        residuals = values - terms @ found
        scale = 4.685 * np.median(np.abs(residuals)) / 0.6745
        if not scale or np.allclose(found, before, rtol=1e-8, atol=1e-10):
            break
        weights = np.maximum(1 - (residuals / scale) ** 2, 0)  # the root of the bisquare
    return np.asarray(found)


def _transitions(spells: Sequence[Spell]) -> Floats:
    """Rows of a moving lead's speed, its acceleration and its next one."""
    parts = [np.zeros((3, 0))]
    for _, _, speed in spells:
        acceleration = np.diff(speed) / STEP
        parts.append(np.array([speed[:-2], acceleration[:-1], acceleration[1:]]))
    steps = np.concatenate(parts, axis=1)
    steps = steps[:, steps[0] > SPEEDS[0]]
    _enough(steps.shape[1], FEWEST_STEPS, "steps of a moving lead")
    if steps[1:].std(axis=1).min() < _FINEST / 5:
        raise InputError("the leads hardly change their speed", code=ErrorCode.TOO_LITTLE)
    if stats.pearsonr(steps[1], steps[2])[0] < _SMOOTH:
        raise InputError(
            "the leads' accelerations are mostly noise; smooth their speeds first",
            code=ErrorCode.INVALID_VALUE,
        )
    return steps


def fit_linear_lead(spells: Sequence[Spell]) -> LinearLead:
    """The noise is that of all residuals: the outliers are what crashes are made of."""
    speed, acceleration, following = _transitions(spells)
    terms = np.column_stack([np.ones(len(speed)), acceleration, speed])
    found = bisquare(terms, following)
    h0, h1, h2, sigma = _round(np.append(found, (following - terms @ found).std()))
    if abs(h1) >= 1 or abs(h0) > 10 or abs(h2) > 1:
        raise InputError("the leads' accelerations fit no stable law", code=ErrorCode.INVALID_VALUE)
    return LinearLead(source=f"{len(speed):,} steps", h0=h0, h1=h1, h2=h2, sigma=sigma)


def log_mixture(components: Floats, first: Floats, second: Floats) -> Floats:
    """The logarithm of each component's weighted density, along a new first axis."""
    weight, mean1, mean2, sd1, sd2, rho = components.T.reshape(6, -1, *[1] * first.ndim)
    x, y = (first - mean1) / sd1, (second - mean2) / sd2
    volume = 2 * math.pi * sd1 * sd2 * np.sqrt(1 - rho**2)
    return np.asarray(
        np.log(weight / volume) - (x * x - 2 * rho * x * y + y * y) / (2 - 2 * rho**2)
    )


def fit_mixture(points: Floats) -> Floats:
    """Expectation-maximisation, starting from shells around the centre."""
    rank = np.argsort(np.argsort(np.hypot(*(points - np.median(points, axis=1)[:, None]))))
    shell = np.searchsorted([0.5, 0.85, 0.97], rank / len(rank), "right")
    shares, before = (shell == np.arange(COMPONENTS)[:, None]) + 1e-9, -math.inf
    for _ in range(500):
        rows = []
        for share in shares:
            spread = np.cov(points, aweights=share, ddof=0) + _FINEST**2 * np.eye(2)
            sd, mean = np.sqrt(np.diag(spread)), np.average(points, 1, share)
            rows.append([share.mean(), *mean, *sd, spread[0, 1] / sd.prod()])
        parts = log_mixture(np.array(rows), *points)
        total = special.logsumexp(parts, axis=0)
        if total.mean() - before < 1e-6:
            break
        shares, before = np.exp(parts - total) + 1e-12, total.mean()
    return np.array(rows)


def fit_markov_lead(spells: Sequence[Spell]) -> MarkovLead:
    """One mixture for each band of speed. Thin bands join the next."""
    steps = _transitions(spells)
    edges = [0.0]
    for edge in np.arange(2 * SPEED_BAND, SPEEDS[1], SPEED_BAND).tolist():
        below = ((steps[0] >= edges[-1]) & (steps[0] < edge)).sum()
        edges += [edge] * int(min(below, (steps[0] >= edge).sum()) >= STEPS_A_MIXTURE)
    mixtures = []
    for low, high in pairwise([*edges, math.inf]):
        rows = fit_mixture(steps[1:, (steps[0] >= low) & (steps[0] < high)])
        content = {"from_speed": low, "components": [_round(row) for row in rows]}
        mixtures.append(GaussianMixture.model_validate(content))
    return MarkovLead(source=f"{steps.shape[1]:,} steps", mixtures=mixtures)


def fit_trailing(spells: Sequence[Spell]) -> Trailing:
    """Give each spell its own headway, and take the delay that explains most."""
    longest = max(_DELAYS)
    spells = [each for each in spells if each.shape[1] > 30 and each[1].min() > 5]
    spells = [each for each in spells if each[0].min() > 0]
    _enough(sum(each.shape[1] for each in spells), FEWEST_STEPS, "steps of steady following")
    headways = np.array([gap.mean() / speed.mean() for gap, speed, _ in spells])
    accelerations = np.concatenate([np.diff(speed)[longest:] / STEP for _, speed, _ in spells])
    fits = []
    for delay in _DELAYS:
        terms = np.concatenate(
            [
                np.column_stack([lead - speed, gap - headway * speed])[longest - delay : -delay - 1]
                for (gap, speed, lead), headway in zip(spells, headways, strict=True)
            ]
        )
        found = np.linalg.lstsq(terms, accelerations, None)[0]
        fits.append(((accelerations - terms @ found).std(), delay * STEP, *found))
    noise, delay_time, rate_gain, gap_gain = _round(np.array(min(fits)))
    if min(rate_gain, gap_gain) <= 0:
        raise InputError(
            "the ego does not follow its leads as Tyler's law does", code=ErrorCode.INVALID_VALUE
        )
    logs = np.log(headways)
    headway, spread = _round(np.array([np.exp(logs.mean()), logs.std()]))
    return Trailing(
        source=f"{len(spells):,} spells of following", rate_gain=rate_gain, gap_gain=gap_gain,
        headway=headway, headway_spread=spread, delay=delay_time, noise=noise,
    )  # fmt: skip
