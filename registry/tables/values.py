"""Telling values from words, for a table that must be found by what it holds."""

import re
from collections.abc import Sequence

from registry.dates import looks_like_date
from registry.numbers import is_number
from registry.tables.units import split_unit
from registry.tables.writing import unguarded

MAX_VALUE_LENGTH = 100

# A mistyped or hedged number, as in “3O.5” or “<0.1”. Taking it for a word would drop its row.
_NEARLY_A_NUMBER = re.compile(
    r"(?:about|approx|ca|under|over|apm?|zem|virs)?"
    r"[<>≤≥~≈±+−–\-.,( ]*\d[\W\d]*(?:[^\W\d][\W\d]*){0,2}",
    re.IGNORECASE,
)
_WITH_SUFFIX = re.compile(r"(.*\d)\s*([^\d\s.,].{0,10})")


def number_and_unit(cell: str) -> tuple[str, str]:
    """“0,3 mm” is (“0,3”, “mm”). Any other cell comes back as it is, with no unit."""
    if len(cell) <= MAX_VALUE_LENGTH and (match := _WITH_SUFFIX.fullmatch(cell)):
        rest, unit = split_unit(match[2])
        if unit and not rest and is_number(match[1]):
            return match[1], unit
    return cell, ""


def is_value(cell: str) -> bool:
    text = unguarded(cell[:MAX_VALUE_LENGTH])
    return is_number(number_and_unit(text)[0]) or looks_like_date(text)


def looks_like_number(cell: str) -> bool:
    text = unguarded(cell[:MAX_VALUE_LENGTH])
    if ":" in text or looks_like_date(text):
        return False
    return is_value(text) or bool(_NEARLY_A_NUMBER.fullmatch(text[:40]))


def looks_like_value(cell: str) -> bool:
    return looks_like_number(cell) or looks_like_date(unguarded(cell))


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these may be the numbers of rows or specimens: 1, 2, 3, or a longer run."""
    whole = [int(cell.rstrip(".")) for cell in cells if re.fullmatch(r"\d{1,9}\.?", cell)]
    if len(whole) < max(2, len(cells)):
        return False
    is_run = whole == list(range(whole[0], whole[0] + len(whole)))
    return is_run and (whole[0] <= 1 or len(whole) > 3)
