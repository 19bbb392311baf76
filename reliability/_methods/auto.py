"""The default method, which trusts no single one.

A common outcome is simply counted. A rare one is approached in two unrelated ways: a search for
all design points, which can miss a wide and curved region, and subset simulation, which can be led
away from a steep one. Importance sampling is fitted to what both found, and must agree with both.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.special import bdtrc, log_ndtr, ndtr

from reliability._budget import BudgetSpentError
from reliability._methods.curvature import breitung, curvatures
from reliability._methods.design_points import Search
from reliability._methods.estimate import WORST_UNDEFINED_SHARE, Estimate, Event
from reliability._methods.importance import FARTHEST, Importance, fitted_density
from reliability._methods.monte_carlo import Count
from reliability._methods.regions import event_regions
from reliability._methods.subset import Subset
from reliability._quantities import Floats
from reliability._result import Result, Status, not_converged
from reliability._space import Space

PILOT = 10_000
SEARCH_WORK = 0.6e9
# Standard errors by which two figures must differ to disagree.
DISAGREEMENT = 3.5
# The share of subset simulation's failures that importance sampling may all but miss.
WORST_MISSED_SHARE = 0.03


def auto(space: Space, target_cov: float) -> Result:
    return _Auto(space, target_cov).solve()


class _Auto:
    def __init__(self, space: Space, target_cov: float) -> None:
        self.space, self.target_cov = space, target_cov
        self.aim = target_cov / 2  # room for the check to tell a small error from chance
        self.steps: list[str] = []
        self.warnings: list[str] = []
        self.search = Search(space, work=SEARCH_WORK)
        self.count = Count(space)
        self.pilot = self.count.sample(self.aim, min(PILOT, max(self.space.left // 20, 1)))
        self.event = Event.rarer(space, self.pilot)
        self.kappa = np.full(1, np.nan)

    def solve(self) -> Result:
        try:
            result = self._solve()
        except BudgetSpentError:
            self.steps.append("The budget ended, so only the first random samples count.")
            result = replace(self.pilot.result(self.target_cov), method="monte-carlo")
        return replace(
            result,
            design_points=self.search.described(),
            warnings=(*self.warnings, *result.warnings),
            steps=tuple(self.steps),
        )

    def _solve(self) -> Result:
        self.search.from_origin()
        self.search.everywhere()
        # The upper end of the samples that counting would need.
        needed = self.pilot.interval[0] and 1 / (self.pilot.interval[0] * self.aim**2)
        is_undefined = self.pilot.undefined_share > WORST_UNDEFINED_SHARE
        if 0 < needed < self.space.left / 4 or (is_undefined and not self.event.is_failure):
            self._close_search()
            return self._judged("monte-carlo", self._counted())

        subset = Subset(self.event)
        subset.run(most=self.space.left / 4)
        if self.search.borders(self.event):
            strays = self.search.unexplained(subset.hits)
            self.search.from_starts(self.space.rng.permutation(strays, axis=1)[:, :16], share=0.1)
        self._close_search()
        points = self.search.points if self.search.borders(self.event) else []
        centres, groups = event_regions(self.event, self.search, farthest=FARTHEST)
        if points and points[0].distance > FARTHEST:
            if not (subset.hits.size or centres or self.pilot.probability):
                self.warnings.append(f"|β| is over {FARTHEST}, too far out to check by sampling.")
                return self._form()
            points = []
        if not subset.hits.size:
            self.steps.append("Subset simulation did not reach the limit state.")
            if not (points or centres):
                return self._judged("monte-carlo", self._counted())
        else:
            self.steps.append(f"One run of subset simulation gave {subset.estimate}.")
        density = fitted_density(self.event, points, centres, [subset.hit_groups, groups])
        return self._weighted(Importance(self.event, density), subset)

    def _weighted(self, importance: Importance, subset: Subset) -> Result:
        """Each share of the budget goes to the sampler that can do the most with it."""
        importance.sample(self.aim, share=0.25)
        witnesses = [subset.witnesses]
        with suppress(BudgetSpentError):
            # The density was fitted to the first run, so only another can show what both missed.
            if subset.hits.size and subset.evaluations < self.space.left / 3:
                subset.run()
                witnesses = [subset.witnesses]
            while self.space.left > 0:
                own, other = importance.estimate, subset.estimate
                is_complete = self._is_complete(importance, other, witnesses)
                if (own if is_complete else other).cov <= self.target_cov:
                    break
                is_quicker = own.cov**2 * importance.samples < other.cov**2 * subset.evaluations
                if is_complete and (is_quicker or _excess(own, other) > DISAGREEMENT):
                    importance.sample(self.target_cov, share=0.5 if self.space.left > 4000 else 1)
                else:
                    subset.run()
                    witnesses = [*witnesses[-7:], subset.witnesses]

        own, other = importance.estimate, subset.estimate
        self.steps.append(f"Importance sampling, fitted to all that was found, gave {own}.")
        if subset.runs > 1:
            self.steps.append(f"As a check, {subset.runs} runs of subset simulation gave {other}.")
        if not (own.probability or other.probability):
            return self._judged("monte-carlo", self.pilot)
        has_more = _excess(own, other) > DISAGREEMENT
        if self._is_complete(importance, other, witnesses) and (own.cov <= other.cov or has_more):
            return self._judged("importance-sampling", own)
        if has_more or self._count_refutes(other):
            return not_converged("Each sampling method missed failures that another one found.")
        return self._judged("subset", other)

    def _is_complete(
        self, importance: Importance, other: Estimate, witnesses: list[tuple[float, Floats]]
    ) -> bool:
        """Whether it reaches the failures that the others found. Its own error cannot tell."""
        own = importance.estimate
        if _excess(other, own) > DISAGREEMENT or self._count_refutes(own):
            return False
        # A part is as good as missed if one sample there would move the estimate by a twentieth.
        outsize = own.probability * importance.samples / 20
        missed = [
            probability and probability * np.mean(importance.density.sample_weights(u) > outsize)
            for probability, u in witnesses
        ]
        return bool(np.mean(missed) <= WORST_MISSED_SHARE * own.probability)

    def _count_refutes(self, estimate: Estimate) -> bool:
        hits = round(self.pilot.probability * self.count.samples)
        return bool(bdtrc(hits - 1, self.count.samples, estimate.interval[1]) < 1e-6)

    def _counted(self) -> Estimate:
        estimate = self.count.sample(self.aim, self.space.left // 2)
        self.steps.append(f"Crude Monte Carlo, with {self.count.samples} samples, gave {estimate}.")
        return estimate

    def _close_search(self) -> None:
        points = self.search.points
        if not points:
            self.steps.append("The search found no design point.")
            return
        found = "one design point" if len(points) == 1 else f"{len(points)} design points"
        corner = ", at a corner" * points[0].is_corner
        beta = self.search.side * points[0].distance
        self.steps.append(f"The search found {found}. FORM gives β = {beta:z.4f}{corner}.")
        if self.space.hessian_cost < self.space.left / 10:
            self.kappa = curvatures(self.space, points[0])
        if (count := self.search.count_within()) > 1:
            self.warnings.append(
                f"{count} design points matter. Pf counts them all, but α is that of the nearest."
            )
        if len(points) > 1 and self.space.hides_modes:
            self.warnings.append(
                "The function seems to join several failure modes, and one could be missed. "
                "Return their margins as a tuple, or type the formula."
            )

    def _judged(self, method: str, estimate: Estimate) -> Result:
        """FORM's figure where the surface is flat and sampling confirms it, or else the sampled."""
        result = replace(estimate.result(self.target_cov), method=method)
        if not self.search.points or result.pf is None:
            return result
        nearest = self.search.points[0]
        kappa = self.kappa
        log_tails = log_ndtr(-nearest.distance) + np.array([0, breitung(nearest.distance, kappa)])
        tails = np.exp(log_tails) if self.search.borders(self.event) else -np.expm1(log_tails)
        form, sorm = (tails / estimate.probability).tolist()
        scatter = DISAGREEMENT * estimate.cov
        self.steps.append(
            f"Over the sampled probability, FORM's is {form:.3g}"
            + (f" and SORM's {sorm:.3g}." if sorm >= 0 else "; SORM gives none.")
        )
        is_flat = np.abs(kappa).sum() * (1 + nearest.distance) < 0.005
        is_alone = self.search.count_within(10_000) == 1 and not estimate.undefined_share
        if is_flat and is_alone and estimate.cov <= self.aim and abs(form - 1) < scatter:
            self.steps.append("The surface is flat and sampling agrees, so FORM's figure stands.")
            exact = self._form()
            ends = [*(result.interval or ()), exact.pf or 0.0]
            return replace(exact, cov=result.cov, interval=(min(ends), max(ends)))
        if not any(abs(ratio - 1) < max(0.1, scatter) for ratio in (form, sorm)):
            self.warnings.append("FORM and SORM are wrong for this problem. Pf is from sampling.")
        return result

    def _form(self) -> Result:
        beta = self.search.side * self.search.points[0].distance + 0.0
        return Result(status=Status.CONVERGED, method="form", pf=float(ndtr(-beta)), beta=beta)


def _excess(first: Estimate, second: Estimate) -> float:
    """By how many standard errors the first is the larger."""
    if not first.probability or not second.probability:
        return math.inf if first.probability else -math.inf
    if first.cov > 0.3:
        return math.inf if first.interval[0] > 3 * second.interval[1] else 0.0
    return math.log(first.probability / second.probability) / math.hypot(first.cov, second.cov)
