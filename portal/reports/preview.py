"""A preview of the element table in the words and digits that its report would have."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from assessment.figures import index_figure
from assessment.policy import Rules
from assessment.preview import Preview, RowPreview
from assessment.rating import light_of
from assessment.reasons import in_words
from assessment.tables import table_of
from portal.reports.elements import beta_figure, element_rows
from registry.figures import brief, decimal
from registry.lights import Light
from reliability import RANGES, TYPICAL_WEIGHTS


def row_content(row: RowPreview, consequence_class: str, rules: Rules) -> dict[str, Any]:
    form = row.form
    errors = {name: " ".join(map(str, messages)) for name, messages in form.errors.items()}
    is_estimate = form.cleaned_data.get("estimated_from")
    content = {
        "beta": "",
        "light": "",
        "state": "",
        "errors": errors,
        "warnings": row.warnings,
        "estimate": _("R₀ is an estimate from the old code.") if is_estimate else "",
    }
    if row.beta is None:
        return content
    ends = {RANGES["beta"].low: "at_most", RANGES["beta"].high: "at_least"}
    bound = ends.get(row.beta) if form.cleaned_data["beta"] is None else None
    content |= beta_figure(row.beta, bound, consequence_class, rules)
    if row.doubt and content["light"] == Light.GREEN:
        content |= {"light": Light.GREY.value, "state": _("In doubt")}
    return content


def whole_content(preview: Preview, rules: Rules) -> dict[str, str]:
    """The short line beside the table, and the preview in full, as HTML."""
    context: dict[str, Any] = {"obstacles": preview.obstacles, "questions": preview.questions}
    if result := preview.result:
        limits = rules["classes"][preview.consequence_class]
        rows = element_rows(result.elements, preview.consequence_class, rules)
        columns = {"name": _("Element type"), "beta": "β", "state": _("State")}
        marks = ["" if row["light"] == Light.GREEN else row["light"] for row in rows]
        context |= {
            "colour": light_of(result.rating.reasons).value,
            "reasons": in_words(result.rating.reasons),
            "index": index_figure(result.rating.index.value, limits),
            "loss": decimal(result.rating.index.loss_percent, 1),
            "limits": {name: brief(limits[name]) for name in ("target", "repair", "unfit")},
            "weakest": min(rows, key=lambda row: row["value"]),
            "table": table_of(columns | {"weight": _("Weight W")}, rows, marks, ["state"]),
            "weights_are_unchecked": _weights_are_unchecked(preview),
        }
    return {
        part: render_to_string(f"inspections/elements/preview_{part}.html", context)
        for part in ("line", "full")
    }


def _weights_are_unchecked(preview: Preview) -> bool:
    rows = [row.form.cleaned_data for row in preview.rows]
    return preview.total_volume is None and any(
        row["role"] in TYPICAL_WEIGHTS and row["weight"] is None for row in rows
    )
