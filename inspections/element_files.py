"""An element table in a file, turned into rows for the element forms."""

import difflib
import re
from dataclasses import dataclass
from typing import IO

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from inspections.element_doubts import looks_like_fractions
from inspections.forms.elements import LOAD_FIELDS, ElementForm
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import NumberField
from registry.numbers import Notation, write_number
from registry.tables import Row, Table, read_table
from registry.text import fold

MAX_FILE_BYTES = 1024 * 1024

# Beside each column's own name and its label on the form.
OTHER_HEADINGS = {
    "name": ["element", "elements", "nosaukums", "konstruktīvais elements"],
    "count": ["skaits", "elementu skaits"],
    "collapse_volume": ["sabrukuma tilpums", "nosacītais sabrukuma tilpums"],
    "permanent_load": ["G", "pastāvīgā slodze"],
    "variable_load": ["Q", "mainīgā slodze"],
    "resistance": ["R₀", "nestspēja"],
    "unit": ["mērvienība"],
    "wear_percent": ["wear", "nolietojums"],
    "weight": ["W", "ietekmes koeficients"],
    "cov_resistance": ["V_R", "cov_R"],
    "cov_permanent": ["V_G", "cov_G"],
    "cov_variable": ["V_Q", "cov_Q"],
    "beta": ["β", "drošuma indekss"],
}
NUMBER_COLUMNS = [
    name for name, field in ElementForm.base_fields.items() if isinstance(field, NumberField)
]


def _key(heading: str) -> str:
    return fold(heading).replace(" ", "")


with translation.override(None):
    _COLUMNS = {
        _key(heading): name
        for name, field in ElementForm.base_fields.items()
        for heading in (name, str(field.label), *OTHER_HEADINGS.get(name, []))
    }


@dataclass(frozen=True)
class ElementFile:
    rows: list[Row]
    headings: dict[str, str]
    notes: list[str]


def read_element_file(file: IO[bytes]) -> ElementFile:
    """Settle the file's own spelling. Whether its values make sense is for the forms to say."""
    table = read_table(
        file,
        column_for=lambda heading: _COLUMNS.get(_key(heading)),
        max_bytes=MAX_FILE_BYTES,
        max_rows=MAX_ELEMENTS,
    )
    _check_columns(table)
    rows = _with_plain_numbers(table)
    _refuse_wear_as_fractions(table, rows)
    ignored = [_("The column “%s” was not used.") % heading for heading in table.unknown_headings]
    return ElementFile(rows, table.headings, table.notes + ignored)


def _check_columns(table: Table) -> None:
    absent = {key: name for key, name in _COLUMNS.items() if name not in table.headings}
    for heading in table.unknown_headings:
        # Passing over a misspelt variation would silently put the default in its place.
        if close := difflib.get_close_matches(_key(heading), absent, n=1, cutoff=0.8):
            raise ValidationError(
                _("The column “%(heading)s” is not known. Is it “%(column)s”? Rename or remove it.")
                % {"heading": heading, "column": absent[close[0]]}
            )
    needed = [
        "name",
        *([] if "weight" in table.headings else ["collapse_volume"]),
        *([] if "beta" in table.headings else LOAD_FIELDS),
    ]
    if missing := [name for name in needed if name not in table.headings]:
        raise ValidationError(_("These columns are missing: %s.") % ", ".join(missing))


def _with_plain_numbers(table: Table) -> list[Row]:
    def written(row: Row, column: str) -> str:
        text = row.cells[column]
        return text.removesuffix("%") if column == "wear_percent" else text

    columns = [column for column in NUMBER_COLUMNS if column in table.headings]
    notation = Notation.of(
        (written(row, column) for row in table.rows for column in columns),
        separator=table.separator,
    )
    rows, questions = [], []
    for row in table.rows:
        cells = dict(row.cells)
        for column in columns:
            try:
                cells[column] = write_number(notation.read(written(row, column)))
            except ValidationError as error:
                # Anything else that is no number stays as it is, for the form to mark.
                if error.code == "ambiguous":
                    questions.append(locate(row, table.headings[column], error.messages[0]))
        rows.append(Row(row.number, cells))
    if questions:
        raise ValidationError(questions)
    return rows


def _refuse_wear_as_fractions(table: Table, rows: list[Row]) -> None:
    """A value with a percent sign of its own is not in doubt."""
    texts = (
        row.cells["wear_percent"]
        for row, written in zip(rows, table.rows, strict=True)
        if "%" not in written.cells.get("wear_percent", "%")
    )
    wear = [float(text) for text in texts if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)]
    if looks_like_fractions(wear):
        raise ValidationError(
            _(
                "The column “%(heading)s” may hold fractions. Does %(value)g mean %(percent)g%% "
                "or %(value)g%%? Write the values with a percent sign."
            )
            % {
                "heading": table.headings["wear_percent"],
                "value": max(wear),
                "percent": max(wear) * 100,
            }
        )


def locate(row: Row, heading: str, message: str) -> str:
    return _("Row %(row)d, column “%(heading)s”: %(message)s") % {
        "row": row.number,
        "heading": heading,
        "message": message,
    }
