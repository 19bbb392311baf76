"""An element table in, its result out. No database is involved."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from django.utils.translation import gettext_noop
from scipy.special import ndtr

import reliability
from assessment.policy import Rules
from assessment.rating import StructureRating, light_of, rate_structure
from assessment.reasons import reason
from assessment.systems import SystemBounds, system_bounds
from inspections.forms.elements import LOAD_FIELDS, ElementForm

# How far the one-year check may fall under the back-calculated β before it is flagged.
CHECK_TOLERANCE = 0.1
NOT_CONVERGED = gettext_noop("The search for β did not converge")


class Inputs(TypedDict):
    """All that a result depends on, beside the policy and the engine."""

    consequence_class: str
    total_volume: float | None
    elements: list[dict[str, Any]]


class ElementResult(TypedDict):
    name: str
    weight: float
    beta: float
    beta_bound: Literal["at_most", "at_least"] | None
    pf: float
    gamma_permanent: float | None
    gamma_variable: float | None
    gamma_resistance: float | None
    form_beta: float | None
    sorm_beta: float | None
    form_beta_50: float | None
    sorm_beta_50: float | None
    check: Literal["agrees", "lower", "not_converged", "no_resistance", "beta_given"]


@dataclass(frozen=True)
class Result:
    elements: list[ElementResult]
    rating: StructureRating
    systems: list[SystemBounds]


class CalculationError(Exception):
    """There is no result. The message says why."""


def inputs_from(
    rows: Iterable[Mapping[str, Any]], *, consequence_class: str, total_volume: float | None = None
) -> Inputs:
    """Take valid rows and write the defaults in, so that a re-run does not depend on them."""
    elements = []
    for row in rows:
        given = {name: row[name] for name in ElementForm.base_fields if row[name] is not None}
        elements.append(given if "beta" in given else reliability.DEFAULT_COV | given)
    return Inputs(consequence_class=consequence_class, total_volume=total_volume, elements=elements)


def calculate(inputs: Inputs, rules: Rules) -> Result:
    return calculate_all([inputs], rules)[0]


def calculate_all(surveys: Sequence[Inputs], rules: Rules) -> list[Result]:
    """Most of the engine's time is per call, so it gets the elements of all surveys in one."""
    tables = [_weighted_rows(inputs) for inputs in surveys]
    calculated = _from_loads([row for table in tables for row in table if "beta" not in row])
    results = []
    for inputs, table in zip(surveys, tables, strict=True):
        elements = [_from_given_beta(row) if "beta" in row else next(calculated) for row in table]
        rating = rate_elements(elements, inputs["consequence_class"], rules)
        results.append(Result(elements, rating, system_bounds(elements)))
    return results


def rate_elements(
    elements: list[ElementResult], consequence_class: str, rules: Rules
) -> StructureRating:
    rating = rate_structure(
        names=[element["name"] for element in elements],
        betas=[element["beta"] for element in elements],
        weights=[element["weight"] for element in elements],
        consequence_class=consequence_class,
        rules=rules,
    )
    if any(map(is_flagged, elements)):
        rating.reasons.append(reason(light_of(rating.reasons), "check_flagged"))
    return rating


def is_flagged(element: ElementResult) -> bool:
    return element["check"] in ("lower", "not_converged")


def _weighted_rows(inputs: Inputs) -> list[dict[str, Any]]:
    rows = inputs["elements"]
    if "weight" in rows[0]:
        return rows
    volumes = [row["collapse_volume"] for row in rows]
    weights = reliability.collapse_weights(volumes, total_volume=inputs["total_volume"])
    return [row | {"weight": float(weight)} for row, weight in zip(rows, weights, strict=True)]


def _from_given_beta(row: Mapping[str, Any]) -> ElementResult:
    return ElementResult(
        name=row["name"],
        weight=row["weight"],
        beta=row["beta"],
        beta_bound=None,
        pf=float(ndtr(-row["beta"])),
        gamma_permanent=None,
        gamma_variable=None,
        gamma_resistance=None,
        form_beta=None,
        sorm_beta=None,
        form_beta_50=None,
        sorm_beta_50=None,
        check="beta_given",
    )


def _from_loads(rows: list[dict[str, Any]]) -> Iterator[ElementResult]:
    elements = reliability.Elements(
        **{name: [row[name] for row in rows] for name in (*LOAD_FIELDS, *reliability.DEFAULT_COV)}
    )
    back = reliability.back_calculate(elements)
    annual = reliability.check_elements(elements, years=1)
    lifetime = reliability.check_elements(elements, years=50)

    for i, row in enumerate(rows):
        if not back.converged[i]:
            raise CalculationError(f"{NOT_CONVERGED}: {row['name']}")
        result = ElementResult(
            name=row["name"],
            weight=row["weight"],
            beta=float(back.beta[i]),
            beta_bound=(
                "at_most" if back.below_range[i] else "at_least" if back.above_range[i] else None
            ),
            pf=float(back.pf[i]),
            gamma_permanent=float(back.gamma_permanent[i]),
            gamma_variable=float(back.gamma_variable[i]),
            gamma_resistance=float(back.gamma_resistance[i]),
            form_beta=_number(annual.form_beta[i]),
            sorm_beta=_number(annual.sorm_beta[i]),
            form_beta_50=_number(lifetime.form_beta[i]),
            sorm_beta_50=_number(lifetime.sorm_beta[i]),
            check="agrees",
        )
        checks = [beta for beta in (result["form_beta"], result["sorm_beta"]) if beta is not None]
        if row["wear_percent"] == 100:
            result["check"] = "no_resistance"
        elif checks and not back.below_range[i] and min(checks) < result["beta"] - CHECK_TOLERANCE:
            result["check"] = "lower"
        elif len(checks) < 2 or not lifetime.converged[i]:
            result["check"] = "not_converged"
        yield result


def _number(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
