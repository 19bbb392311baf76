"""What an element table would give if it were filed now. Nothing is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from assessment.calculation import CalculationError, Result, calculate, inputs_from
from assessment.policy import Rules
from inspections import element_doubts
from inspections.entry import SurveyEntry
from inspections.forms.elements import BETA_FIELDS, ElementForm
from inspections.models import Doubt, Draft
from inspections.typical_weights import share_of_building, weight_warning


@dataclass
class RowPreview:
    form: ElementForm
    beta: float | None = None
    doubt: Doubt | None = None
    warnings: list[str] = field(default_factory=list)


@dataclass
class Preview:
    rows: list[RowPreview]
    consequence_class: str
    total_volume: float | None
    total_volume_errors: list[str]
    result: Result | None = None
    obstacles: list[str] = field(default_factory=list)  # why there is no result
    questions: list[str] = field(default_factory=list)  # what filing will ask about the table


def preview_table(
    draft: Draft,
    rows: Sequence[Mapping[str, str]],
    *,
    consequence_class: str,
    total_volume: str,
    rules: Rules,
) -> Preview:
    """β for every row that has what β needs, and a result only for a whole valid table."""
    document = {"consequence_class": consequence_class, "total_volume": total_volume}
    entry = SurveyEntry(draft.building, document | {"elements": rows}, inspector=draft.inspector)
    entry.is_valid()  # never true, as the rest of the survey is not here, but it checks the table
    survey = entry.form.cleaned_data
    preview = Preview(
        rows=_rows(entry.elements.forms, survey.get("total_volume")),
        consequence_class=survey.get("consequence_class", ""),
        total_volume=survey.get("total_volume"),
        total_volume_errors=list(map(str, entry.form.errors.get("total_volume", []))),
        obstacles=_obstacles(entry),
    )
    if not preview.obstacles:
        table = entry.elements.cleaned_data
        inputs = inputs_from(
            table, consequence_class=preview.consequence_class, total_volume=preview.total_volume
        )
        preview.questions = list(element_doubts.doubts_about_table(table).values())
        try:
            preview.result = calculate(inputs, rules)
        except CalculationError:
            preview.obstacles = [_("There is no Λ, as the search for a β did not converge.")]
    return preview


def _rows(forms: Sequence[ElementForm], total_volume: float | None) -> list[RowPreview]:
    rows = [RowPreview(form) for form in forms]
    ready = [row for row in rows if row.form.errors.keys().isdisjoint(BETA_FIELDS)]
    betas = element_doubts.betas_of([row.form.cleaned_data for row in ready])
    for row, beta in zip(ready, betas, strict=True):
        row.beta, values = beta, row.form.cleaned_data
        if beta is None:
            row.warnings.append(_("The search for β did not converge."))
        row.doubt = element_doubts.doubt_about_row(values, beta)
        if row.doubt:
            name = values.get("name", _("this row"))
            row.warnings.append(element_doubts.question(row.doubt, [name]))
        if values["wear_percent"] == 100:
            row.warnings.append(_("Wear of 100 % means that the element has failed."))
    for row in rows:
        values = row.form.cleaned_data
        weight = share_of_building(values, total_volume)
        if warning := weight_warning(values.get("role", ""), weight):
            row.warnings.append(warning)
    return rows


def _obstacles(entry: SurveyEntry) -> list[str]:
    if not entry.elements.forms:
        return [_("Λ is shown once the table has a complete row.")]
    obstacles = list(map(str, entry.elements.non_form_errors()))
    if any(form.errors for form in entry.elements.forms):
        obstacles.append(_("Λ is shown once every row is complete and has no error."))
    if "consequence_class" in entry.form.errors:
        obstacles.append(_("Choose the consequence class to see Λ."))
    obstacles += [
        _("There is no Λ until the total volume is corrected: %(error)s") % {"error": error}
        for error in entry.form.errors.get("total_volume", [])
    ]
    return obstacles
