"""What new values for some elements would do to a survey's calculated rating."""

from typing import Any, TypedDict

import numpy as np

import reliability
from assessment.calculation import NOT_CONVERGED, CalculationError
from assessment.rating import light_of, rate_structure
from assessment.studies.basis import Basis, Row, has_loads
from assessment.studies.kind import Proposal
from inspections.forms.elements import BETA_FIELDS, LOAD_FIELDS

ENGINE_FIELDS = (*LOAD_FIELDS, *reliability.DEFAULT_COV)


class Rated(TypedDict):
    light: str  # from the calculation alone
    index: float
    lambda_gri: float


def elements_of(rows: list[Row]) -> reliability.Elements:
    """Of rows that have loads."""
    return reliability.Elements(**{name: [row[name] for row in rows] for name in ENGINE_FIELDS})


def entered_values(row: Row) -> dict[str, float | None]:
    """All that a row's β depends on, as its inspector gave it."""
    values = {name: row.get(name) for name in BETA_FIELDS}
    return values | {"beta": None} if has_loads(row) else values


def proposed_rows(proposal: Proposal, basis: Basis) -> list[Row]:
    """Every row of the survey, with the proposal's values and the β that follows."""
    rows = [dict(row) for row in basis["elements"]]
    changed = [row for row in rows if row["name"] in proposal]
    for row in changed:
        row.update(proposal[row["name"]], beta_bound=None)
        for name in [name for name in BETA_FIELDS if row.get(name) is None]:
            row.pop(name, None)
    if loaded := [row for row in changed if has_loads(row)]:
        found = reliability.back_calculate(elements_of(loaded))
        if not np.all(found.converged):
            raise CalculationError(NOT_CONVERGED)
        for row, beta in zip(loaded, found.beta.tolist(), strict=True):
            row["beta"] = beta
    return rows


def rated(rows: list[Row], basis: Basis) -> Rated:
    rating = rate_structure(
        names=[row["name"] for row in rows],
        betas=[row["beta"] for row in rows],
        weights=[row["weight"] for row in rows],
        consequence_class=basis["consequence_class"],
        rules=basis["rules"],
    )
    light = light_of(rating.reasons).value
    return Rated(light=light, index=rating.index.value, lambda_gri=rating.index.loss_percent)


def effect_of(proposal: Proposal, basis: Basis) -> dict[str, Any]:
    if not proposal:
        return {}
    before, after = basis["elements"], proposed_rows(proposal, basis)
    return {
        "before": rated(before, basis),
        "after": rated(after, basis),
        "elements": [
            {"name": old["name"], "beta_before": old["beta"], "beta_after": new["beta"]}
            for old, new in zip(before, after, strict=True)
            if old["name"] in proposal
        ],
    }
