"""Element inputs and results as text, shared by the page, the PDF and the command line."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.calculation import ElementResult, is_flagged
from assessment.figures import beside_limits, probability
from assessment.models import Study
from assessment.policy import Rules
from assessment.rating import element_light
from assessment.studies.kinds import kind_of
from inspections import knowledge, old_code
from inspections.forms.elements import ElementForm
from inspections.models import Element, Survey
from inspections.typical_weights import share_of_building, weight_warning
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
    rows = []
    for element in elements:
        pf_sign = BOUND_SIGNS[element["beta_bound"]][1]
        numbers: Mapping[str, Any] = element
        rows.append(
            {
                "name": element["name"],
                "weight": decimal(element["weight"], 3),
                "value": element["beta"],
                **beta_figure(element["beta"], element["beta_bound"], consequence_class, rules),
                "pf": pf_sign + probability(element["pf"]),
                "check": str(CHECK_WORDS[element["check"]]),
                "flag": is_flagged(element),
                **{key: decimal(numbers[key]) for key in CHECK_KEYS},
                **{key: decimal(numbers[key], 3) for key in FACTOR_KEYS},
            }
        )
    return rows


def beta_figure(
    beta: float, bound: str | None, consequence_class: str, rules: Rules
) -> dict[str, str]:
    """β as text, with its light and state. In a draft with no class, only the floor is known."""
    sign, floor = BOUND_SIGNS[bound][0], rules["element_floor"]
    if limits := rules["classes"].get(consequence_class):
        light = element_light(beta, consequence_class, rules)
        state = _("Under target") if beta < limits["target"] else _("Meets target")
        figure = beside_limits(beta, [floor, limits["unfit"], limits["target"]])
    else:
        light = Light.RED if beta < floor else Light.GREY
        state, figure = _("Not rated"), beside_limits(beta, [floor])
    return {
        "beta": sign + figure,
        "light": light.value,
        "state": str(STATE_WORDS.get(light, state)),
    }


def input_rows(elements: Iterable[Mapping[str, Any]]) -> list[dict[str, str]]:
    """The values that the calculation used, to six digits."""

    def text(value: str | float | None) -> str:
        if value is None or value == "":
            return "–"
        return value if isinstance(value, str) else brief(value)

    return [{name: text(row.get(name)) for name in ElementForm.base_fields} for row in elements]


def element_notes(survey: Survey, sources: Mapping[str, Study]) -> list[tuple[str, str]]:
    """Each element's name and what was recorded of it in words, if anything was."""
    notes = (
        (
            element.name,
            " ".join(_sentences(element, survey.total_volume, sources.get(element.name))),
        )
        for element in survey.elements.all()
    )
    return [(name, text) for name, text in notes if text]


def _sentences(element: Element, total_volume: float | None, source: Study | None) -> Iterator[str]:
    if source:
        kind = kind_of(source)
        yield kind.citation
        yield kind.origin()
        if source.is_withdrawn:
            yield str(_("That study has since been withdrawn."))
    if element.estimated_from:
        yield old_code.in_words(old_code.read_loads(element.estimated_from))
    if element.knowledge_level:
        yield _("Knowledge level: %(level)s (%(requirement)s).") % {
            "level": element.get_knowledge_level_display(),
            "requirement": knowledge.LEVELS[element.knowledge_level],
        }
    if element.role:
        yield _("Role: %(role)s.") % {"role": element.get_role_display()}
    if warning := weight_warning(element.role, share_of_building(vars(element), total_volume)):
        yield warning
    if element.falls_with:
        yield _("What falls with it: %(elements)s") % {"elements": element.falls_with}
