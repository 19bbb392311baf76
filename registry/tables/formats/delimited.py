"""CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.tables.cells import visible
from registry.tables.encodings import decode
from registry.tables.formats.sheets import HEAD_ROWS, Record, Sheet

SEPARATORS = ",;\t|"
MAX_LINE_LENGTH = 1_000_000


def sheets(file: IO[bytes], encoding: str) -> list[Sheet]:
    first = next(_lines(file, encoding))
    declared = re.match(r'"?sep=(.)"?', first, re.IGNORECASE)
    if declared and declared[1] in '"\r':
        raise ValidationError(_("The first line has “sep=” but names no separator."))
    # Some state registers put each value between two # signs.
    quote = "#" if re.match(r"#\w+#[;,]#", first) else '"'

    def records(separator: str) -> Iterator[Record]:
        lines = islice(_lines(file, encoding), 1 if declared else 0, None)
        reader = csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True)
        number = 0
        try:
            for number, written in enumerate(reader, start=1):
                cells = [cell.strip() for cell in written]
                if any(cells):
                    yield number, cells
        except csv.Error as error:
            raise ValidationError(
                _("Row %(row)d cannot be read. Look for a quotation mark that is never closed.")
                % {"row": number + 1}
            ) from error

    found = []
    for separator in declared[1] if declared else SEPARATORS:
        head: list[Record] = []
        # If this is the right separator, the fault is met again when the rows are read.
        with suppress(ValidationError):
            head.extend(islice(records(separator), HEAD_ROWS))
        found.append(Sheet("", head, partial(records, separator), separator=separator))
    return found


def _lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    unfinished = ""
    for text in decode(file, encoding):
        *lines, unfinished = io.StringIO(unfinished + visible(text), newline="").readlines() or [""]
        yield from lines
        if len(unfinished) > MAX_LINE_LENGTH:
            raise ValidationError(_("A line of the file is too long to be a row of a table."))
    yield unfinished
