"""The rules for one row of the element table."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from inspections import old_code
from inspections.forms.choices import WrittenChoiceField
from inspections.forms.quantities import QuantityForm
from inspections.models import ElementRole, KnowledgeLevel
from registry.fields import LineField, NumberField
from reliability import DEFAULT_COV

LOAD_FIELDS = ("permanent_load", "variable_load", "resistance", "wear_percent")
BETA_FIELDS = (*LOAD_FIELDS, *DEFAULT_COV, "beta")  # all that a row's β depends on
# The fields that a row must have, each with the one that can stand in for it.
NEEDED = {"name": None, "collapse_volume": "weight", **dict.fromkeys(LOAD_FIELDS, "beta")}


class ElementForm(QuantityForm):
    name = LineField(
        label=_("Element type"),
        help_text=_("If it decides the light, its name and β appear in the public reason."),
        max_length=120,
    )
    count = NumberField(
        label=_("Count"), help_text=_("How many there are. It is recorded, and is not a weight.")
    )
    collapse_volume = NumberField(
        label=_("Collapse volume"),
        unit=_("unit volumes"),
        help_text=_("The units of bay × bay × storey that are lost if one such element fails."),
    )
    permanent_load = NumberField(
        label=_("Permanent load G"),
        unit=_("row’s unit"),
        help_text=_("The characteristic effect, with no partial factor."),
    )
    variable_load = NumberField(
        label=_("Variable load Q"),
        unit=_("row’s unit"),
        help_text=_("The characteristic effect, with no partial factor. It may be 0."),
    )
    resistance = NumberField(
        label=_("Resistance R₀"),
        unit=_("row’s unit"),
        help_text=_("The characteristic resistance when new, before wear."),
    )
    wear_percent = NumberField(
        label=_("Wear Δ"), unit="%", help_text=_("The share of resistance lost, from 0 to 100.")
    )
    unit = LineField(
        label=_("Unit"),
        help_text=_("The one unit of G, Q and R₀ in this row, such as kN or kN/m²."),
        max_length=20,
        required=False,
    )
    cov_resistance = NumberField(
        label=_("Variation of resistance"),
        help_text=_("A fraction. If empty, 0.15 as for concrete. Steel has 0.08."),
    )
    cov_permanent = NumberField(
        label=_("Variation of permanent load"), help_text=_("A fraction. If empty, 0.10.")
    )
    cov_variable = NumberField(
        label=_("Variation of variable load"), help_text=_("A fraction. If empty, 0.60.")
    )
    weight = NumberField(
        label=_("Weight W"), help_text=_("From 0 to 1, in place of the collapse volume.")
    )
    beta = NumberField(
        label=_("Known β"),
        help_text=_("In place of the loads, resistance and wear, if β was found elsewhere."),
        widget=forms.TextInput,  # a phone's decimal keypad has no minus sign
    )
    role = WrittenChoiceField(
        label=_("Role"),
        help_text=_("If given, the weight is compared with what is typical of it."),
        choices=ElementRole.choices,
    )
    knowledge_level = WrittenChoiceField(
        label=_("Knowledge level"),
        help_text=_("How well this type was examined. It changes no number."),
        choices=KnowledgeLevel.choices,
        # The thesis's terms.
        aliases={"ierobežots": "limited", "paplašināts": "extended", "pietiekams": "full"},
    )
    falls_with = LineField(
        label=_("What falls with it"),
        help_text=_("The other elements lost if one of these fails, such as 1 truss and 6 slabs."),
        max_length=500,
        required=False,
    )
    estimated_from = LineField(
        label=_("Old-code loads"),
        help_text=_(
            "The SNiP loads that R₀ was estimated from, such as “precast=3.44; imposed=10”. "
            "Kept only while R₀ is that estimate."
        ),
        max_length=300,
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, substitute in NEEDED.items():
            self.fields[name].widget.attrs |= {
                "data-needed": True,
                "data-unless": substitute or False,
            }

    def clean_count(self) -> int | None:
        count = self.cleaned_data["count"]
        if count is None:
            return None
        if not (1 <= count <= 1_000_000 and count.is_integer()):
            raise ValidationError(_("Must be a whole number from 1 to 1000000."))
        return int(count)

    def has_changed(self) -> bool:
        return True  # no row is skipped, and the formset would read each twice to find that out

    def clean_estimated_from(self) -> str:
        if not (text := self.cleaned_data["estimated_from"]):
            return ""
        loads = old_code.read_loads(text)
        is_estimate = old_code.is_estimate(self.cleaned_data.get("resistance"), loads)
        return text if is_estimate else ""

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        # A value that was refused is missing here, and counts as given.
        given = {name for name in self.fields if values.get(name, "refused") is not None}

        if {"collapse_volume", "weight"} <= given:
            self.add_error("weight", _("Give a collapse volume or a weight, not both."))
        elif not given & {"collapse_volume", "weight"}:
            self.add_error("collapse_volume", _("Give a collapse volume or a weight."))

        if "beta" in given:
            if given & {*LOAD_FIELDS, *DEFAULT_COV}:
                self.add_error("beta", _("Give β or the loads and resistance, not both."))
            return values
        for name in LOAD_FIELDS:
            if name not in given:
                self.add_error(name, _("Enter a number."))
        if values.get("permanent_load") == values.get("variable_load") == 0:
            self.add_error("permanent_load", _("The two loads cannot both be 0."))
        return values
