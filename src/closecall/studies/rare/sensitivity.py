"""Section 5.4.3: how far the answer moves if the other driver's model is a little off."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.studies.rare.drivers import Drivers
from closecall.studies.rare.estimator import Estimator
from closecall.studies.rare.problems import CutIn, Following, Problem
from closecall.studies.rare.proposals import Proposal, Shifts, hazard, try_out
from closecall.studies.rare.three_cars import ThreeCars
from closecall.studies.records import ModelChange, SensitivityRecord

_ROUGH = 10
"""The effective sample size from which an order of magnitude is worth giving."""
_SCALED = {
    CutIn: ("ttc_means", "range_scale"),
    Following: ("sigma",),
    ThreeCars: ("mixtures", "headway"),
}


class Sensitivity:
    """Holds an estimate for each value of the drivers' file that is scaled, either way."""

    def __init__(self, problem: Problem | ThreeCars, share: float, confidence: float) -> None:
        self._problem, self._share, self._runs = problem, share, 0
        self._estimates = {
            (name, factor): Estimator(confidence)
            for name in _SCALED[type(problem)]
            for factor in (1 - share, 1 + share)
            if share
        }

    def reweigh(self, runs: int, inputs: Floats, log_weights: Floats, outcomes: Floats) -> None:
        """A cut-in has so few inputs that its own runs serve, wherever they were made."""
        if not isinstance(self._problem, CutIn):
            return
        shape, (near, urgent) = self._problem.model.range_shape, -special.log_ndtr(-inputs[1:])
        for (name, factor), estimator in self._estimates.items():
            change = urgent * (1 - 1 / factor)
            if name == "range_scale":
                excess = near * special.exprel(shape * near)
                change = (1 + shape) * (near - hazard(excess / factor, shape))
            estimator.add(runs, log_weights + change - math.log(factor), outcomes)

    def rerun(
        self,
        proposal: Proposal,
        count_for: Callable[[Floats], Floats],
        half_width: float,
        budget: int,
        random: np.random.Generator,
    ) -> None:
        """Car following needs new runs, but no new tuning: the same manoeuvres lead to a crash."""
        if not isinstance(self._problem, Following):
            return
        lead = self._problem.lead
        for (_, factor), estimator in self._estimates.items():
            changed = lead.model_copy(update={"sigma": factor * lead.sigma})
            problem, own = replace(self._problem, lead=changed), proposal
            if isinstance(proposal, Shifts):
                own = replace(proposal, means=proposal.means / factor)

            def batch(
                count: int, problem: Problem = problem, own: Proposal = own
            ) -> tuple[Floats, Floats]:
                inputs, outcome = try_out(problem, own, count, random)
                hit = outcome.hit
                return own.log_weight(inputs[:, hit], outcome.steps[hit]), count_for(
                    outcome.impact[hit]
                )

            estimator.run(batch, half_width, budget)
            self._runs += estimator.runs

    def rerun_cars(self, run: Callable[[ThreeCars, Estimator], object]) -> None:
        """Three cars have no weights, so ``run`` makes the same runs again with each change."""
        assert isinstance(self._problem, ThreeCars)
        for (name, factor), estimator in self._estimates.items():
            drivers = _changed(self._problem.drivers, name, factor)
            run(replace(self._problem, drivers=drivers), estimator)
            self._runs += estimator.runs

    def describe(self) -> SensitivityRecord:
        """As JSON. An estimate that its runs do not support is NaN, and so is that end."""
        changes = [
            ModelChange(parameter=name, factor=factor, **each.interval(each.effective >= _ROUGH))
            for (name, factor), each in self._estimates.items()
        ]
        chances = np.array([each["probability"] for each in changes])
        # More noise need not be worse, so one that is missing is placed by its factor alone.
        missing = {each["factor"] > 1 for each in changes if math.isnan(each["probability"])}
        return {
            "share": self._share,
            "least": math.nan if False in missing else float(np.nanmin(chances)),
            "most": math.nan if True in missing else float(np.nanmax(chances)),
            "runs": self._runs,
            "changes": changes,
        }


def _changed(drivers: Drivers, name: str, factor: float) -> Drivers:
    """With the trailing driver's headway scaled, or all of the Markov lead's accelerations."""
    values = drivers.model_dump()
    if name == "headway":
        values["trailing"]["headway"] *= factor
    else:
        for mixture in values["markov_lead"]["mixtures"]:
            scales = [1, factor, factor, factor, factor, 1]
            mixture["components"] = np.multiply(mixture["components"], scales).tolist()
    return Drivers.model_validate(values)
