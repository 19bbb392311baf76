"""Signs that a row's values are not under the headings that they were meant for."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.tables.formats.sheets import MAX_COLUMNS
from registry.tables.layout import heading_key

_REMARKS = re.compile("(note|remark|comment)s?|piezimes?|komentar[is]")


def is_for_remarks(heading: str) -> bool:
    return bool(_REMARKS.fullmatch(heading_key(heading)))


def refuse_unreadable(number: int, cells: list[str], separator: str) -> None:
    if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
        raise ValidationError(
            _("Row %(row)d has a value beyond column %(limit)d. Delete it.")
            % {"row": number, "limit": MAX_COLUMNS}
        )
    text = "".join(cells)
    if not separator or ("\n" not in text and "\r" not in text):
        return
    # After a stray quotation mark, the lines that follow are read as the text of one cell.
    if any(len(c.splitlines()) > 1 and c.count(separator) >= len(cells) - 1 for c in cells):
        raise ValidationError(
            _("Row %(row)d has a quotation mark that is not closed, and runs into other rows.")
            % {"row": number}
        )


def shift_in(number: int, cells: list[str], used: int, *, ends_in_remarks: bool) -> str:
    """A separator too many or too few moves values under the wrong headings."""
    if any(cells[used:]):
        return _(
            "Row %(row)d has more values than there are headings. "
            "A name or number with the separator in it must be in quotation marks."
        ) % {"row": number}
    # An empty remark is often left off. A written one, moved left, would be no number.
    if len(cells) < used - (ends_in_remarks and bool(cells[-1])):
        message = _("Row %(row)d has %(cells)d of the %(used)d cells that the headings call for.")
        return message % {"row": number, "cells": len(cells), "used": used}
    return ""
