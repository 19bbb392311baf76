"""The columns of one kind of table, and the headings that they go by."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from registry.text import fold

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# A file of rejected rows begins with these. They are passed over when it comes back.
REJECTION_HEADINGS = (_("Row in the original file"), _("Why it was rejected"))

_FORCE = r"(?:[km]?n|[km]?pa|kgf?|tf?)(?:[ ·*./]?[cm]?m[23]?)?"
_UNIT = rf"%|°|{_FORCE}|m[23]?|deg(?:rees)?|grādi|gab\.?|pcs\.?|wgs[ -]?84|lks[ -]?(?:92|2020)"
_ENDS_IN_UNIT = re.compile(rf"(.*?)(?:^|[\s,_(\[]+|(?=[%°]))({_UNIT})[\s)\]]*", re.IGNORECASE)


class Column(NamedTuple):
    name: str
    label: "StrOrPromise"
    headings: Sequence[str] = ()  # beside its name, and its label in every language
    unit: "StrOrPromise" = ""
    is_text: bool = False  # in a template, so that a spreadsheet keeps leading zeros
    in_template: bool = True

    @property
    def caption(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else str(self.label)


class Limits(NamedTuple):
    file_bytes: int
    unpacked_bytes: int
    rows: int


class Layout:
    limits: Limits
    columns: Sequence[Column]
    takes_geojson = False

    def missing(self, present: Collection[str]) -> list[str]:
        """The columns that a table with these ones still needs."""
        raise NotImplementedError

    def check_unknown(self, headings: Sequence[str], present: Collection[str]) -> None:
        """Raise `UnclearColumns` if it is unsafe to pass over these headings unasked."""

    def recognise(self, headings: Sequence[str]) -> list[str]:
        """The column under each heading, or an empty string."""
        return [
            self.by_heading.get(heading_key(heading))
            or self.by_heading.get(heading_key(split_unit(heading)[0]), "")
            for heading in headings
        ]

    @cached_property
    def by_heading(self) -> dict[str, str]:
        labels = {
            heading_key(label): column.name
            for column in self.columns
            for label in in_every_language(column.label)
        }
        return labels | {
            heading_key(heading): column.name
            for column in self.columns
            for heading in (column.name, *column.headings)
        }

    @cached_property
    def rejection_headings(self) -> set[str]:
        return {text for label in REJECTION_HEADINGS for text in in_every_language(label)}


def heading_key(heading: str) -> str:
    return fold(heading[:200]).replace(" ", "")


def split_unit(heading: str) -> tuple[str, str]:
    """“Slodze, kN/m²” is (“Slodze”, “kN/m2”)."""
    match = _ENDS_IN_UNIT.fullmatch(unicodedata.normalize("NFKC", " ".join(heading[:200].split())))
    return (match[1], match[2]) if match else (heading, "")


def in_every_language(label: "StrOrPromise") -> Iterable[str]:
    texts = []
    for language in (None, *dict(settings.LANGUAGES)):
        with translation.override(language):
            texts.append(str(label))
    return texts
