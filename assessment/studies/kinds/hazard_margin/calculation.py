"""Each parameter's margin and life, and the least of them."""

from typing import Any

from assessment.studies.basis import Basis
from assessment.studies.forms import Values
from assessment.studies.kinds.hazard_margin.words import is_at_maximum, situations_of
from registry.lights import Light
from reliability import hazards
from reliability.hazards import LifeStatus

# What the code's intensity, and so the seismic scale, is taken to be for.
CODE_YEARS, CODE_EXCEEDANCE_PERCENT = 50, 10
CODE_RETURN_PERIOD = hazards.return_period(CODE_YEARS)
NOT_GIVEN, ABOVE_DESIGN = "not_given", "above_design"
ROUNDING = 1.05  # how far a margin may exceed that as designed, if the latter has only two digits


def calculate(inputs: Values, basis: Basis) -> dict[str, Any]:
    parameters = [_parameter(row, inputs) for row in inputs["parameters"]]
    # A parameter that the hazard does not load checks nothing.
    loaded = [item for item in parameters if item["factor"] is not None]
    weakest = _least(parameters, "factor")
    shortest = _least(parameters, "residual_life")
    factor = None if weakest is None else parameters[weakest]["factor"]
    life = None if shortest is None else parameters[shortest]["residual_life"]
    checked = {item["situation"] for item in loaded}
    unchecked = [key for key in situations_of(basis["consequence_class"]) if key not in checked]

    wanted, exceedance = inputs["wanted_life"], inputs["exceedance_percent"]
    period = hazards.return_period(wanted, non_exceedance=1 - exceedance / 100)
    printed = [item["printed_factor"] for item in loaded if item["printed_factor"] is not None]
    cautions = {
        "short_life": life is not None and life < wanted,
        "unchecked_situations": bool(unchecked),
        "life_not_given": any(item["life_status"] == NOT_GIVEN for item in loaded),
        "above_design": any(item["life_status"] == ABOVE_DESIGN for item in loaded),
        "divided_form": any(value <= inputs["limit_factor"] < factor for value in printed),
        "beyond_code_period": period > CODE_RETURN_PERIOD,
        "building_light": basis["building_light"] in (Light.RED, Light.AMBER),
    }
    scale = None
    is_tabled = wanted <= CODE_YEARS and exceedance == CODE_EXCEEDANCE_PERCENT
    if inputs.get("seismic_degree") and is_tabled:
        scale = hazards.seismic_scale(wanted, degree=int(inputs["seismic_degree"]))
    return {
        "parameters": parameters,
        "weakest": weakest,
        "factor": factor,
        "hclpf": None if weakest is None else parameters[weakest]["hclpf"],
        "failure_probability": hazards.HCLPF_FAILURE_PROBABILITY[basis["consequence_class"]],
        "shortest_lived": shortest,
        "residual_life": life,
        "is_life_known": not (cautions["life_not_given"] or cautions["above_design"]),
        "return_period": period,
        "seismic_scale": scale,
        "scaled_intensity": None if scale is None else scale * inputs["code_intensity"],
        "unchecked_situations": unchecked,
        "cautions": [code for code, applies in cautions.items() if applies],
    }


def _least(parameters: list[dict[str, Any]], key: str) -> int | None:
    known = [index for index, item in enumerate(parameters) if item[key] is not None]
    return min(known, key=lambda index: parameters[index][key], default=None)


def _parameter(row: Values, inputs: Values) -> dict[str, Any]:
    intensity = inputs["maximum_intensity" if is_at_maximum(row["situation"]) else "code_intensity"]
    ductility = hazards.DUCTILITY_FACTORS[row["member"]]
    margins = {
        form: hazards.safety_margin(
            capacity=row["capacity"],
            other_demand=row["other_demand"],
            hazard_demand=row["hazard_demand"],
            support_demand=row["support_demand"],
            code_intensity=intensity,
            ductility=ductility,
            form=form,
        )
        for form in {"printed", inputs["ductility_form"]}
    }
    margin = margins[inputs["ductility_form"]]
    factor = _rounded(margin.factor)
    life_status, life = _life(factor, row["design_factor"], inputs)
    return {
        "name": row["name"],
        "situation": row["situation"],
        "ductility": ductility,
        "intensity": intensity,
        "status": margin.status,
        "factor": factor,
        "printed_factor": _rounded(margins["printed"].factor),
        "hclpf": margin.hclpf,
        "life_status": life_status,
        "residual_life": life,
    }


def _rounded(factor: float | None) -> float | None:
    """So that (1.1 − 0.8) / 0.3 is at a limit of 1, and not a hair over it."""
    return None if factor is None else float(f"{factor:.12g}")


def _life(
    factor: float | None, design_factor: float | None, inputs: Values
) -> tuple[str | None, float | None]:
    if factor is None:
        return None, None
    if factor <= inputs["limit_factor"]:
        return LifeStatus.PAST_LIMIT, 0.0
    if design_factor is None:
        return NOT_GIVEN, None
    if factor > ROUNDING * design_factor:  # a gain, or a slip, hides whatever has been lost
        return ABOVE_DESIGN, None
    life = hazards.residual_life(
        service_years=inputs["service_years"],
        design_factor=design_factor,
        present_factor=factor,
        limit=inputs["limit_factor"],
    )
    return life.status, None if life.years is None else round(life.years, 6)
