"""Level 5: the probability that an engineer's own safety margin is 0 or less (SAMCO annex B)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from scipy.special import ndtr

import reliability
from assessment.models import Outcome
from assessment.studies.basis import has_loads
from assessment.studies.blocks import Block
from assessment.studies.formulas import SEED
from assessment.studies.kind import Answer, Group, Kind, Proposal, Subject
from assessment.studies.kinds.limit_state import words
from assessment.studies.kinds.limit_state.form import (
    METHODS,
    LimitStateForm,
    limit_state_of,
    survey_model,
)
from assessment.studies.variables import with_preset
from inspections.forms.elements import BETA_FIELDS
from registry.figures import brief
from reliability import Problem, Result, Status
from reliability.targets import convert_period

SEARCH_SHARE = 0.1  # of the time, kept for a design point where the method finds none
ENGINE_KEYS = ("status", "method", "beta", "pf", "cov", "interval", "evaluations", "warnings")


class OwnLimitState(Kind):
    title = gettext_lazy("Own limit state")
    summary = gettext_lazy(
        "Your own formula and random variables. It gives β, and shows which variables matter most."
    )
    group = Group.HOW_BAD
    subject = Subject.BUILDING_OR_ELEMENT
    form = LimitStateForm
    level = 5

    def calculate(self) -> Answer:
        limit_state = limit_state_of(self.inputs)
        problem = limit_state.problem()
        found = self._solve(problem)
        levels = words.levels_of(self.basis, self._levels())
        limits = [float(ndtr(-level)) for level in levels]
        doubts = limit_state.doubts(found, limits, self.inputs["method"])
        result = {key: value for key, value in found.as_dict().items() if key in ENGINE_KEYS} | {
            "seed": SEED,
            "doubts": doubts,
            "repeats_survey": self._repeats_survey(problem),
            "limits": self._levels(),
            "variables": self._variables(problem, found),
            "converted": self._converted(found.beta),
        }
        return Answer(self._outcome(found, doubts), result, {} if doubts else self._proposal(found))

    def verdict(self) -> list[str]:
        sentences = words.verdict(self)
        return sentences if self.study.outcome == Outcome.FAILS else sentences + self.unfit_warning

    def blocks(self) -> Iterator[Block]:
        return words.result_blocks(self)

    def origin(self) -> str:
        sentence = _(
            "β is from an own limit state, g = %(formula)s (method: %(method)s). Its reference "
            "period in years is %(years)s, and it has not been converted to another."
        ) % {
            "formula": self.inputs["formula"],
            "method": METHODS[self.result["method"]],
            "years": brief(self.inputs["reference_period"]),
        }
        return " ".join([sentence, *words.gain_from_method(self)])

    def _solve(self, problem: Problem) -> Result:
        method, seconds = self.inputs["method"], self.inputs["time_limit"]
        found = reliability.solve(
            problem, method, seed=SEED, time_limit=(1 - SEARCH_SHARE) * seconds
        )
        if found.beta is None:
            return replace(found, design_points=())
        if found.design_points:
            return found
        search = reliability.solve(problem, "form", time_limit=SEARCH_SHARE * seconds)
        return replace(found, design_points=search.design_points)

    def _repeats_survey(self, problem: Problem) -> bool:
        if not (self.element and has_loads(self.element)):
            return False
        filed = survey_model(self.element).problem()
        formulas = {str(each.limit_state).replace(" ", "") for each in (problem, filed)}
        return len(formulas) == 1 and dict(problem.variables) == dict(filed.variables)

    def _levels(self) -> dict[str, float | None]:
        """With no class, a β still fails if it would in every class, but none passes."""
        if self.basis["consequence_class"]:
            return {"unfit": self.limits["unfit"], "target": self.limits["target"]}
        classes = self.basis["rules"]["classes"].values()
        return {"unfit": min(limits["unfit"] for limits in classes), "target": None}

    def _outcome(self, found: Result, doubts: list[str]) -> Outcome:
        unfit, target = self._levels().values()
        assert unfit is not None
        if found.beta is None:
            least_pf = found.interval[0] if found.interval else found.pf or 0
            return Outcome.FAILS if least_pf > ndtr(-unfit) else Outcome.NO_ANSWER
        if found.beta < unfit:
            return Outcome.FAILS
        if doubts or self.is_unfit:
            return Outcome.CAUTION
        if target is None:
            return Outcome.INFORMS
        return Outcome.PASSES if found.beta >= target else Outcome.CAUTION

    def _proposal(self, found: Result) -> Proposal:
        if not self.element or found.status != Status.CONVERGED or found.beta is None:
            return {}
        beta = max(math.floor(1000 * found.beta) / 1000, reliability.RANGES["beta"].low)
        return {self.row["name"]: dict.fromkeys(BETA_FIELDS) | {"beta": beta}}

    def _variables(self, problem: Problem, found: Result) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "distribution": with_preset(row)["distribution"],
                "mean": variable.mean,
                "std": variable.std,
                "design_value": (found.design_point or {}).get(name),
                "alpha": (found.alpha or {}).get(name),
            }
            for row, (name, variable) in zip(
                self.inputs["variables"], problem.variables.items(), strict=True
            )
        ]

    def _converted(self, beta: float | None) -> list[dict[str, float]]:
        """For the two periods that codes give targets for."""
        usual = reliability.RANGES["beta"]
        if beta is None or not usual.low <= beta <= usual.high:
            return []
        period = self.inputs["reference_period"]
        return [
            {"years": years, "beta": convert_period(beta, from_years=period, to_years=years)}
            for years in (1, 50)
            if years != period
        ]
