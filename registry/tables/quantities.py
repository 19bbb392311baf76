"""Settling how the numbers in a table are spelt, from the table itself or by asking."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.figures import brief
from registry.numbers import Notation, write_number
from registry.tables.cells import Exact
from registry.tables.questions import Question
from registry.tables.table import Row, Table
from registry.tables.units import split_unit

MARK_KEYS = {",": "comma", ".": "point"}
MAX_LISTED = 12
DASHES = ("-", "–", "—")  # how a printed table shows an empty cell

Numbers = dict[tuple[int, str], float]  # by the row's index and the column


def with_plain_numbers(
    table: Table,
    rows: Sequence[Row],
    *,
    numbers: Collection[str],
    percentages: Collection[str] = (),
    fractions: Collection[str] = (),
) -> list[Row]:
    """Rewrite the `numbers` columns with a decimal point. What is no number stays as it is.

    Some of them hold `percentages`, where 40 % is 40, and some `fractions`, where it is 0.4.
    """
    headings = table.headings
    columns = [column for column in numbers if column in headings]
    values = _read(table, rows, columns, shares={*percentages, *fractions})
    in_percent = [name for name in fractions if split_unit(headings.get(name, ""))[1] == "%"]
    for column in columns:
        if column in percentages or column in in_percent:
            _settle_percentages(table, rows, column, values)
    plain = [row._replace(cells=dict(row.cells)) for row in rows]
    for row in plain:
        row.cells.update({column: "" for column in columns if row.cells[column] in DASHES})
    for (index, column), value in values.items():
        is_percent = column in in_percent or "%" in rows[index].cells[column]
        scaled = _scaled(value, -2) if column in fractions and is_percent else value
        plain[index].cells[column] = write_number(scaled)
    return plain


def locate(row: int, heading: str, message: str) -> str:
    return _("Row %(row)d, column “%(heading)s”: %(message)s") % {
        "row": row,
        "heading": heading,
        "message": message,
    }


def _read(table: Table, rows: Sequence[Row], columns: list[str], shares: set[str]) -> Numbers:
    values: Numbers = {}
    typed = {}
    for index, row in enumerate(rows):
        for column in columns:
            cell = row.cells[column]
            text = cell.removesuffix("%") if column in shares else cell
            if isinstance(cell, Exact) and "%" not in text:
                values[index, column] = float(text)
            else:
                typed[index, column] = text

    notation = Notation.of(typed.values(), separator=table.sheet.separator)
    doubtful: dict[str, list[str]] = {}
    for (index, column), text in typed.items():
        try:
            values[index, column] = notation.read(text)
        except ValidationError as error:
            if error.code != "ambiguous":
                continue
            mark = "," if "," in text else "."
            if answer := table.answers.get(MARK_KEYS[mark]):
                told = Notation(mark) if answer == "decimal" else Notation(None, mark)
                values[index, column] = told.read(text)
            else:
                place = locate(rows[index].number, table.headings[column], error.messages[0])
                doubtful.setdefault(mark, []).append(place)
    for mark, places in doubtful.items():
        example = {"written": f"1{mark}044"}
        raise Question(
            MARK_KEYS[mark],
            "\n".join(places[:MAX_LISTED] + ["…"] * (len(places) > MAX_LISTED)),
            {
                "decimal": _("Decimals: %(written)s is a little over one") % example,
                "thousands": _("Thousands: %(written)s is a little over a thousand") % example,
            },
        )
    return values


def _settle_percentages(table: Table, rows: Sequence[Row], column: str, values: Numbers) -> None:
    """A spreadsheet keeps 40 % as 0.4. A value with a percent sign of its own is not in doubt."""
    given = {index: value for (index, name), value in values.items() if name == column}
    bare = {index: value for index, value in given.items() if "%" not in rows[index].cells[column]}
    # Larger values show that 1 is 1 %, unless percent cells show that the column has two scales.
    is_one_clear = len(bare) == len(given) and max(bare.values(), default=0) > 1
    small = {
        index: value
        for index, value in bare.items()
        if 0 < value < 1 or (value == 1 and not is_one_clear)
    }
    if not small:
        return
    shown = max(small, key=small.__getitem__)
    words = {"value": brief(small[shown]), "percent": brief(small[shown] * 100)}
    place = (rows[shown].number, table.headings[column])
    answer = table.answers.get("small_percentages")
    if answer == "fractions":
        values.update({(index, column): _scaled(value, 2) for index, value in small.items()})
    elif not answer:
        raise Question(
            "small_percentages",
            locate(*place, _("Does %(value)s mean %(percent)s%% or %(value)s%%?") % words),
            {
                "fractions": _("Values up to 1 are fractions: %(value)s is %(percent)s%%") % words,
                "percent": _("They are percentages: %(value)s is %(value)s%%") % words,
            },
            _("Write the values with a percent sign."),
        )


def _scaled(value: float, power: int) -> float:
    return float(Decimal(repr(value)).scaleb(power))
