"""A row for each kind of criterion, with its values before and after the works."""

import copy
from collections.abc import Callable
from typing import TYPE_CHECKING

from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, Values
from assessment.studies.formulas import FormulaField
from registry.fields import LineField
from reliability.reconstruction import ALLOWED_TILT, MASONRY_LIMIT, SETTLEMENT_LIMIT

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def _modulus(label: "StrOrPromise") -> Number:
    """The upper end catches kilopascals, which would pass anything."""
    return Number(label=label, unit="MPa", least=0.1, most=1000)


def _coefficient(label: "StrOrPromise") -> Number:
    return Number(label=label, unit="MPa·m", least=1e-6, most=1000)


def _variation(label: "StrOrPromise") -> Number:
    """With none at all, a probability could only be 0 or 1."""
    return Number(label=label, least=0.01, most=1)


def _limit(initial: float | None = None) -> Number:
    return Number(
        label=gettext_lazy("Accepted probability"), least=1e-12, most=0.1, initial=initial
    )


class CriterionForm(RowForm):
    name = LineField(label=gettext_lazy("Name"), max_length=80)
    group = LineField(
        label=gettext_lazy("Group"),
        help_text=gettext_lazy(
            "A group fails only if all its criteria do (AND). Leave it empty if one is enough (OR)."
        ),
        max_length=40,
        required=False,
    )
    strengthened = Choice(
        label=gettext_lazy("Changed by the works"),
        help_text=gettext_lazy("If so, fill in only the values that change."),
        choices=[("no", gettext_lazy("No")), ("yes", gettext_lazy("Yes"))],
        initial="no",
    )

    def check(self, values: Values) -> None:
        if values["strengthened"] == "yes" and not changes_in(values):
            self.add_error("strengthened", _("Give at least one value after the works."))


def changing(*names: str) -> Callable[[type[CriterionForm]], type[CriterionForm]]:
    """Give these fields optional twins, such as `stress_after`, at the end of the row."""

    def add_twins(form: type[CriterionForm]) -> type[CriterionForm]:
        fields = form.base_fields
        for name in ("group", "strengthened"):
            fields[name] = fields.pop(name)
        for name in names:
            twin = fields[f"{name}_after"] = copy.deepcopy(fields[name])
            twin.label = format_lazy(gettext_lazy("{label}, after"), label=twin.label)
            twin.required = False
        form.asked_if = {f"{name}_after": ("strengthened", "yes") for name in names}
        return form

    return add_twins


@changing(
    *(
        f"{part}_{name}"
        for part in ("first", "second")
        for name in ("modulus", "cov", "coefficient")
    )
)
class SettlementForm(CriterionForm):
    first_modulus = _modulus(gettext_lazy("Soil modulus E₁"))
    first_cov = _variation(gettext_lazy("Variation of E₁"))
    first_coefficient = _coefficient(gettext_lazy("Coefficient A₁"))
    second_modulus = _modulus(gettext_lazy("Soil modulus E₂"))
    second_cov = _variation(gettext_lazy("Variation of E₂"))
    second_coefficient = _coefficient(gettext_lazy("Coefficient A₂"))
    # The upper ends catch millimetres and per cent, both of which would pass anything.
    distance = Number(label=gettext_lazy("Distance L"), unit="m", least=0.1, most=200)
    allowed_tilt = Number(
        label=gettext_lazy("Allowed tilt"), least=1e-5, most=0.02, initial=ALLOWED_TILT
    )
    limit = _limit(SETTLEMENT_LIMIT)


@changing("strength", "strength_cov", "stress", "stress_cov")
class MasonryForm(CriterionForm):
    strength = Number(label=gettext_lazy("Mean strength"), unit="MPa", least=1e-3, most=100)
    strength_cov = _variation(gettext_lazy("Variation of strength"))
    stress = Number(label=gettext_lazy("Mean stress"), unit="MPa", least=1e-3, most=100)
    stress_cov = Number(label=gettext_lazy("Variation of stress"), least=0, most=1, required=False)
    limit = _limit(MASONRY_LIMIT)


@changing("probability")
class ProbabilityForm(CriterionForm):
    probability = Number(label=gettext_lazy("Probability of failure"), over=0, most=1)
    limit = _limit()


@changing("formula")
class FormulaForm(CriterionForm):
    formula = FormulaField(label=gettext_lazy("Safety margin g"))
    limit = _limit()


def changes_in(row: Values) -> Values:
    return {
        name.removesuffix("_after"): value
        for name, value in row.items()
        if name.endswith("_after") and value not in (None, "")
    }


def after_works(row: Values) -> Values:
    return row | changes_in(row)
