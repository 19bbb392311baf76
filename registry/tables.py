"""Reading a table from a text file, however it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, NamedTuple

from django.core.exceptions import ValidationError
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from registry.country import country

SEPARATORS = ",;\t|"
HEADER_SEARCH_ROWS = 30
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: dict[str, str]


@dataclass(frozen=True)
class Table:
    headings: dict[str, str]  # the heading in the file, by column name
    unknown_headings: list[str]
    rows: list[Row]
    separator: str
    notes: list[str]


def read_table(
    file: IO[bytes], *, column_for: Callable[[str], str | None], max_bytes: int, max_rows: int
) -> Table:
    """Read the rows under the heading row, which is the one that `column_for` knows best."""
    content = file.read(max_bytes + 1)
    if len(content) > max_bytes:
        raise ValidationError(_("The file is larger than %s.") % filesizeformat(max_bytes))
    text, notes = _decode(content)
    separators = SEPARATORS
    if declared := re.match(r'"?sep=(.)"?[^\r\n]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() :]
    separator, heading_number = _find_heading(text, separators, column_for)

    records = _records(text, separator)
    written = next(cells for number, cells in records if number == heading_number)
    _refuse_swallowed_rows(heading_number, written, separator)
    columns = [column_for(heading) for heading in written]
    headings: dict[str, str] = {}
    for column, heading in zip(columns, written, strict=True):
        if column in headings:
            raise ValidationError(
                _("The columns “%(first)s” and “%(second)s” mean the same. Keep one of them.")
                % {"first": headings[column], "second": heading}
            )
        if column:
            headings[column] = heading

    rows: list[Row] = []
    for number, cells in records:
        if not any(cells):
            continue
        if len(rows) == max_rows:
            raise ValidationError(_("The table has more than %d rows.") % max_rows)
        _refuse_swallowed_rows(number, cells, separator)
        _refuse_shifted_row(number, cells, written)
        pairs = zip(columns, cells, strict=False)
        rows.append(Row(number, dict.fromkeys(headings, "") | {c: v for c, v in pairs if c}))
    if not rows:
        raise ValidationError(_("The table has headings but no rows."))
    unknown = [heading for heading in written if heading and heading not in headings.values()]
    return Table(headings, unknown, rows, separator, notes)


def _decode(content: bytes) -> tuple[str, list[str]]:
    if content.startswith(WORKBOOK_SIGNATURES):
        raise ValidationError(_("This is a spreadsheet workbook. Save the table as CSV first."))
    notes = []
    try:
        try:
            text = content.decode(_unicode_encoding(content))
        except UnicodeDecodeError:
            text = content.decode(country().code_page)
            notes.append(
                _("The file is not Unicode, and was read as %s. Check the letters in the names.")
                % country().code_page
            )
    except UnicodeDecodeError:
        text = "\x00"
    if "\x00" in text:
        raise ValidationError(_("The file is not text in a known encoding. Save it as CSV UTF-8."))
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise ValidationError(_("The file is empty."))
    return text, notes


def _unicode_encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, UTF-16 shows in the zero byte of each digit and separator.
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) > len(content) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for number, cells in enumerate(reader, start=1):
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise ValidationError(
            _("Line %d cannot be read. Look for a quotation mark that is never closed.")
            % reader.line_num
        ) from error


def _find_heading(
    text: str, separators: str, column_for: Callable[[str], str | None]
) -> tuple[str, int]:
    best, found = 1, None
    for separator in separators:
        for number, cells in _records(text[:20_000], separator):
            known = len({column_for(cell) for cell in cells} - {None})
            if known > best:
                best, found = known, (separator, number)
            if number == HEADER_SEARCH_ROWS:
                break
    if found is None:
        raise ValidationError(_("No row of known column headings was found in the file."))
    return found


def _refuse_swallowed_rows(number: int, cells: list[str], separator: str) -> None:
    """After a stray quotation mark, the lines that follow are read as the text of one cell."""
    for cell in cells:
        if len(cell.splitlines()) > 1 and cell.count(separator) >= len(cells) - 1:
            raise ValidationError(
                _("Row %d has a quotation mark that is not closed, and runs on into other rows.")
                % number
            )


def _refuse_shifted_row(number: int, cells: list[str], headings: list[str]) -> None:
    """A separator too many or too few moves values under the wrong headings."""
    used = max(index for index, heading in enumerate(headings) if heading) + 1
    if any(cells[used:]):
        raise ValidationError(
            _(
                "Row %d has more values than there are headings. "
                "A name or number with the separator in it must be in quotation marks."
            )
            % number
        )
    if len(cells) < used:
        raise ValidationError(
            _("Row %(row)d has %(cells)d of the %(used)d cells that the headings call for.")
            % {"row": number, "cells": len(cells), "used": used}
        )
