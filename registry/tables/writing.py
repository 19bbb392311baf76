"""Writing tables in which no cell is run as a formula, and which the reader takes back."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain

import xlsxwriter
from django.utils.formats import get_format

from registry.numbers import is_number

_RUNS = re.compile(r"'*\s*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?")

Rows = Iterable[Sequence[str]]


def guarded(cell: str) -> str:
    return f"'{cell}" if _RUNS.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell) else cell


def unguarded(cell: str) -> str:
    """Without the marks by which a CSV file tells a spreadsheet that a cell is text."""
    if cell.startswith("'") and (_RUNS.match(cell) or is_number(cell[1:])):
        return cell[1:]
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell


def as_csv(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    """With the byte-order mark and the separator that a spreadsheet expects in this language."""
    line = io.StringIO()
    separator = ";" if get_format("DECIMAL_SEPARATOR") == "," else ","
    writer = csv.writer(line, delimiter=separator, quoting=csv.QUOTE_ALL)

    def encoded(cells: Sequence[str]) -> bytes:
        line.seek(0)
        line.truncate()
        writer.writerow(map(guarded, cells))
        return line.getvalue().encode()

    return chain([codecs.BOM_UTF8 + encoded(headings)], map(encoded, rows))


def as_xlsx(headings: Sequence[str], rows: Rows, *, text_columns: Collection[int]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        text, bold = book.add_format({"num_format": "@"}), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for index, heading in enumerate(headings):
            width = min(50, max(18, len(heading) + 3))
            sheet.set_column(index, index, width, text if index in text_columns else None)
            sheet.write_string(0, index, heading, bold)
        for number, cells in enumerate(rows, start=1):
            for index, cell in enumerate(cells):
                sheet.write_string(number, index, cell, text)
    return content.getvalue()
