"""A hazard, and the parameters that are checked against it."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.kinds.hazard_margin import words
from assessment.studies.rows import RowsField
from registry.fields import LineField
from registry.figures import brief
from reliability.hazards import DUCTILITY_FACTORS

MAX_PARAMETERS = 24  # what the plot holds
DYNAMIC_HAZARDS = ("earthquake", "other")  # yielding absorbs energy, but no sustained load
YEARS_TO_BUILD = 10  # service may be counted from the start of the works


def _situation(keys: Iterable[str]) -> Choice:
    field = Choice(label=_("Design situation"), choices=[(k, words.SITUATIONS[k]) for k in keys])
    field.widget.attrs["data-wide"] = True
    return field


def _member_option(key: str) -> str:
    return f"{words.MEMBERS[key]} ({brief(DUCTILITY_FACTORS[key])})"


class ParameterForm(RowForm):
    name = LineField(
        label=_("What is checked, and in which unit"),
        max_length=100,
        widget=forms.TextInput({"data-wide": True}),
    )
    situation = _situation(words.SITUATIONS)
    member = Choice(
        label=_("Member, for the ductility factor K_μ"),
        choices=[(key, lazy(_member_option, str)(key)) for key in DUCTILITY_FACTORS],
    )
    member.widget.attrs["data-wide"] = True
    capacity = Number(label=_("Capacity today C"), least=0)
    other_demand = Number(label=_("Demand without the hazard D_NS"), least=0)
    hazard_demand = Number(label=_("Demand from the hazard D_S"), least=0)
    support_demand = Number(label=_("Demand from support movement D_SAM"), initial=0, least=0)
    design_factor = Number(label=_("Margin FS as designed, if known"), over=0, required=False)


@cache
def _parameter_form(consequence_class: str) -> type[RowForm]:
    class OfClass(ParameterForm):
        situation = _situation(words.situations_of(consequence_class))

    return OfClass


class HazardMarginForm(StudyForm):
    hazard = Choice(
        label=_("Type of hazard"),
        choices=[
            ("earthquake", _("Earthquake")),
            ("wind", _("Wind or tornado")),
            ("snow", _("Snow or ice")),
            ("flood", _("Flood")),
            ("ground", _("Landslide or sinkhole")),
            ("other", _("Another hazard")),
        ],
    )
    hazard_name = LineField(label=_("Name of the hazard"), max_length=100)
    code_intensity = Number(
        label=_("Intensity in the code [F]"),
        help_text=_(
            "Give the design value, in a measure that the demand is proportional to: ground "
            "acceleration and not degrees, or wind pressure and not speed."
        ),
        over=0,
    )
    maximum_intensity = Number(
        label=_("Intensity of the maximum hazard"),
        help_text=_("In class CC3, two situations take this rarer hazard as their [F]."),
        over=0,
        required=False,
    )
    intensity_unit = LineField(label=_("Unit of the intensity"), max_length=20)
    seismic_degree = Choice(
        label=_("Seismic degree of the site (EMS-98)"),
        help_text=_("For scaling the earthquake to the wanted life. There is no scale under 7."),
        choices=[(degree, degree) for degree in "789"],
        required=False,
    )
    parameters = RowsField(
        ParameterForm,
        label=_("Parameters"),
        help_text=_(
            "Give a force, stress or movement for each design situation. Include the settlement "
            "and the loss of prestress so far in D_NS. Take D_S and D_SAM at the intensity [F]. "
            "Abnormal use is what the design did not foresee, such as goods stored in the wrong "
            "place."
        ),
        row_label=_("Parameter"),
        add_label=_("Add a parameter"),
        max_rows=MAX_PARAMETERS,
    )
    ductility_form = Choice(
        label=_("How does ductility count?"),
        choices=[
            ("printed", _("It multiplies the demand, as published (the safer form)")),
            ("divided", _("It divides the demand, as in seismic-margin practice")),
        ],
        initial="printed",
        radio=True,
    )
    wanted_life = Number(label=_("Wanted remaining life"), unit=_("years"), least=1, most=200)
    service_years = Number(
        label=_("Time in service so far"), unit=_("years"), over=0, most=2000, required=False
    )
    limit_factor = Number(label=_("Limit of the margin FS"), initial=1, least=1, most=10)
    exceedance_percent = Number(
        label=_("Accepted chance of a stronger hazard in that life"),
        unit="%",
        initial=10,
        least=0.01,
        most=50,
    )

    asked_if = {"hazard_name": ("hazard", "other"), "seismic_degree": ("hazard", "earthquake")}
    headings = {"hazard": _("The hazard"), "wanted_life": _("Residual life")}

    def prepare(self) -> None:
        consequence_class, rows = self.basis["consequence_class"], self.fields["parameters"]
        assert isinstance(rows, RowsField)
        rows.row_form = _parameter_form(consequence_class)
        if not any(map(words.is_at_maximum, words.situations_of(consequence_class))):
            del self.fields["maximum_intensity"]
        if self._age:
            self.initial["service_years"] = self._age

    def check(self, values: Values) -> None:
        rows, maximum = values["parameters"], values.get("maximum_intensity")
        if not maximum and any(words.is_at_maximum(row["situation"]) for row in rows):
            message = gettext("Give this, since a parameter is checked at the maximum hazard.")
            self.add_error("maximum_intensity", message)
        elif maximum and maximum < values["code_intensity"]:
            message = gettext("Must be %s or more.") % brief(values["code_intensity"])
            self.add_error("maximum_intensity", message)

        if values["ductility_form"] == "divided" and values["hazard"] not in DYNAMIC_HAZARDS:
            message = gettext("Ductility does not lessen the demand of this type of hazard.")
            self.add_error("ductility_form", message)

        service = values["service_years"]
        if not service and any(row["design_factor"] for row in rows):
            message = gettext("Give this, since a parameter has a margin as designed.")
            self.add_error("service_years", message)
        elif service and self._age is not None and service > self._age + YEARS_TO_BUILD:
            # The loss would be spread over too many years, and the life would come out too long.
            message = gettext("That is too long for a building from %d.")
            self.add_error("service_years", message % self.basis["year_built"])

    @property
    def _age(self) -> int | None:
        built = self.basis["year_built"]
        return max(date.fromisoformat(self.basis["today"]).year - built, 0) if built else None
