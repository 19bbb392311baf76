"""Dates as people write them, in English or Latvian.

03/04/2025 is in April or in March, depending on who wrote it, so it is settled only by evidence.
With points, as in 03.04.2025, the day comes first everywhere.
"""

import re
from datetime import date
from typing import Literal, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.text import fold

Order = Literal["day", "month"]  # which of them comes first

YEARS = range(1900, 2101)
MAX_LENGTH = 80

_MONTHS = [
    re.compile(names)
    for names in (
        "jan(uary|v|var(is?|a))?",
        "feb(ruary|r|ruar(is?|a))?",
        "mar(ch|t[sa]?)?",
        "apr(il(is?|a)?)?",
        "may|mai(j[sa]?)?",
        "jun(e|ij[sa])?",
        "jul(y|ij[sa])?",
        "aug(ust[sa]?)?",
        "sep(t|tember|tembr(is?|a))?",
        "oct(ober)?|okt(obr(is?|a))?",
        "nov(ember|embr(is?|a))?",
        "dec(ember|embr(is?|a))?",
    )
]
_IDLE_WORD = re.compile(
    "g|gada|of|the|st|nd|rd|th|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    "|(pirm|otr|tres|ceturt|piekt|sest|svet)diena?"
)
_TIME = re.compile(
    r"(?:(?:T|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?|,? plkst\.? ?\d\d?[.:]\d\d)"
    r"(?: ?[ap]\.?m\.?)?(?: ?(?:Z|UTC|GMT|EES?T))?(?: ?[+-]\d\d:\d\d|[+-]\d\d(?:\d\d)?)?$",
    re.IGNORECASE,
)
_IN_FIGURES = re.compile(r"(\d{1,4}) ?([./-]) ?(\d\d?) ?\2 ?(\d{1,4})\.?(?: ?g\.?)?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:T\d{4,6}Z?)?", re.ASCII)


class _Parts(NamedTuple):
    year: str
    month: int
    day: int
    may_be_swapped: bool = False


def read_date(text: str, *, first: Order | None = None) -> date:
    """A time after the date is dropped. `first` settles a date that can be read in two ways."""
    written = {"written": text.strip()[:40]}
    parts = _parts(text)
    if re.fullmatch(r"[34]\d{4}([.,]\d+)?", text.strip()):
        message = _("“%(written)s” is a number. In the spreadsheet, format the column as dates.")
        raise ValidationError(message, code="invalid", params=written)
    if parts is None:
        message = _("“%(written)s” is not a date. Write the year, month and day, as in 2025-04-30.")
        raise ValidationError(message, code="invalid", params=written)
    if len(parts.year) != 4:
        message = _("“%(written)s” needs a year of four digits, as in 2025-04-30.")
        raise ValidationError(message, code="short_year", params=written)
    year, month, day = int(parts.year), parts.month, parts.day
    if year not in YEARS:
        message = _("The year of “%(written)s” is not between %(first)d and %(last)d.")
        params = {**written, "first": YEARS[0], "last": YEARS[-1]}
        raise ValidationError(message, code="invalid", params=params)
    if parts.may_be_swapped:
        order = order_shown_by(text) or first
        if not order and day != month and all(1 <= part <= 12 for part in (day, month)):
            raise ValidationError(
                _("“%(written)s” can be read in two ways. Write %(one)s or %(other)s."),
                code="ambiguous",
                params={**written, "one": date(year, month, day), "other": date(year, day, month)},
            )
        if order == "month":
            month, day = day, month
    try:
        return date(year, month, day)
    except ValueError:
        message = _("There is no such day as “%(written)s”.")
        raise ValidationError(message, code="invalid", params=written) from None


def order_shown_by(text: str) -> Order | None:
    """What a date such as 25/04/2025 shows about the others that are written like it."""
    parts = _parts(text)
    if parts is None or not parts.may_be_swapped or (parts.day > 12) == (parts.month > 12):
        return None
    return "day" if parts.day > 12 else "month"


def looks_like_date(text: str) -> bool:
    """Whether it is written as a date, be it a true and clear one or not."""
    return _parts(text) is not None


def _parts(written: str) -> _Parts | None:
    if len(written) > MAX_LENGTH:
        return None
    text = _TIME.sub("", re.sub("[‐‑–−]", "-", " ".join(written.split())))
    if match := _COMPACT.fullmatch(text):
        return _Parts(match[1], int(match[2]), int(match[3]))
    if match := _IN_FIGURES.fullmatch(re.sub(r"^([^\W\d]+)\.?,? ", _unless_idle, text)):
        start, mark, middle, end = match.groups()
        if len(start) > 2:
            return _Parts(start, int(middle), int(end))
        return _Parts(end, int(middle), int(start), may_be_swapped=mark != ".")
    return _with_named_month(text)


def _unless_idle(word: re.Match[str]) -> str:
    return "" if _IDLE_WORD.fullmatch(fold(word[1])) else word[0]


def _with_named_month(text: str) -> _Parts | None:
    tokens = re.findall(r"[0-9]+|[^0-9 ]+", fold(text))
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    words = [token for token in tokens if token not in numbers and not _IDLE_WORD.fullmatch(token)]
    if len(words) != 1 or len(numbers) != 2:
        return None
    year, day = numbers if len(numbers[0]) > 2 else reversed(numbers)
    for month, names in enumerate(_MONTHS, start=1):
        if names.fullmatch(words[0]) and len(day) <= 2:
            return _Parts(year, month, int(day))
    return None
