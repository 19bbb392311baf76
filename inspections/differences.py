"""What differs between two documents, in words."""

from collections.abc import Iterator, Mapping
from datetime import date
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.documents import Document
from inspections.forms.attachments import AttachmentsField
from inspections.forms.elements import ElementForm
from inspections.forms.survey import FindingForm, SurveyForm
from inspections.models import Attachment
from registry.figures import local
from registry.numbers import write_number

NOTHING = "–"

Fields = Mapping[str, forms.Field]
Values = dict[str, Any]


class Difference(NamedTuple):
    place: str
    before: str
    after: str


def differences(before: Document, after: Document) -> list[Difference]:
    """Values are compared as they are read, so “1,5” and “1.50” do not differ."""
    own = {n: field for n, field in SurveyForm.base_fields.items() if n != "correction_reason"}
    return [
        *_of_values("", _read(before, own), _read(after, own), own),
        *_of_findings(*(_rows(d, "findings", FindingForm.base_fields) for d in (before, after))),
        *_of_elements(*(_rows(d, "elements", ElementForm.base_fields) for d in (before, after))),
    ]


def _of_findings(before: list[Values], after: list[Values]) -> Iterator[Difference]:
    """Findings have no names, so they are lined up as the lines of a text are."""
    matcher = SequenceMatcher(a=list(map(repr, before)), b=list(map(repr, after)), autojunk=False)
    for _tag, *ends in matcher.get_opcodes():
        for i, j in zip_longest(range(*ends[:2]), range(*ends[2:])):
            yield from _of_row(
                _("Finding %d") % ((i if j is None else j) + 1),
                None if i is None else before[i],
                None if j is None else after[j],
                FindingForm.base_fields,
            )


def _of_elements(before: list[Values], after: list[Values]) -> Iterator[Difference]:
    unmatched = list(before)
    for new in after:
        old = next((row for row in unmatched if row["name"] == new["name"]), None)
        if old is not None:
            unmatched.remove(old)
        yield from _of_row(new["name"] or _("Element type"), old, new, ElementForm.base_fields)
    for old in unmatched:
        yield from _of_row(old["name"] or _("Element type"), old, None, ElementForm.base_fields)


def _of_row(
    title: str, before: Values | None, after: Values | None, fields: Fields
) -> Iterator[Difference]:
    if before is not None and after is not None:
        yield from _of_values(f"{title}: ", before, after, fields)
    elif after is not None:
        yield Difference(_("%s (added)") % title, NOTHING, _whole(after, fields))
    elif before is not None:
        yield Difference(_("%s (removed)") % title, _whole(before, fields), NOTHING)


def _of_values(prefix: str, before: Values, after: Values, fields: Fields) -> Iterator[Difference]:
    for name, field in fields.items():
        if before[name] != after[name]:
            shown = (_shown(values[name], field) for values in (before, after))
            yield Difference(f"{prefix}{field.label}", *shown)


def _whole(values: Values, fields: Fields) -> str:
    return "\n".join(
        f"{field.label}: {_shown(values[name], field)}"
        for name, field in fields.items()
        if values[name] is not None and name not in ("name", "follows")
    )


def _rows(document: Document, table: str, fields: Fields) -> list[Values]:
    return [_read(row, fields) for row in document.get(table, [])]


def _read(texts: Mapping[str, Any], fields: Fields) -> Values:
    values = {}
    for name, field in fields.items():
        try:
            value = field.to_python(texts.get(name))
        except ValidationError:
            value = texts[name]  # a draft may hold anything
        values[name] = None if value in field.empty_values else value
    return values


def _shown(value: Any, field: forms.Field) -> str:
    if value is None:
        return NOTHING
    if isinstance(field, forms.ChoiceField):
        choices: Any = field.choices
        return str(dict(choices).get(value, value))
    if isinstance(field, AttachmentsField) and isinstance(value, list):
        return _file_names(value)
    if isinstance(value, date):
        return date_format(value)
    return local(write_number(value)) if isinstance(value, float) else str(value)


def _file_names(ids: list[UUID]) -> str:
    found = Attachment.objects.in_bulk(ids)
    return ", ".join(found[pk].name if pk in found else _("a file not yet sent") for pk in ids)
