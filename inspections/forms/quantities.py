import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from registry.figures import brief, local
from registry.numbers import write_number
from reliability import RANGES


class QuantityForm(forms.Form):
    """Holds each number to the range that the engine is defined for."""

    def clean(self) -> dict[str, Any]:
        for name, value in list(self.cleaned_data.items()):
            if name not in RANGES or value is None or RANGES[name].holds(value):
                continue
            allowed = RANGES[name]
            if value > allowed.high:
                message = _("Must be at most %s.") % brief(allowed.high)
            elif allowed.includes_low:
                message = _("Must be %s or more.") % brief(allowed.low)
            else:
                message = _("Must be more than %s.") % brief(allowed.low)
            self.add_error(name, message)
        return self.cleaned_data


def for_cell(value: float) -> str:
    """A helper's proposal, to six digits."""
    return exactly_for_cell(float(f"{value:.6g}"))


def exactly_for_cell(value: float) -> str:
    """“1,044” could be a thousand, so it gains a 0."""
    text = local(write_number(value))
    return f"{text}0" if re.fullmatch(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}", text) else text
