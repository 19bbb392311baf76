"""A short series in one or two columns, such as test results or dated readings."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.dates import read_date
from registry.numbers import Notation
from registry.tables.cells import excerpt, formula_fault
from registry.tables.layout import Column, Layout, Limits, heading_key
from registry.tables.lines import split_lines
from registry.tables.quantities import DASHES, MAX_LISTED, locate, with_plain_numbers
from registry.tables.questions import Answers
from registry.tables.series_columns import settle_columns
from registry.tables.series_dates import with_iso_dates
from registry.tables.series_finding import find_series
from registry.tables.summaries import without_bare_mean, without_summaries
from registry.tables.table import Row, Table
from registry.tables.units import split_unit, unit_key
from registry.tables.values import (
    MAX_VALUE_LENGTH,
    looks_like_number,
    looks_like_value,
    number_and_unit,
)

__all__ = ["MAX_FILE_BYTES", "Series", "read_series", "split_lines"]

MAX_FILE_BYTES = 1024 * 1024
MAX_UNPACKED_BYTES = 20 * MAX_FILE_BYTES
UNIT_HEADINGS = ("unit", "units", "mervieniba", "merv", "vieniba")
SPARE_ROWS = 50  # for summaries, which do not count towards the limit


@dataclass(frozen=True)
class Series:
    rows: list[dict[str, str]]  # numbers with a decimal point, and ISO dates
    notes: list[str]
    units: dict[str, str]  # of the columns for which the file states one


class SeriesLayout(Layout):
    # A hidden result may be a discarded specimen, or the lowest one.
    asks_about_hidden_rows = True

    def __init__(self, columns: Sequence[Column], max_rows: int) -> None:
        self.columns = columns
        self.limits = Limits(MAX_FILE_BYTES, MAX_UNPACKED_BYTES, max_rows, SPARE_ROWS)

    def is_never_a_note(self, filled: Sequence[str]) -> bool:
        return looks_like_value(filled[0]) or any(map(looks_like_number, filled))


def read_series(
    file: IO[bytes],
    columns: Sequence[Column],
    *,
    dates: Collection[str] = (),
    max_rows: int,
    answers: Answers | None = None,
) -> Series:
    """Each column holds numbers, or dates if it is named in `dates`."""
    table = Table(file, SeriesLayout(columns, max_rows), answers, find=find_series)
    settle_columns(table, dates)
    numbers = [column.name for column in columns if column.name not in dates]
    rows = _results(table, dates)
    units = {name: unit for name in numbers if (unit := _take_unit(table, rows, name))}
    _refuse_bad_cells(table, rows, dates)
    rows = with_plain_numbers(table, rows, numbers=numbers)
    for name in dates:
        rows = with_iso_dates(table, rows, name)
    if not dates:
        rows = without_bare_mean(table, rows)
    if len(rows) > max_rows:
        raise table.too_long()
    cells = [{column.name: row.cells[column.name] for column in columns} for row in rows]
    return Series(cells, table.notes, units)


def _results(table: Table, dates: Collection[str]) -> list[Row]:
    for number, cells in table.sheet.head:
        if number <= table.heading_row and any(map(looks_like_value, cells)):
            table.leave_out((number, cells))
    rows = []
    for row in table.rows():
        if row.fault or any(cell and cell not in DASHES for cell in row.cells.values()):
            rows.append(row)
        else:
            table.note(
                _("Row %(row)d has no value, and was left out: “%(text)s”.")
                % {"row": row.number, "text": excerpt(row.written)}
            )
    # A row with a date is a reading, whatever its remarks say.
    dated = {r.number for r in rows if any(looks_like_value(r.cells[name]) for name in dates)}
    others = [row for row in rows if row.number not in dated]
    kept = dated | {row.number for row in without_summaries(table, others, above=len(dated))}
    if not kept:
        raise ValidationError(_("The table has headings but no rows."))
    return [row for row in rows if row.number in kept]


def _take_unit(table: Table, rows: Sequence[Row], name: str) -> str:
    """The column's one unit, which is taken out of its cells. Nothing is converted."""
    heading = table.headings[name]
    is_symbol = re.fullmatch(r"\w[_ ]\w", heading)  # the t of r_t is not a tonne
    stated = "" if is_symbol else split_unit(re.sub(r" \[[A-Z]+\]$", "", heading))[1]
    labels = [at for at, title in enumerate(table.titles) if heading_key(title) in UNIT_HEADINGS]
    found = {unit_key(stated): stated} if stated else {}
    for row in rows:
        row.cells[name], own = number_and_unit(row.cells[name])
        given = [own, *(row.written[at] for at in labels if at < len(row.written))]
        for unit in list(filter(None, given)) or [stated]:
            if looks_like_number(row.cells[name]):
                found.setdefault(unit_key(unit), unit)
        if len(found) > 1:
            message = _("The values must all be in one unit, but these are given: %(units)s.") % {
                "units": ", ".join(unit or _("no unit") for unit in found.values())
            }
            raise ValidationError(locate(row.number, heading, message))
    return next(iter(found.values()), "")


def _refuse_bad_cells(table: Table, rows: Sequence[Row], dates: Collection[str]) -> None:
    faults = []
    for row in rows:
        faults += (
            [row.fault]
            if row.fault
            else [
                locate(row.number, table.headings[name], fault)
                for name, cell in row.cells.items()
                if (fault := _fault(cell, is_date=name in dates))
            ]
        )
    if faults:
        raise ValidationError(faults[:MAX_LISTED] + ["…"] * (len(faults) > MAX_LISTED))


def _fault(cell: str, *, is_date: bool) -> str:
    if not cell or cell in DASHES:
        return _("The cell is empty. Fill it in, or delete the row.")
    if len(cell) > MAX_VALUE_LENGTH:
        return _("The cell is too long to be a value.")
    try:
        if is_date:
            read_date(cell)
        elif not isfinite(Notation().read(cell)):
            return _("“%(written)s” is not a finite number.") % {"written": cell[:40]}
    except ValidationError as error:
        if error.code != "ambiguous":  # the other rows may settle that
            return formula_fault(cell) or error.messages[0]
    return ""
