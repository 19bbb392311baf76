"""Element inputs and results as text, shared by the page, the PDF and the command line."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.calculation import ElementResult, is_flagged
from assessment.figures import beside_limits, probability
from assessment.policy import Rules
from assessment.rating import element_light
from inspections.forms.elements import ElementForm
from registry.figures import brief, decimal
from registry.lights import Light

CHECK_WORDS = {
    "agrees": _("Confirmed"),
    "lower": _("Flagged: lower than β"),
    "not_converged": _("Flagged: did not converge"),
    "no_resistance": _("No resistance left"),
    "beta_given": _("Not checked: β was given"),
}
STATE_WORDS = {Light.RED: _("Dangerous"), Light.AMBER: _("Unfit")}
BOUND_SIGNS = {None: ("", ""), "at_most": ("≤ ", "≈ "), "at_least": ("≥ ", "≤ ")}
CHECK_KEYS = ("form_beta", "sorm_beta", "form_beta_50", "sorm_beta_50")
FACTOR_KEYS = ("gamma_permanent", "gamma_variable", "gamma_resistance")


def element_rows(
    elements: Iterable[ElementResult], consequence_class: str, rules: Rules
) -> list[dict[str, Any]]:
    target = rules["classes"][consequence_class]["target"]
    limits = [rules["element_floor"], rules["classes"][consequence_class]["unfit"], target]
    rows = []
    for element in elements:
        beta_sign, pf_sign = BOUND_SIGNS[element["beta_bound"]]
        light = element_light(element["beta"], consequence_class, rules)
        against_target = _("Under target") if element["beta"] < target else _("Meets target")
        numbers: Mapping[str, Any] = element
        rows.append(
            {
                "name": element["name"],
                "weight": decimal(element["weight"], 3),
                "value": element["beta"],
                "beta": beta_sign + beside_limits(element["beta"], limits),
                "pf": pf_sign + probability(element["pf"]),
                "light": light.value,
                "state": str(STATE_WORDS.get(light, against_target)),
                "check": str(CHECK_WORDS[element["check"]]),
                "flag": is_flagged(element),
                **{key: decimal(numbers[key]) for key in CHECK_KEYS},
                **{key: decimal(numbers[key], 3) for key in FACTOR_KEYS},
            }
        )
    return rows


def input_rows(elements: Iterable[Mapping[str, Any]]) -> list[dict[str, str]]:
    """The values that the calculation used, to six digits."""

    def text(value: str | float | None) -> str:
        if value is None or value == "":
            return "–"
        return value if isinstance(value, str) else brief(value)

    return [{name: text(row.get(name)) for name in ElementForm.base_fields} for row in elements]
