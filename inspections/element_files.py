"""An element table in a file, turned into rows for the element forms."""

import difflib
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.forms.elements import LOAD_FIELDS, ElementForm
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import NumberField
from registry.numbers import is_number
from registry.tables import Answers, Column, Layout, Limits, Question, Row, Table, UnclearColumns
from registry.tables.cells import excerpt
from registry.tables.layout import heading_key
from registry.tables.quantities import with_plain_numbers
from registry.tables.units import has_force, is_force, split_unit, unit_key
from registry.text import fold
from reliability import DEFAULT_COV

MAX_FILE_BYTES = 10 * 1024 * 1024
FORCE_COLUMNS = ("permanent_load", "variable_load", "resistance")

# Beside each column's own name and its label on the form. None may mean a design value.
_OTHER_HEADINGS = {
    "name": (
        "element, elements, element name, structural element, nosaukums, konstruktīvais elements, "
        "konstrukcijas elements, elementa nosaukums, konstrukcijas nosaukums"
    ),
    "count": "skaits, elementu skaits, number of elements",
    "collapse_volume": "collapse vol, sabrukuma tilpums, sabrukuma apjoms",
    "permanent_load": "G, Gk, EGk, permanent load, dead load, pastāvīgā slodze, pašsvara slodze",
    "variable_load": (
        "Q, Qk, EQk, variable load, live load, imposed load, mainīgā slodze, lietderīgā slodze"
    ),
    "resistance": (
        "R₀, R, Rk, capacity, load capacity, bearing capacity, load-bearing capacity, nestspēja"
    ),
    "unit": "units, mērvienība, mērvienības, mērv",
    "wear_percent": "Δ, wear, wear pct, deterioration, nolietojums, fiziskais nolietojums",
    "weight": "W, ietekmes koeficients, svara koeficients",
    "cov_resistance": "V_R, cov_R",
    "cov_permanent": "V_G, cov_G",
    "cov_variable": "V_Q, cov_Q",
    "beta": "β, reliability index, drošuma indekss",
}
OTHER_HEADINGS = {name: headings.split(", ") for name, headings in _OTHER_HEADINGS.items()}
_LOOSE_HEADINGS = {
    "name": ["member", "component", "description", "konstrukcija", "elementi"],
    "count": ["qty", "quantity", "daudzums"],
}
_IDLE_WORDS = "characteristic initial units raksturiga sakotneja nosacitais"
_A_LOAD = re.compile(r"\b(loads?|slodzes?|snow|wind|sniegs|vejs|passvars|self weight)\b")
_A_SUM = re.compile(r"\b(total|sum|design|factor|type|kopej|summ|aprekin|koeficient|veids)")
NUMBER_COLUMNS = [
    name for name, field in ElementForm.base_fields.items() if isinstance(field, NumberField)
]


class ElementLayout(Layout):
    limits = Limits(MAX_FILE_BYTES, unpacked_bytes=50 * 1024 * 1024, rows=MAX_ELEMENTS)
    columns = [
        Column(
            name,
            field.label or name,
            OTHER_HEADINGS.get(name, []),
            _LOOSE_HEADINGS.get(name, []),
            unit="%" if name == "wear_percent" else "",
            is_text=name not in NUMBER_COLUMNS,
        )
        for name, field in ElementForm.base_fields.items()
    ]
    idle_words = frozenset(_IDLE_WORDS.split())
    # A hidden row may be a discarded variant or a filtered one, and either changes Λ.
    asks_about_hidden_rows = True

    def missing(self, present: Collection[str]) -> list[str]:
        needed = [
            "name",
            *([] if "weight" in present else ["collapse_volume"]),
            *([] if "beta" in present else LOAD_FIELDS),
        ]
        return [name for name in needed if name not in present]

    def takes_unit(self, name: str, unit: str) -> bool:
        if name in FORCE_COLUMNS:
            return has_force(unit)
        if name in ("wear_percent", "weight", *DEFAULT_COV):
            return unit == "%"
        return name != "beta" and (name == "count" or not has_force(unit))

    def check_unknown(self, unknown: Mapping[str, Sequence[str]], present: Collection[str]) -> None:
        for heading, values in unknown.items():
            if heading.startswith("["):
                continue
            if close := self._close_to(heading, present):
                raise UnclearColumns(
                    _("The column “%(heading)s” is not known. Is it “%(column)s”?")
                    % {"heading": heading, "column": close}
                )
            if any(map(is_number, values)) and self._may_change_beta(heading, present):
                raise UnclearColumns(
                    _(
                        "The column “%(heading)s” would be left out, but may hold a further load, "
                        "or another resistance or wear. Say whether it is to be used."
                    )
                    % {"heading": heading}
                )

    def _close_to(self, heading: str, present: Collection[str]) -> str:
        """Passing over a misspelt variation would silently put the default in its place."""
        text, unit = split_unit(heading)
        absent = {
            key: name
            for key, name in self.by_heading.items()
            if name not in present and (not unit or self.takes_unit(name, unit))
        }
        close = difflib.get_close_matches(heading_key(text), absent, n=1, cutoff=0.8)
        return absent[close[0]] if close else ""

    def _may_change_beta(self, heading: str, present: Collection[str]) -> bool:
        """Such as “Snow load”, or “Wear 2024” beside an older “Wear”."""
        words = fold(heading)
        if self.missing(present) or _A_SUM.search(words):
            return False
        first = words.partition(" ")[0]
        return bool(_A_LOAD.search(words)) or (
            len(first) > 3 and self.by_heading.get(first) in ("resistance", "wear_percent")
        )


ELEMENTS = ElementLayout()


@dataclass(frozen=True)
class ElementFile:
    rows: list[Row]
    headings: dict[str, str]
    notes: list[str]


def read_element_file(file: IO[bytes], answers: Answers | None = None) -> ElementFile:
    table = Table(file, ELEMENTS, answers)
    table.assign()
    return ElementFile(element_rows_of(table), table.headings, table.notes)


def element_rows_of(table: Table) -> list[Row]:
    """Settle the file's own spelling. Whether its values make sense is for the forms to say."""
    rows = list(table.rows())
    if faults := [row.fault for row in rows if row.fault]:
        raise ValidationError(faults)
    rows = _without_section_titles(table, rows)
    _refuse_rival_columns(table.headings, rows)
    _settle_units(table.headings, rows)
    return with_plain_numbers(
        table,
        rows,
        numbers=NUMBER_COLUMNS,
        percentages=["wear_percent"],
        fractions=["weight", *DEFAULT_COV],
    )


def _without_section_titles(table: Table, rows: list[Row]) -> list[Row]:
    """A name alone, above other rows, is a storey's title or an element yet to be filled in."""
    bare = [
        row for row in rows if not any(text for name, text in row.cells.items() if name != "name")
    ]
    last = max((row.number for row in rows if row not in bare), default=0)
    titles = [row for row in bare if row.number < last]
    answer = table.answers.get("bare_rows")
    if not titles or answer == "elements":
        return rows
    texts = ", ".join(f"{row.number} (“{excerpt(row.written)}”)" for row in titles)
    if not answer:
        raise Question(
            "bare_rows",
            _("These rows have no values: %(rows)s. What are they?") % {"rows": texts},
            {
                "titles": _("Titles of sections, to be left out"),
                "elements": _("Elements whose values are missing"),
            },
        )
    table.note(_("These rows were left out as titles: %(rows)s.") % {"rows": texts})
    return [row for row in rows if row not in titles]


def _refuse_rival_columns(headings: dict[str, str], rows: list[Row]) -> None:
    """A sheet often has its results beside its inputs. The form takes only one of the two."""
    for pair in (("collapse_volume", "weight"), ("resistance", "beta")):
        if all(is_number(row.cells.get(name, "")) for row in rows for name in pair):
            raise UnclearColumns(
                _("Every row gives both “%(first)s” and “%(second)s”. Use only one of them.")
                % {"first": headings[pair[0]], "second": headings[pair[1]]}
            )


def _settle_units(headings: dict[str, str], rows: list[Row]) -> None:
    """Nothing is converted, so a resistance in N beside loads in kN would look very strong."""
    units = {name: split_unit(headings.get(name, ""))[1] for name in FORCE_COLUMNS}
    stated = [name for name in FORCE_COLUMNS if units[name]]
    if len({unit_key(units[name]) for name in stated}) > 1:
        raise ValidationError(
            _("Loads and resistance must be in one unit, but the headings are %(headings)s.")
            % {"headings": ", ".join(f"“{headings[name]}”" for name in stated)}
        )
    for row in rows:
        label = row.cells.get("unit", "")
        own = {name: _number_and_unit(row.cells.get(name, "")) for name in FORCE_COLUMNS}
        found = [own[name][1] or units[name] or label for name in FORCE_COLUMNS]
        named = {unit_key(unit): unit for unit in found if is_force(unit)}
        if len(named) > 1:
            raise ValidationError(
                _("Loads and resistance must be in one unit, but row %(row)d has %(units)s.")
                % {"row": row.number, "units": ", ".join(named.values())}
            )
        # Beside a number of no stated unit, one with a unit may be the odd one out.
        if all(map(is_force, found)):
            row.cells.update({name: number for name, (number, unit) in own.items() if unit})
        if named and not label:
            (row.cells["unit"],) = named.values()


def _number_and_unit(cell: str) -> tuple[str, str]:
    number, unit = split_unit(cell)
    is_as_written = " ".join(cell.split()).startswith(number)  # and not 103 from 10³
    return (number, unit) if is_as_written and is_number(number) and is_force(unit) else (cell, "")
