"""What the element table's templates need beside the draft and its forms."""

import json
from typing import Any

from django import forms, template
from django.utils.formats import get_format

from inspections import knowledge, presets
from inspections.element_layout import FORCE_COLUMNS, OTHER_HEADINGS
from inspections.forms.choices import WrittenChoiceField, in_every_language
from inspections.forms.element_helpers import FRAME_FIELDS, OldCodeForm, WeightForm
from inspections.forms.elements import ElementForm
from inspections.forms.quantities import for_cell
from inspections.forms.tables import MAX_ELEMENTS
from inspections.models import Draft, KnowledgeLevel

register = template.Library()
register.filter(for_cell)

# The order is that of examples/valmiera.csv, since a paste with no headings follows it.
MAIN_FIELDS = (
    "name",
    "count",
    "collapse_volume",
    "permanent_load",
    "variable_load",
    "resistance",
    "wear_percent",
    "unit",
)


@register.filter
def main_fields(form: ElementForm) -> list[forms.BoundField]:
    return [form[name] for name in MAIN_FIELDS]


@register.filter
def further_fields(form: ElementForm) -> list[forms.BoundField]:
    return [field for field in form.visible_fields() if field.name not in MAIN_FIELDS]


@register.filter
def have_errors(fields: list[forms.BoundField]) -> bool:
    return any(field.errors for field in fields)


@register.simple_tag
def paste_rules() -> str:
    """As JSON: the field that each heading means, the spellings of choices, and the row limit."""
    fields = ElementForm.base_fields
    headings = {
        heading: name
        for name, field in fields.items()
        for heading in (name, *in_every_language(field.label), *OTHER_HEADINGS.get(name, []))
    }
    choices = {
        name: field.spellings()
        for name, field in fields.items()
        if isinstance(field, WrittenChoiceField)
    }
    rules = {
        "headings": headings,
        "choices": choices,
        "forces": FORCE_COLUMNS,
        "maxRows": MAX_ELEMENTS,
    }
    return json.dumps(rules, ensure_ascii=False)


@register.inclusion_tag("inspections/elements/helpers.html")
def element_helpers(draft: Draft) -> dict[str, Any]:
    weight_form = WeightForm(auto_id="weight-%s")
    return {
        "draft": draft,
        "frame_fields": [field for field in weight_form if field.name in FRAME_FIELDS],
        "place_fields": [field for field in weight_form if field.name not in FRAME_FIELDS],
        "old_code_form": OldCodeForm(auto_id="estimate-%s"),
        "presets": presets,
        "decimal_mark": get_format("DECIMAL_SEPARATOR"),
        "levels": [(KnowledgeLevel(level), needs) for level, needs in knowledge.LEVELS.items()],
    }
