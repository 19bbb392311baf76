"""A program's inputs bound to a study's form, which judges them as it does a browser's."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from assessment.studies.fields import Choice, Day, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.rows import CellError, TableField


def bound_form(make_form: Callable[..., StudyForm], inputs: Any) -> StudyForm:
    """What is left out starts as it does on the page. An unknown key is refused."""
    return make_form(_as_text(inputs, make_form(), "inputs"))


def cleaned_rows(form: StudyForm, name: str, rows: Any) -> list[Values]:
    """One table by itself, so that its errors count the rows as they were sent."""
    field = form.fields[name]
    assert isinstance(field, TableField)
    texts = _rows(rows, field, name)
    try:
        cleaned: list[Values] = field.clean(texts)
    except ValidationError as error:
        raise ValidationError(_by_path({name: error.error_list})) from None
    return cleaned


def errors_of(form: StudyForm) -> dict[str, list[str]]:
    """By path, such as `inputs.readings[2].value`."""
    paths = {name: f"inputs.{name}" for name in form.fields}
    return _by_path({paths.get(name, "inputs"): own for name, own in form.errors.as_data().items()})


def _by_path(by_field: Mapping[str, list[ValidationError]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for path, errors in by_field.items():
        for error in errors:
            if isinstance(error, CellError):
                found.setdefault(path + error.path, []).append(error.cause)
            else:
                found.setdefault(path, []).extend(error.messages)
    return found


def described(form: type[RowForm]) -> list[dict[str, Any]]:
    """A form's fields, for a programmer."""
    return [
        {
            "name": name,
            "label": str(field.label),
            "help": str(field.help_text),
            "required": field.required,
            "default": field.initial,
            "asked_if": _condition(*form.asked_if[name]) if name in form.asked_if else None,
            **_type_of(field),
        }
        for name, field in form.base_fields.items()
    ]


def _condition(other: str, *values: str) -> dict[str, Any]:
    return {"field": other, "values": values}


def _type_of(field: forms.Field) -> dict[str, Any]:
    if isinstance(field, TableField):
        return {"type": "rows", "max_rows": field.max_rows, "fields": described(field.row_form)}
    if isinstance(field, Choice):
        options = (item for _name, group, _at in field.widget.optgroups("", []) for item in group)
        values = [option["value"] for option in options if option["value"]]
        return {"type": "choice", "choices": {value: field.label_of(value) for value in values}}
    if isinstance(field, Number):
        return {"type": "number", "unit": str(field.unit)}
    return {"type": "date" if isinstance(field, Day) else "text"}


def _as_text(given: Any, blank: RowForm, path: str) -> Values:
    if not isinstance(given, Mapping):
        raise ValidationError({path: _("Must be a JSON object.")})
    for name in given.keys() - blank.fields.keys():
        raise ValidationError({f"{path}.{_printable(name)}": _("Unknown field.")})
    texts: Values = {}
    for name, field in blank.fields.items():
        value = given[name] if name in given else blank[name].initial
        if isinstance(field, TableField):
            texts[name] = _rows(value or [], field, f"{path}.{name}")
        elif isinstance(value, list | dict):
            raise ValidationError({f"{path}.{name}": _("Must be a single value.")})
        elif value is not None:
            texts[name] = _printable(value)
    return texts


def _rows(rows: Any, field: TableField, path: str) -> list[Values]:
    if not isinstance(rows, list):
        raise ValidationError({path: _("Must be a list of objects.")})
    if len(rows) > field.max_rows:
        raise ValidationError({path: _("Must have at most %d rows.") % field.max_rows})
    blank = field.row_form()
    if len(blank.fields) == 1:  # a list of plain numbers will do
        rows = [row if isinstance(row, dict) else dict.fromkeys(blank.fields, row) for row in rows]
    return [_as_text(row, blank, f"{path}[{index}]") for index, row in enumerate(rows)]


def _printable(value: Any) -> str:
    return str(value).encode(errors="replace").decode()
