"""Settling whether the day or the month comes first, from the table itself or by asking."""

import re
from collections.abc import Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from registry.dates import Order, order_shown_by, read_date
from registry.tables.quantities import locate
from registry.tables.questions import Question
from registry.tables.table import Row, Table

ORDERS: tuple[Order, ...] = ("day", "month")


def with_iso_dates(table: Table, rows: Sequence[Row], column: str) -> list[Row]:
    """Rewrite the column as ISO dates. Each of its cells is a date, though it may be ambiguous."""
    shown = {order: row for row in rows if (order := order_shown_by(row.cells[column]))}
    if len(shown) > 1:
        raise ValidationError(
            _("Row %(one)d has the day first, and row %(other)d the month. Write all dates alike.")
            % {"one": shown["day"].number, "other": shown["month"].number}
        )
    answer = table.answers.get("date_order")
    first = next(iter(shown), None) or next((order for order in ORDERS if order == answer), None)
    if shown and not table.sheet.separator:
        _refuse_half_converted(table, rows, column, shown.popitem()[1])
    return [
        row._replace(cells=row.cells | {column: _read(table, row, column, first).isoformat()})
        for row in rows
    ]


def _read(table: Table, row: Row, column: str, first: Order | None) -> date:
    text = row.cells[column]
    try:
        return read_date(text, first=first)
    except ValidationError as error:
        question = _("Does the day or the month come first in “%(written)s”?") % {"written": text}
        raise Question(
            "date_order",
            locate(row.number, table.headings[column], question),
            {order: date_format(read_date(text, first=order), "j F Y") for order in ORDERS},
            _("Write the dates as year, month and day, as in 2025-04-30."),
        ) from error


def _refuse_half_converted(table: Table, rows: Sequence[Row], column: str, typed: Row) -> None:
    """A spreadsheet that expects the other order keeps 25/04 as text, and turns 03/04 round."""
    cells = [row.cells[column] for row in rows]
    stored = [read_date(cell) for cell in cells if re.fullmatch(r"\d{4}-\d\d-\d\d", cell)]
    if all(day.day <= 12 for day in stored) and any(day.day != day.month for day in stored):
        message = _(
            "“%(written)s” is stored as text, and other dates are not. The spreadsheet may have "
            "swapped their days and months. Check them, and write all dates alike."
        ) % {"written": typed.cells[column]}
        raise ValidationError(locate(typed.number, table.headings[column], message))
