"""The rules for a survey's tables as wholes."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.forms.elements import ElementForm
from inspections.forms.survey import FindingForm

MAX_FINDINGS = 200
MAX_ELEMENTS = 250


class RowFormSet(forms.BaseFormSet):
    @classmethod
    def holding(cls, rows: Sequence[Mapping[str, str]]) -> Any:
        """Bind the rows. Each one must be valid: none is skipped for looking empty."""
        prefix = cls.get_default_prefix()
        data = {f"{prefix}-{key}": str(len(rows)) for key in ("TOTAL_FORMS", "INITIAL_FORMS")}
        for index, row in enumerate(rows):
            data |= {f"{prefix}-{index}-{name}": text for name, text in row.items()}
        return cls(data)


class BaseFindingFormSet(RowFormSet):
    default_error_messages = {"too_many_forms": gettext_lazy("Give at most %(num)d findings.")}

    @classmethod
    def get_default_prefix(cls) -> str:
        return "findings"


class BaseElementFormSet(RowFormSet):
    default_error_messages = {"too_many_forms": gettext_lazy("Give at most %(num)d element types.")}

    @classmethod
    def get_default_prefix(cls) -> str:
        return "elements"

    def clean(self) -> None:
        self._refuse_repeated_names()
        if not self.forms or any(form.errors for form in self.forms):
            return
        rows = [form.cleaned_data for form in self.forms]
        by_weight = {row["weight"] is not None for row in rows}
        if len(by_weight) > 1:
            raise ValidationError(
                _("Give a collapse volume in every row, or a weight in every row, not a mixture.")
            )
        if not any(row["weight"] or row["collapse_volume"] for row in rows):
            raise ValidationError(
                _("Every weight is 0. At least one must be more.")
                if by_weight.pop()
                else _("Every collapse volume is 0, so every weight is. At least one must be more.")
            )

    def _refuse_repeated_names(self) -> None:
        # Λ sums over types, so a type listed twice would count double.
        seen = set()
        for form in self.forms:
            name = form.cleaned_data.get("name", "").casefold()
            if name and name in seen:
                form.add_error("name", _("An earlier row has this name. List each type once."))
            seen.add(name)


def _formset(form: type[forms.Form], base: type[RowFormSet], limit: int) -> Any:
    return forms.formset_factory(
        form, formset=base, extra=1, max_num=limit, absolute_max=limit * 2, validate_max=True
    )


FindingFormSet = _formset(FindingForm, BaseFindingFormSet, MAX_FINDINGS)
ElementFormSet = _formset(ElementForm, BaseElementFormSet, MAX_ELEMENTS)
