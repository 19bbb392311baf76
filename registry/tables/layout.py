"""The columns of one kind of table, and the headings that they go by."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from registry.tables.units import split_unit
from registry.text import fold

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# A file of rejected rows begins with these. They are passed over when it comes back.
REJECTION_HEADINGS = (_("Row in the original file"), _("Why it was rejected"))
MAX_HEADING_WORDS = 12


class Column(NamedTuple):
    name: str
    label: "StrOrPromise"
    headings: Sequence[str] = ()  # beside its name, and its label in every language
    loose_headings: Sequence[str] = ()  # these count only if no other heading names the column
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
    spare_rows: int = 0  # read beyond the limit, for a caller that leaves some rows out


class Layout:
    limits: Limits
    columns: Sequence[Column]
    idle_words: Collection[str] = ()  # folded; they change nothing in a heading
    takes_geojson = False
    asks_about_hidden_rows = False  # if not, they are read, with a note

    def missing(self, present: Collection[str]) -> list[str]:
        """The columns that a table with these ones still needs."""
        raise NotImplementedError

    def check_unknown(self, unknown: Mapping[str, Sequence[str]], present: Collection[str]) -> None:
        """Raise `UnclearColumns` if it is unsafe to pass over these columns unasked.

        Each comes as its heading and its first values.
        """

    def is_never_a_note(self, filled: Sequence[str]) -> bool:
        """Whether a row with these cells is the table's, though it stands apart at the end."""
        return False

    def takes_unit(self, name: str, unit: str) -> bool:
        """A heading with any other unit means something else, as “Weight, kg” does."""
        return True

    def recognise(self, headings: Sequence[str]) -> list[str]:
        """The column under each heading, or an empty string."""
        columns = self.surely_named(headings)
        loose = (self._look_up(heading, self._by_loose_heading) for heading in headings)
        return [
            name or ("" if other in columns else other)
            for name, other in zip(columns, loose, strict=True)
        ]

    def surely_named(self, headings: Sequence[str]) -> list[str]:
        return [self._surely(heading) for heading in headings]

    def column_of(self, heading: str) -> str:
        """What the heading names, whatever the other headings are."""
        return self._surely(heading) or self._look_up(heading, self._by_loose_heading)

    def _surely(self, heading: str) -> str:
        if name := self._look_up(heading, self.by_heading):
            return name
        text, unit = split_unit(heading)
        words = [word for word in fold(text[:200]).split() if word not in self.idle_words]
        # A column may be named twice: in words and by its symbol, or in two languages.
        for cut in range(len(words) if len(words) <= MAX_HEADING_WORDS else 0):
            name = self.by_heading.get("".join(words[cut:]), "")
            if name and (not cut or self.by_heading.get("".join(words[:cut])) == name):
                return name if not unit or self.takes_unit(name, unit) else ""
        return ""

    def _look_up(self, heading: str, known: Mapping[str, str]) -> str:
        text, unit = split_unit(heading)
        whole, bare = heading_key(heading), heading_key(text)
        if whole != bare and whole in known:  # what looks like a unit is part of it, as in DD_N
            return known[whole]
        name = known.get(bare, "")
        return name if name and (not unit or self.takes_unit(name, unit)) else ""

    @cached_property
    def _by_loose_heading(self) -> dict[str, str]:
        return {
            heading_key(heading): column.name
            for column in self.columns
            for heading in column.loose_headings
        }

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


@lru_cache(maxsize=1024)
def heading_key(heading: str) -> str:
    return fold(heading[:200]).replace(" ", "")


def in_every_language(label: "StrOrPromise") -> Iterable[str]:
    texts = []
    for language in (None, *dict(settings.LANGUAGES)):
        with translation.override(language):
            texts.append(str(label))
    return texts
