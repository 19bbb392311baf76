"""How sure a survey's values are: the inputs that the studies of wear share."""

from collections.abc import Sequence

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.basis import Basis, Row, element_named, has_loads
from assessment.studies.fields import Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.rows import RowsField
from inspections.forms.elements import LOAD_FIELDS
from inspections.forms.tables import MAX_ELEMENTS
from inspections.models import KnowledgeLevel
from registry.fields import LineField
from reliability import DEFAULT_COV, Elements, wear

# Standard deviations, of wear in points and of a given β. No source gives them.
UNCERTAINTY_BY_LEVEL = {
    KnowledgeLevel.LIMITED: {"wear": 5.0, "given": 0.3},
    KnowledgeLevel.EXTENDED: {"wear": 3.0, "given": 0.2},
    KnowledgeLevel.FULL: {"wear": 2.0, "given": 0.1},
}
CORRELATION = 0.5
SEED = 1


def table_of(row: Row) -> str:
    return "wear" if has_loads(row) else "given"


def default_uncertainty(row: Row, level: str = "") -> float:
    known = KnowledgeLevel(level or row["knowledge_level"] or KnowledgeLevel.LIMITED)
    return UNCERTAINTY_BY_LEVEL[known][table_of(row)]


def uncertainty_of(row: Row, inputs: Values) -> float:
    entry = element_named(row["name"], inputs.get(table_of(row)) or [])
    return float(entry["uncertainty"]) if entry else default_uncertainty(row)


def is_taken_as_surer(basis: Basis, inputs: Values) -> bool:
    return any(uncertainty_of(row, inputs) < default_uncertainty(row) for row in basis["elements"])


def element_type(
    row: Row, inputs: Values, earlier: Sequence[wear.Reading] = ()
) -> wear.ElementType:
    weight, uncertainty = row["weight"], uncertainty_of(row, inputs)
    if not has_loads(row):
        return wear.ElementType(weight=weight, uncertainty=uncertainty, beta=row["beta"])
    element = Elements(**{name: row[name] for name in (*LOAD_FIELDS, *DEFAULT_COV)})
    return wear.ElementType(
        weight=weight, uncertainty=uncertainty, element=element, earlier=earlier
    )


def limits_of(basis: Basis) -> wear.Limits:
    own = basis["rules"]["classes"][basis["consequence_class"]]
    return wear.Limits(
        target=own["target"],
        repair=own["repair"],
        unfit=own["unfit"],
        element_floor=basis["rules"]["element_floor"],
    )


class TypeRow(RowForm):
    name = LineField(label=gettext_lazy("Element type"), max_length=120, widget=forms.HiddenInput)


class WearRow(TypeRow):
    uncertainty = Number(
        label=gettext_lazy("Standard deviation"), unit=gettext_lazy("points"), least=0, most=50
    )


class GivenRow(TypeRow):
    uncertainty = Number(label=gettext_lazy("Standard deviation"), least=0, most=3)


class WearForm(StudyForm):
    """It cleans to one row for each element type, with the defaults written in."""

    correlation = Number(
        label=gettext_lazy("Correlation between element types"),
        help_text=gettext_lazy(
            "Types in one building tend to wear together, and to be misjudged together. 0 means "
            "not at all, which narrows the band of Λ, and 1 means fully. The starting value is "
            "this registry’s choice, not a standard’s."
        ),
        initial=CORRELATION,
        least=0,
        most=1,
    )
    wear = RowsField(
        WearRow,
        label=gettext_lazy("Uncertainty of wear"),
        help_text=gettext_lazy(
            "In percentage points of wear. It starts at 5 for a limited or unstated knowledge "
            "level, 3 for extended and 2 for full. These are this registry’s choice, not a "
            "standard’s."
        ),
        row_label=gettext_lazy("Element type"),
        max_rows=MAX_ELEMENTS,
        required=False,
    )
    given = RowsField(
        GivenRow,
        label=gettext_lazy("Uncertainty of a given β"),
        help_text=gettext_lazy(
            "It starts at 0.3 for a limited or unstated knowledge level, 0.2 for extended and 0.1 "
            "for full. These are this registry’s choice, not a standard’s."
        ),
        row_label=gettext_lazy("Element type"),
        max_rows=MAX_ELEMENTS,
        required=False,
    )

    def prepare(self) -> None:
        for table in ("wear", "given"):
            self.initial[table] = self._completed(table, {})
            if not self.initial[table]:
                del self.fields[table]

    def clean_wear(self) -> list[Values]:
        return self._cleaned("wear")

    def clean_given(self) -> list[Values]:
        return self._cleaned("given")

    def _cleaned(self, table: str) -> list[Values]:
        entries, rows = self.cleaned_data[table], self._rows(table)
        for entry in entries:
            if not element_named(entry["name"], rows):
                message = _("“%s” is not one of the element types that belong here.")
                raise ValidationError(message % entry["name"])
            if element_named(entry["name"], entries) is not entry:
                raise ValidationError(_("“%s” is listed twice.") % entry["name"])
        return self._completed(table, self.cleaned_data)

    def _rows(self, table: str) -> list[Row]:
        return [row for row in self.basis["elements"] if table_of(row) == table]

    def _completed(self, table: str, inputs: Values) -> list[Values]:
        return [
            {"name": row["name"], "uncertainty": uncertainty_of(row, inputs)}
            for row in self._rows(table)
        ]
