"""The criteria and their total at one stage: before the works, or after."""

import math
import time
from typing import Any

import reliability
from assessment.models import Outcome
from assessment.studies.forms import Values
from assessment.studies.formulas import LEAST_PLAUSIBLE_PF, SEED, LimitState
from assessment.studies.kinds.reconstruction.criteria import after_works, changes_in
from assessment.studies.kinds.reconstruction.form import TABLES, limit_state_of, variables_of
from reliability import Normal, Result, Status
from reliability.reconstruction import (
    ALLOWED_TILT,
    MASONRY_LIMIT,
    SETTLEMENT_LIMIT,
    Criterion,
    combine_criteria,
    masonry_probability,
    settlement_probability,
)

SECONDS = 9  # for all the formulas together, which leaves one for the rest

Stage = dict[str, Any]
Found = dict[str, Any]


def stages_of(inputs: Values) -> tuple[Stage, Stage | None]:
    """The second is None if the works change nothing."""
    rows = [(table, row) for table in TABLES for row in inputs[table]]
    solver = _Solver(most=2 * len(inputs["formulas"]))

    def stage(*, is_after: bool) -> Stage:
        variables = variables_of(inputs, is_after=is_after)
        return _judged(
            [
                {"name": row["name"], "type": table, "group": row["group"], "limit": row["limit"]}
                | {"status": None, "doubts": [], "warnings": [], "is_lax": _is_lax(table, row)}
                | _found(table, after_works(row) if is_after else row, variables, solver)
                for table, row in rows
            ]
        )

    has_after = inputs["variables_after"] or any(changes_in(row) for _table, row in rows)
    return stage(is_after=False), stage(is_after=True) if has_after else None


class _Solver:
    """Shares the time out evenly, and solves a limit state that is unchanged only once."""

    def __init__(self, *, most: int) -> None:
        self._left, self._deadline = most, time.monotonic() + SECONDS
        self._solved: list[tuple[LimitState, Result]] = []

    def solve(self, limit_state: LimitState) -> Result:
        seconds = max((self._deadline - time.monotonic()) / self._left, 1e-3)
        self._left -= 1
        for earlier, result in self._solved:
            if earlier == limit_state:
                return result
        result = reliability.solve(limit_state.problem(), seed=SEED, time_limit=seconds)
        self._solved.append((limit_state, result))
        return result


def _found(table: str, row: Values, variables: list[Values], solver: _Solver) -> Found:
    def normal(mean: str, cov: str) -> Normal:
        return Normal(row[mean], row[mean] * (row[cov] or 0))

    if table == "formulas":
        limit_state = limit_state_of(row["formula"], variables)
        return _of_formula(limit_state, solver.solve(limit_state), row["limit"])
    if table == "settlements":
        probability = settlement_probability(
            first_modulus=normal("first_modulus", "first_cov"),
            second_modulus=normal("second_modulus", "second_cov"),
            first_coefficient=row["first_coefficient"],
            second_coefficient=row["second_coefficient"],
            distance=row["distance"],
            allowed_tilt=row["allowed_tilt"],
        )
    elif table == "masonry":
        probability = masonry_probability(
            strength=normal("strength", "strength_cov"), stress=normal("stress", "stress_cov")
        )
    else:
        return {"probability": row["probability"], "passes": row["probability"] <= row["limit"]}
    return {
        "probability": probability,
        "passes": probability <= row["limit"],
        "doubts": ["implausible"] if probability < LEAST_PLAUSIBLE_PF else [],
    }


def _is_lax(table: str, row: Values) -> bool:
    if table == "settlements":
        return bool(row["limit"] > SETTLEMENT_LIMIT or row["allowed_tilt"] > ALLOWED_TILT)
    return table == "masonry" and bool(row["limit"] > MASONRY_LIMIT)


def _of_formula(limit_state: LimitState, result: Result, limit: float) -> Found:
    # A formula that cannot fail is far likelier to be mistyped than a structure to be perfect.
    probability = None if result.status == Status.CANNOT_FAIL else result.pf
    passes = None if probability is None else probability <= limit
    if result.status == Status.BOUNDED and result.interval and result.interval[0] > limit:
        passes = False
    return {
        "probability": probability,
        "passes": passes,
        "status": result.status.value,
        "doubts": limit_state.doubts(result, [limit]),
        "warnings": list(result.warnings),
    }


def _judged(criteria: list[Found]) -> Stage:
    groups = groups_of(criteria)
    for group in groups:
        # Own criteria have no usual limit, so they are held to the laxest that there is.
        if math.prod(item["limit"] for item in group) > SETTLEMENT_LIMIT:
            for item in group:
                item["is_lax"] = True
    total = None
    if all(item["probability"] is not None for item in criteria):
        total = vars(combine_criteria(map(_criterion, group) for group in groups))

    if any(item["passes"] is False for item in criteria):
        outcome = Outcome.FAILS
    elif total is None:
        outcome = Outcome.NO_ANSWER
    elif total["dependent_probability"] > total["limit"] or any(
        item["doubts"] or item["is_lax"] for item in criteria
    ):
        outcome = Outcome.CAUTION
    else:
        outcome = Outcome.PASSES
    return {"outcome": outcome, "criteria": criteria, "total": total}


def _criterion(item: Found) -> Criterion:
    return Criterion(probability=item["probability"], limit=item["limit"])


def groups_of(criteria: list[Found]) -> list[list[Found]]:
    """A criterion with no group is one by itself."""
    groups: dict[str | int, list[Found]] = {}
    for index, item in enumerate(criteria):
        groups.setdefault(item["group"].casefold() or index, []).append(item)
    return list(groups.values())
