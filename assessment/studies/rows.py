"""A table of rows as one field of a study's form."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from assessment.studies.forms import RowForm, StudyForm, Values

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MAX_ERRORS = 30


class CellError(ValidationError):
    """For people its message names the place. A program gets that as `path`."""

    def __init__(self, place: str, cause: str, path: str) -> None:
        super().__init__(f"{place}: {cause}", code="cell")
        self.cause, self.path = cause, path


class TableField(forms.Field):
    """It cleans to a list of the cleaned data of its rows, however they were entered."""

    def __init__(
        self, row_form: type[RowForm], *, row_label: "StrOrPromise", max_rows: int, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.row_form, self.row_label, self.max_rows = row_form, row_label, max_rows

    def to_python(self, value: Any) -> list[Values]:
        rows = value or []
        if len(rows) > self.max_rows:
            raise ValidationError(_("Must have at most %d rows.") % self.max_rows)
        bound = [self.row_form(row) for row in rows]
        errors = [
            self._error(index, form, name, str(message))
            for index, form in enumerate(bound)
            for name, messages in form.errors.items()
            for message in messages
        ]
        if errors:
            raise ValidationError(errors[:MAX_ERRORS])
        return [form.cleaned_data for form in bound]

    def _error(self, index: int, form: RowForm, name: str, message: str) -> CellError:
        place, path = f"{self.row_label} {index + 1}", f"[{index}]"
        if name in form.fields:
            place += f", {form[name].label}" if len(form.fields) > 1 else ""
            path += f".{name}"
        return CellError(place, message, path)


class RowsWidget(forms.Widget):
    use_fieldset = True
    fields: Mapping[str, forms.Field]

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> list[Values]:
        if isinstance(data.get(name), list):
            return list(data[name])
        rows: dict[int, Values] = {}
        for key in data:
            match = re.fullmatch(rf"{name}-([0-9]{{1,6}})-(\w+)", key)
            if match and match[2] in self.fields:
                rows.setdefault(int(match[1]), {})[match[2]] = data[key]
        return [row for _index, row in sorted(rows.items()) if not self._is_untouched(row)]

    def _is_untouched(self, row: Values) -> bool:
        starts = {name: field.prepare_value(field.initial) for name, field in self.fields.items()}
        return all(text.strip() in ("", str(starts[name])) for name, text in row.items())


class BoundRows(forms.BoundField):
    field: "RowsField"
    form: StudyForm

    @cached_property
    def rows(self) -> list[RowForm]:
        rows = (self.value() or [])[: 2 * self.field.max_rows]
        shown = [self._row(index, row) for index, row in enumerate(rows)]
        if not shown and self.field.required:
            shown.append(self.field.row_form(prefix=f"{self.html_name}-0"))
        return shown

    @property
    def blank_row(self) -> RowForm:
        return self.field.row_form(prefix=f"{self.html_name}-__row__")

    @property
    def own_errors(self) -> list[str]:
        """The others stand beside their cells."""
        errors = self.errors.as_data()
        return [error.messages[0] for error in errors if not isinstance(error, CellError)]

    def _row(self, index: int, row: Values) -> RowForm:
        prefix = f"{self.html_name}-{index}"
        data = {f"{prefix}-{k}": v for k, v in row.items()} if self.form.is_bound else None
        shown = self.field.row_form(data, prefix=prefix, initial=None if data else row)
        shown.note = self.form.row_notes.get(row.get("name", ""), "")
        return shown


class RowsField(TableField):
    """Rows of labelled fields.

    With no `add_label` the rows are fixed: they come from the form's `initial`, and each is headed
    by its hidden field "name".
    """

    bound_field_class = BoundRows
    widget = RowsWidget

    def __init__(
        self, row_form: type[RowForm], *, add_label: "StrOrPromise" = "", **kwargs: Any
    ) -> None:
        super().__init__(row_form, template_name="studies/fields/rows.html", **kwargs)
        self.add_label, self.is_fixed = add_label, not add_label
        self.widget.fields = row_form.base_fields
