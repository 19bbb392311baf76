"""An element table in a file, turned into rows for the element forms."""

from dataclasses import dataclass
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.element_layout import ELEMENTS, FORCE_COLUMNS, NUMBER_COLUMNS
from registry.numbers import is_number
from registry.tables import Answers, Question, Row, Table, UnclearColumns
from registry.tables.cells import excerpt
from registry.tables.quantities import with_plain_numbers
from registry.tables.units import is_force, split_unit, unit_key
from reliability import DEFAULT_COV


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
