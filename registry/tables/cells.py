"""A cell is text. A workbook's numbers, percentages and dates are written out as text too."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _

UNCALCULATED = "#FORMULA!"
MAX_CELL_LENGTH = 32_767  # a spreadsheet's own limit

_ERROR = re.compile(
    r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR|FORMULA)!|####+)|Err:\d{3}"
)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general', re.IGNORECASE)
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"} | dict.fromkeys([*range(14, 23), 45, 46, 47], "d")


class Exact(str):
    """A number that the file stored as a number, so its decimal point is not in doubt."""

    __slots__ = ()


class Banner(str):
    """Text merged across several columns, as the title of a section is."""

    __slots__ = ()


def text_cell(text: str) -> str:
    return visible(_UNSTORABLE.sub("\ufffd", text[:MAX_CELL_LENGTH])).strip()


def visible(text: str) -> str:
    """Without the marks of no width that come along when text is copied from a web page."""
    return _INVISIBLE.sub("", text)


def number_cell(value: float) -> str:
    # Spreadsheets keep 15 digits. The rest is noise from binary fractions.
    return Exact(f"{value:.15g}") if math.isfinite(value) else "#NUM!"


def percent_cell(fraction: float) -> str:
    return Exact(f"{Decimal(f'{fraction:.15g}').scaleb(2):f}%")


def formatted_cell(value: float, number_format: str, *, from_1904: bool) -> str:
    """A stored number, as what its Excel number format says that it is."""
    meaning = _meaning(number_format)
    if meaning == "percent":
        return percent_cell(value)
    if meaning == "date":
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        try:
            return (epoch + timedelta(days=value)).date().isoformat()
        except (OverflowError, ValueError):
            return "#####"
    return number_cell(value)


def built_in_format(number: int) -> str:
    return _BUILT_IN_FORMATS.get(number, "")


def excerpt(cells: Iterable[str]) -> str:
    return " ".join(filter(None, cells))[:80]


def formula_fault(cell: str) -> str:
    """What is wrong, if the cell holds a formula's failure in place of a value."""
    if cell == UNCALCULATED:
        return _("The formula has no result yet. Open the file in a spreadsheet and save it.")
    if _ERROR.fullmatch(cell):
        return _("The cell holds the spreadsheet error %(error)s.") % {"error": cell}
    return ""


@lru_cache(maxsize=1024)
def _meaning(number_format: str) -> str:
    # A quoted or escaped percent sign is only a label, and does not scale the value.
    code = _LITERALS.sub("", number_format).split(";")[0].lower()
    if "%" in code:
        return "percent"
    return "date" if re.search("[dmyhs]", code) and not re.search("[#?]|^0", code) else "number"
