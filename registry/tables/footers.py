"""Telling a table's rows from the totals, notes and signatures around them."""

import re
from collections.abc import Callable, Iterable, Iterator

from registry.numbers import is_number
from registry.tables.cells import Banner
from registry.tables.formats.sheets import Record
from registry.text import fold

MAX_FOOTER_ROWS = 20

_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summa|kopsumma|(pavisam )?kopa|pavisam)( \d+.*)?")
_MAY_BE_TOTAL = re.compile(r"\W*(grand|sub|tot|sum|kop|pav)", re.IGNORECASE)
_NOTE = re.compile(
    r"(notes?|source|date|signature|signed|exported|generated|printed|end of|page \d+"
    r"|(prepared|compiled|checked|approved|inspected|surveyed) by|\d+ (rows?|records?)"
    r"|piezimes?|avots|datums|paraksts|sagatavoja|sastadija|parbaudija|apstiprinaja|apsekoja)\b"
)


def without_footers(
    records: Iterable[Record],
    heading_rows: list[list[str]],
    places: list[int],
    left_out: Callable[[Record], None],
    is_never_a_note: Callable[[list[str]], bool],
) -> Iterator[Record]:
    """A note counts as one only below the last row. Higher up, it may be an unfinished row.

    `places` are the indices of the columns in use.
    """
    held: list[Record] = []
    last, rows, gaps = 0, 0, 0
    for record in records:
        number, cells = record
        filled = list(filter(None, cells))
        # Such as the running number on a form's unused line.
        is_margin = rows > 0 and _is_lone(filled) and cells.index(filled[0]) not in places
        is_section = len(filled) == 1 and isinstance(filled[0], Banner)
        if cells in heading_rows or is_margin or is_section or _is_total(filled):
            left_out(record)
            continue
        after_gap = number > last + 1
        # In a table with empty rows all through it, an empty row sets nothing apart.
        is_apart = rows > 0 and (after_gap or bool(held)) and gaps * 2 < rows
        may_be_held = rows > 0 and len(held) < MAX_FOOTER_ROWS
        if may_be_held and _is_note(filled, is_apart=is_apart) and not is_never_a_note(filled):
            held.append(record)
            continue
        yield from held
        held.clear()
        yield record
        last, rows, gaps = number, rows + 1, gaps + (after_gap and rows > 0)
    for record in held:
        left_out(record)


def _is_total(filled: list[str]) -> bool:
    return bool(
        filled
        and _MAY_BE_TOTAL.match(filled[0])
        and _TOTAL.fullmatch(fold(filled[0]))
        and all(map(is_number, filled[1:]))
    )


def _is_note(filled: list[str], *, is_apart: bool) -> bool:
    if not 0 < len(filled) <= 3 or any(map(is_number, filled[1:])):
        return False
    if filled[0].startswith(("# ", "*", "©")) or _NOTE.match(fold(filled[0])):
        return True
    # A colon ends a label, such as the title of whoever signs.
    return filled[0].endswith(":") or (is_apart and _is_lone(filled))


def _is_lone(filled: list[str]) -> bool:
    """One value, and not a whole row run together by another separator."""
    return len(filled) == 1 and len(re.findall(r'[,;\t|][ "]*\d', filled[0])) < 2
