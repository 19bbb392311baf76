"""An optional choice whose value may have been written in a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from registry.text import fold


def in_every_language(text: Any) -> list[str]:
    """The wordings of a lazily translated text."""
    wordings = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            wordings.append(str(text))
    return wordings


class KeepingSelect(forms.Select):
    """Shows a value that is no choice, where a plain list would lose it at the next save."""

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> Any:
        groups = super().optgroups(name, value, attrs)
        for text in set(value) - {choice for choice, _label in self.choices}:
            option = self.create_option(name, text, text, selected=True, index=len(groups))
            groups.append((None, [option], len(groups)))
        return groups


class WrittenChoiceField(forms.ChoiceField):
    """Takes a choice's value, its label in any language or an alias, in any case."""

    widget = KeepingSelect

    def __init__(
        self, *, choices: list[Any], aliases: Mapping[str, str] | None = None, **kwargs: Any
    ) -> None:
        listed = [("", _("Not stated")), *choices]
        # Django would copy a list deeply for each of a table's rows, but not a function.
        super().__init__(choices=lambda: listed, required=False, **kwargs)
        self.labels = dict(choices)
        self.aliases = aliases or {}

    def spellings(self) -> dict[str, str]:
        """The value that each accepted text stands for."""
        return {
            text: value
            for value, label in self.labels.items()
            for text in (value, *in_every_language(label))
        } | dict(self.aliases)

    def to_python(self, value: Any) -> str:
        text = str(value or "").strip()
        if not text or text in self.labels:
            return text
        return {fold(key): choice for key, choice in self.spellings().items()}.get(fold(text), text)

    def prepare_value(self, value: Any) -> str:
        return self.to_python(value)

    def validate(self, value: str) -> None:
        if value and value not in self.labels:
            raise forms.ValidationError(
                _("“%(value)s” is not one of: %(choices)s."),
                code="invalid_choice",
                params={"value": value[:40], "choices": ", ".join(self.labels)},
            )
