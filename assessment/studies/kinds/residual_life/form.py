"""The inputs of a projection of wear."""

from datetime import date

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.basis import element_named
from assessment.studies.fields import Number
from assessment.studies.forms import RowForm, Values
from assessment.studies.kinds.residual_life import history
from assessment.studies.rows import RowsField
from assessment.studies.wear_inputs import WearForm
from assessment.studies.wear_words import some_of
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import LineField

WIDE = forms.TextInput({"data-wide": True})


class RenamedRow(RowForm):
    name = LineField(label=gettext_lazy("Name now"), max_length=120, widget=WIDE)
    earlier_name = LineField(label=gettext_lazy("Earlier name"), max_length=120, widget=WIDE)


class ResidualLifeForm(WearForm):
    year_built = Number(
        label=gettext_lazy("Year built"),
        help_text=gettext_lazy(
            "The elements are taken to have had no wear then. With only one calculated survey, "
            "the rate of wear comes from this."
        ),
        least=1000,
        whole=True,
        required=False,
    )
    renamed = RowsField(
        RenamedRow,
        label=gettext_lazy("Element types that were renamed"),
        help_text=gettext_lazy("Surveys are matched by the names of their element types."),
        row_label=gettext_lazy("Renamed type"),
        add_label=gettext_lazy("Add a renamed type"),
        max_rows=MAX_ELEMENTS,
        required=False,
    )
    rate_uncertainty_percent = Number(
        label=gettext_lazy("Uncertainty of the future rate of wear"),
        help_text=gettext_lazy(
            "As a coefficient of variation. The starting value is this registry’s choice, not a "
            "standard’s."
        ),
        unit="%",
        initial=30,
        least=0,
        most=100,
    )

    field_order = ["year_built", "renamed", "rate_uncertainty_percent", "correlation"]

    def prepare(self) -> None:
        super().prepare()
        self.initial["year_built"] = self.basis["year_built"]
        self.fields["year_built"].required = self.basis["year_built"] is not None
        if names := [row["name"] for row in history.vanished(self.basis)]:
            self.fields["renamed"].help_text = _(
                "Surveys are matched by the names of their element types. These earlier names are "
                "no longer used: %s."
            ) % some_of(names)
        else:
            del self.fields["renamed"]

    def clean_year_built(self) -> int | None:
        year: int | None = self.cleaned_data["year_built"]
        first = date.fromisoformat(history.first_survey(self.basis)).year
        if year and year > first:
            raise ValidationError(_("Must not be after the first survey, in %s.") % first)
        # An earlier year would spread the wear more thinly, and so lengthen every life.
        if year and year < min(self.basis["year_built"] or year, first):
            message = _("Must not be before %s, the year in the building’s record.")
            raise ValidationError(message % self.basis["year_built"])
        return year

    def clean_renamed(self) -> list[Values]:
        entries: list[Values] = self.cleaned_data["renamed"]
        vanished = history.vanished(self.basis)
        for entry in entries:
            if not element_named(entry["name"], self.basis["elements"]):
                message = _("“%s” is not one of the element types that belong here.")
                raise ValidationError(message % entry["name"])
            if not element_named(entry["earlier_name"], vanished):
                message = _("“%s” is not an earlier name that is no longer used.")
                raise ValidationError(message % entry["earlier_name"])
        return entries

    def check(self, values: Values) -> None:
        basis = self.basis
        for row in basis["elements"] if values.get("renamed") else ():
            names = history.names_of(row, values)
            if any(len(history.rows_named(names, old)) > 1 for old in basis["history"]):
                message = _("“%s” would match two types of one earlier survey.")
                self.add_error("renamed", message % row["name"])

        surveyed, built = history.year_of(basis["surveyed_on"]), history.built(basis, values)
        types = history.element_types(basis, values)
        if any(of.trend(surveyed=surveyed, built=built) for of in types):
            return
        if built is None:
            message = _(
                "Give the year built. Without it, a rate of wear needs two calculated surveys of "
                "the same element type, at least a year apart and with no repair between them."
            )
        else:
            message = _("The building was under a year old, so it has no rate of wear yet.")
        self.add_error("year_built", message)
