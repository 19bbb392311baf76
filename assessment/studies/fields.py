"""The single fields of a study's form. Each cleans to a value that JSON can hold."""

import math
from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from inspections.forms.quantities import exactly_for_cell
from registry.dates import read_date
from registry.fields import NumberField
from registry.figures import brief, local

LARGEST = 1e15
SMALLEST = 1e-30  # so that no product or ratio of a few inputs leaves the range of a float


class Number(NumberField):
    """Required unless it says otherwise."""

    def __init__(
        self,
        *,
        least: float = -LARGEST,
        over: float = -math.inf,
        most: float = LARGEST,
        whole: bool = False,
        required: bool = True,
        **kwargs: Any,
    ) -> None:
        if max(least, over) < 0:
            # A phone's decimal keypad has no minus sign.
            kwargs["widget"] = forms.TextInput({"data-number": True})
        super().__init__(required=required, **kwargs)
        self.least, self.over, self.most, self.whole = least, over, most, whole

    def clean(self, value: Any) -> float | None:
        number: float | None = super().clean(value)
        if number is None:
            return None
        if number <= self.over:
            raise ValidationError(_("Must be more than %s.") % brief(self.over))
        if number < self.least:
            raise ValidationError(_("Must be %s or more.") % brief(self.least))
        if number > self.most:
            raise ValidationError(_("Must be at most %s.") % brief(self.most))
        if 0 < abs(number) < SMALLEST:
            raise ValidationError(_("This is too near to 0 to calculate with."))
        if self.whole and not number.is_integer():
            raise ValidationError(_("Must be a whole number."))
        return int(number) if self.whole else number

    def prepare_value(self, value: Any) -> Any:
        return exactly_for_cell(value) if isinstance(value, float) else value


class Choice(forms.ChoiceField):
    """A list that starts unanswered unless it has an `initial`, or with `radio` a few buttons."""

    def __init__(self, *, choices: Iterable[Any], radio: bool = False, **kwargs: Any) -> None:
        listed = list(choices)
        if not radio and kwargs.get("initial") is None:
            listed.insert(0, ("", _("Choose") if kwargs.get("required", True) else _("None")))
        widget = forms.RadioSelect if radio else forms.Select
        super().__init__(choices=listed, widget=widget, **kwargs)

    def label_of(self, value: str) -> str:
        choices: Any = self.choices
        for key, label in choices:
            if isinstance(label, list | tuple) and value in dict(label):
                return f"{key}: {dict(label)[value]}"
            if key == value:
                return str(label)
        return value


class Day(forms.Field):
    """A date in any usual spelling, which cleans to ISO text."""

    def to_python(self, value: Any) -> str | None:
        text = str(value or "").strip()
        return read_date(text).isoformat() if text else None


def in_words(field: forms.Field, value: Any) -> str:
    """A cleaned value as a report shows it."""
    if value in field.empty_values:
        return "–"
    if isinstance(field, Choice):
        return field.label_of(value)
    if isinstance(field, Day):
        return date_format(date.fromisoformat(value))
    if isinstance(field, Number):
        is_readable = 1e-9 <= abs(value) < 1e12
        text = np.format_float_positional(value, trim="-") if is_readable else f"{value:g}"
        return local(text).replace("-", "−")
    return str(value)


def caption_of(field: forms.Field) -> str:
    unit = getattr(field, "unit", "")
    return f"{field.label}, {unit}" if unit else str(field.label)
