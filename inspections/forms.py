"""The rules for a survey's values. The browser, the API and file import all go through them."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models import Part, RiskFactor, StopCheck
from registry.fields import LineField, NumberField, TextField
from registry.models import Building, ConsequenceClass
from reliability import DEFAULT_COV, RANGES

LOAD_FIELDS = ("permanent_load", "variable_load", "resistance", "wear_percent")
EARLIEST_SURVEY_YEAR = 1900
CHOOSE = [("", _("Choose"))]


class QuantityForm(forms.Form):
    """Holds each number to the range that the engine is defined for."""

    def clean(self) -> dict[str, Any]:
        for name, value in list(self.cleaned_data.items()):
            if name not in RANGES or value is None or RANGES[name].holds(value):
                continue
            allowed = RANGES[name]
            if value > allowed.high:
                message = _("Must be at most %g.") % allowed.high
            elif allowed.includes_low:
                message = _("Must be %g or more.") % allowed.low
            else:
                message = _("Must be more than %g.") % allowed.low
            self.add_error(name, message)
        return self.cleaned_data


def _stop_check(check: StopCheck) -> forms.TypedChoiceField:
    # Yes or no rather than a tick box: a check that was skipped must not count as passed.
    return forms.TypedChoiceField(
        label=check.label,
        choices=[("false", _("No")), ("true", _("Yes"))],
        coerce=lambda answer: answer == "true",
        widget=forms.RadioSelect,
        error_messages={"required": _("Answer yes or no.")},
    )


def _long_text(**kwargs: Any) -> TextField:
    return TextField(max_length=5000, widget=forms.Textarea({"rows": 3}), **kwargs)


class SurveyForm(QuantityForm):
    surveyed_on = forms.DateField(
        label=_("Date of the survey"),
        help_text=_("The day of the visit, not the day of filing."),
        input_formats=["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%Y."],
        widget=forms.DateInput({"type": "date"}),
        error_messages={"invalid": _("Enter a real date, written as 2018-10-31 or 31.10.2018.")},
    )
    consequence_class = forms.ChoiceField(
        label=_("Consequence class"),
        help_text=_("As in EN 1990. It sets the target reliability and the limits of the lights."),
        choices=[*CHOOSE, *ConsequenceClass.choices],
    )
    overturning = _stop_check(StopCheck.OVERTURNING)
    mechanism = _stop_check(StopCheck.MECHANISM)
    system_change = _stop_check(StopCheck.SYSTEM_CHANGE)
    limit_state = _stop_check(StopCheck.LIMIT_STATE)
    total_volume = NumberField(
        label=_("Total volume V"),
        unit=_("unit volumes"),
        help_text=_("If empty, the largest collapse volume stands for the whole."),
    )
    assumptions = _long_text(
        label=_("Assumptions"),
        help_text=_("The structural scheme, and where loads, resistances and wear came from."),
        required=False,
    )
    recommendations = _long_text(label=_("Recommendations"), required=False)

    def __init__(self, *args: Any, building: Building, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.building = building

    def clean_surveyed_on(self) -> date:
        day: date = self.cleaned_data["surveyed_on"]
        if day > timezone.localdate():
            raise ValidationError(_("The date is in the future."))
        if self.building.year_built and day.year < self.building.year_built:
            raise ValidationError(_("The building was built in %d.") % self.building.year_built)
        if day.year < EARLIEST_SURVEY_YEAR:
            raise ValidationError(_("The date is before %d.") % EARLIEST_SURVEY_YEAR)
        return day


class FindingForm(forms.Form):
    part = forms.ChoiceField(label=_("Part of the building"), choices=[*CHOOSE, *Part.choices])
    risk_factor = forms.ChoiceField(label=_("Risk factor"), choices=[*CHOOSE, *RiskFactor.choices])
    description = _long_text(label=_("What was found, and where"))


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
    unit = LineField(
        label=_("Unit"),
        help_text=_("The one unit of G, Q and R₀ in this row, such as kN or kN/m²."),
        max_length=20,
        required=False,
    )
    wear_percent = NumberField(
        label=_("Wear Δ"), unit="%", help_text=_("The share of resistance lost, from 0 to 100.")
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

    def clean_count(self) -> int | None:
        count = self.cleaned_data["count"]
        if count is None:
            return None
        if not (1 <= count <= 1_000_000 and count.is_integer()):
            raise ValidationError(_("Must be a whole number from 1 to 1000000."))
        return int(count)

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
