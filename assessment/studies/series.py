"""A column or two of numbers as one field: typed, pasted or read from a file."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from assessment.studies.fields import Day
from assessment.studies.forms import RowForm, Values
from assessment.studies.rows import TableField
from registry.tables import Column
from registry.tables.series import split_lines


class LinesWidget(forms.Textarea):
    def __init__(self) -> None:
        super().__init__({"rows": 8, "spellcheck": "false"})

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        return data.get(name)


class SeriesField(TableField):
    """`headings` are those that a column may have in a file, beside its name and label."""

    widget = LinesWidget

    def __init__(
        self,
        row_form: type[RowForm],
        *,
        headings: Mapping[str, Sequence[str]] | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(row_form, **kwargs)
        fields = row_form.base_fields
        self.dates = [name for name, field in fields.items() if isinstance(field, Day)]
        self.columns = [
            Column(name, field.label or name, (headings or {}).get(name, ()))
            for name, field in fields.items()
        ]

    def to_python(self, value: Any) -> list[Values]:
        if isinstance(value, str):
            value = split_lines(value, list(self.row_form.base_fields), dates=self.dates)
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        fields = self.row_form.base_fields.items()
        return "\n".join(
            "; ".join(str(field.prepare_value(row.get(name, ""))) for name, field in fields)
            for row in value
        )
