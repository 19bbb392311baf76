"""The target that was chosen, the check at it, and what a pass would not show."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.calculation import CHECK_TOLERANCE
from assessment.studies.basis import Basis, Row
from assessment.studies.forms import Values
from inspections.forms.elements import LOAD_FIELDS
from reliability import DEFAULT_COV, Elements, Gumbel, InputError, check_elements, targets

BY_MULTIPLIERS = "str"
CURVE_POINTS = 21


def calculate(inputs: Values, row: Row, basis: Basis) -> dict[str, Any]:
    target, multipliers = _chosen(inputs)
    assert target.years
    beta, years = target.beta, target.years
    element = Elements(**{name: row[name] for name in (*LOAD_FIELDS, *DEFAULT_COV)})
    check = targets.check_design_values(element, beta=beta, years=years)
    reached = _reached_beta(element, years)

    building_class = basis["consequence_class"]
    is_for_safety = target.limit_state == targets.LimitState.ULTIMATE
    repair_level = basis["rules"]["classes"][building_class]["repair"]
    # Not by Φ(βₙ) = Φ(β₁)ⁿ, which flatters a long period where the permanent load dominates.
    at_repair_level = targets.check_design_values(element, beta=repair_level, years=1)
    cautions = {
        "not_for_safety": not is_for_safety,
        "lower_class": (target.consequence_class or building_class) < building_class,
        "not_for_people": is_for_safety and not target.protects_people,
        "minimum": target.is_minimum,
        "for_wind": "wind" in target.case,
        "under_repair_level": is_for_safety and check.utilisation < at_repair_level.utilisation,
        "not_confirmed": check.passes and (reached is None or reached < beta - CHECK_TOLERANCE),
    }
    has_resistance = math.isfinite(check.utilisation)
    return {
        "beta": beta,
        "years": years,
        "annual_beta": targets.convert_period(beta, from_years=years, to_years=1),
        "limit_state": target.limit_state,
        "consequence_class": target.consequence_class,
        "multipliers": multipliers,
        "design_permanent_load": check.permanent_load,
        "design_variable_load": check.variable_load,
        "design_load": check.load,
        "design_resistance": check.resistance,
        "gamma_permanent": check.gamma_permanent,
        "gamma_variable": check.gamma_variable,
        "gamma_resistance": check.gamma_resistance,
        "alpha_load": check.alpha_load,
        "alpha_resistance": check.alpha_resistance,
        "resistance_rule": "shortcut" if check.uses_shortcut else "exact",
        "utilisation": check.utilisation if has_resistance else None,
        "meets_target": check.passes,
        "reached_beta": reached,
        "cautions": [code for code, applies in cautions.items() if applies],
        "psi_0": (
            _combination(check.variable_cov, beta, years / inputs["load_period"])
            if row["variable_load"]
            else None
        ),
        "curve": _curve(element, beta, years) if has_resistance else None,
    }


def _chosen(inputs: Values) -> tuple[targets.Target, dict[str, Any] | None]:
    if inputs["target"] != BY_MULTIPLIERS:
        target = targets.TARGETS[inputs["target"]]
        return replace(target, years=target.years or inputs["years"]), None
    found = targets.str_target(
        base_beta=inputs["base_beta"],
        consequence_class=inputs["reliability_class"],
        limit_state=inputs["limit_state"],
        member=inputs["member"],
        failure=inputs["failure"],
        control=inputs["control"],
        failure_zones=inputs["failure_zones"],
        is_minor=inputs["minor"] == "yes",
    )
    return found.target, {
        "values": found.multipliers,
        "product": found.product,
        "held_product": found.held_product,
        "needs_quality_plan": found.needs_quality_plan,
    }


def _reached_beta(element: Elements, years: int) -> float | None:
    """The lower of FORM and SORM. They find their own α, so they catch fixed ones that flatter."""
    check = check_elements(element, years=years)
    found = [b for b in (check.form_beta.item(), check.sorm_beta.item()) if math.isfinite(b)]
    return min(found, default=None)


def _combination(cov: float, beta: float, periods: float) -> dict[str, float | None]:
    count = max(math.floor(periods + 0.5), 1)
    try:
        general = targets.combination_factor(Gumbel(1, cov), beta=beta, repetitions=count)
    except InputError:  # at a very low target, the leading value is no load at all
        general = None
    return {
        "repetitions": count,
        "cov": cov,
        "general": general,
        "gumbel": targets.gumbel_combination_factor(cov=cov, beta=beta, repetitions=count),
        "normal": targets.normal_combination_factor(cov=cov, beta=beta, repetitions=count),
    }


def _curve(element: Elements, beta: float, years: int) -> dict[str, list[float]]:
    betas = np.linspace(0, max(5, beta), CURVE_POINTS).tolist()

    def over(period: int) -> list[float]:
        checks = (targets.check_design_values(element, beta=at, years=period) for at in betas)
        return [check.utilisation for check in checks]

    return {"beta": betas, "utilisation": over(years), "annual_utilisation": over(1)}
