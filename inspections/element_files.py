"""An element table in a file, turned into rows for the element forms."""

import difflib
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.forms.elements import LOAD_FIELDS, ElementForm
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import NumberField
from registry.tables import Answers, Column, Layout, Limits, Row, Table, UnclearColumns
from registry.tables.layout import heading_key, split_unit
from registry.tables.quantities import with_plain_numbers
from reliability import DEFAULT_COV

MAX_FILE_BYTES = 10 * 1024 * 1024
FORCE_COLUMNS = ("permanent_load", "variable_load", "resistance")

# Beside each column's own name and its label on the form.
OTHER_HEADINGS = {
    "name": [
        "element",
        "elements",
        "nosaukums",
        "konstruktīvais elements",
        "elementa nosaukums",
        "element name",
    ],
    "count": ["skaits", "elementu skaits"],
    "collapse_volume": ["sabrukuma tilpums", "nosacītais sabrukuma tilpums"],
    "permanent_load": ["G", "pastāvīgā slodze"],
    "variable_load": ["Q", "mainīgā slodze"],
    "resistance": ["R₀", "nestspēja"],
    "unit": ["mērvienība"],
    "wear_percent": ["wear", "nolietojums", "fiziskais nolietojums"],
    "weight": ["W", "ietekmes koeficients"],
    "cov_resistance": ["V_R", "cov_R"],
    "cov_permanent": ["V_G", "cov_G"],
    "cov_variable": ["V_Q", "cov_Q"],
    "beta": ["β", "drošuma indekss"],
}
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
            unit="%" if name == "wear_percent" else "",
            is_text=name not in NUMBER_COLUMNS,
        )
        for name, field in ElementForm.base_fields.items()
    ]

    def missing(self, present: Collection[str]) -> list[str]:
        needed = [
            "name",
            *([] if "weight" in present else ["collapse_volume"]),
            *([] if "beta" in present else LOAD_FIELDS),
        ]
        return [name for name in needed if name not in present]

    def check_unknown(self, headings: Sequence[str], present: Collection[str]) -> None:
        absent = {key: name for key, name in self.by_heading.items() if name not in present}
        for heading in headings:
            # Passing over a misspelt variation would silently put the default in its place.
            key = heading_key(split_unit(heading)[0])
            if not heading.startswith("[") and (
                close := difflib.get_close_matches(key, absent, n=1, cutoff=0.8)
            ):
                raise UnclearColumns(
                    _("The column “%(heading)s” is not known. Is it “%(column)s”?")
                    % {"heading": heading, "column": absent[close[0]]}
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
    if unit := _unit_in_headings(table.headings):
        for row in rows:
            row.cells["unit"] = row.cells.get("unit") or unit
    return with_plain_numbers(
        table,
        rows,
        numbers=NUMBER_COLUMNS,
        percentages=["wear_percent"],
        fractions=["weight", *DEFAULT_COV],
    )


def _unit_in_headings(headings: dict[str, str]) -> str:
    """Nothing is converted, so a resistance in N beside loads in kN would look very strong."""
    units = {name: split_unit(heading)[1] for name, heading in headings.items()}
    if units.get("wear_percent", "") not in ("", "%"):
        raise ValidationError(
            _("The column “%(heading)s” must give wear in percent.")
            % {"heading": headings["wear_percent"]}
        )
    stated = [name for name in FORCE_COLUMNS if units.get(name)]
    if len({re.sub("[ ·*.]", "", units[name].lower()) for name in stated}) > 1:
        raise ValidationError(
            _("Loads and resistance must be in one unit, but the headings are %(headings)s.")
            % {"headings": ", ".join(f"“{headings[name]}”" for name in stated)}
        )
    return units[stated[0]] if stated else ""
