"""Form fields that take input as people type it."""

import re
import unicodedata
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.numbers import Notation

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# These cannot be stored, or cannot be put into an SVG chart.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class TextField(forms.CharField):
    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        attrs = super().widget_attrs(widget)
        attrs.pop("maxlength", None)  # a browser would cut a long paste unseen
        return attrs

    def to_python(self, value: Any) -> str:
        text = unicodedata.normalize("NFC", super().to_python(value) or "")
        if _UNPRINTABLE.search(text):
            raise ValidationError(_("Remove the invisible control character."), code="invalid")
        return text.replace("\r\n", "\n")


class LineField(TextField):
    def to_python(self, value: Any) -> str:
        return super().to_python(" ".join(str(value or "").split()))


class NumberField(forms.Field):
    """A finite number, with a decimal point or comma."""

    def __init__(self, *, unit: "StrOrPromise" = "", **kwargs: Any) -> None:
        kwargs.setdefault("required", False)
        kwargs.setdefault("widget", forms.TextInput({"inputmode": "decimal"}))
        super().__init__(**kwargs)
        self.unit = unit

    def to_python(self, value: Any) -> float | None:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        return Notation().read((self.unit == "%" and text.removesuffix("%")) or text)
