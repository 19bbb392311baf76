"""Headings that take several rows: a group over its columns, then symbols, units and numbers."""

import re
from itertools import takewhile, zip_longest

from registry.numbers import is_number
from registry.tables.formats.sheets import MAX_COLUMNS, Record
from registry.tables.layout import Layout, heading_key
from registry.tables.units import is_unit, split_unit, unit_key

MAX_FURTHER_ROWS = 4
MAX_SYMBOL_LENGTH = 2
_NOTHING = "-–—[]()"  # as under a heading that has no unit


def with_row_above(headings: list[str], above: list[str], layout: Layout) -> list[str]:
    """The row above may be a title. It is joined only if it adds a column or a unit."""
    joined = _joined(above, headings, layout)
    before, after = (list(filter(None, layout.recognise(row))) for row in (headings, joined))
    is_title = not any(above[1:]) or any(map(is_number, above))
    if is_title or not set(before) <= set(after) or _doubled(after) > _doubled(before):
        return headings
    return [
        new if name or not old else old
        for old, new, name in zip_longest(headings, joined, layout.recognise(joined), fillvalue="")
    ]


def with_rows_below(
    headings: list[str], below: list[Record], layout: Layout
) -> tuple[list[str], int]:
    """The whole headings, and how many of the rows under them were part of them."""
    count = 0
    for _number, cells in below[:MAX_FURTHER_ROWS]:
        if not _numbers_the_columns(cells):
            if not _goes_on(headings, cells, layout):
                break
            headings = _joined(headings, cells, layout)
        count += 1
    return headings, count


def _numbers_the_columns(cells: list[str]) -> bool:
    """As official forms do: 1, 2, 3, perhaps with a letter over the names."""
    filled = [cell.strip("().") for cell in cells if cell]
    letters = len(list(takewhile(lambda cell: cell in ("A", "B"), filled)))
    numbers = filled[letters:]
    counting = [str(number) for number in range(len(numbers) + 1)]
    return len(numbers) > 2 and numbers in (counting[1:], counting[:-1])


def _goes_on(headings: list[str], cells: list[str], layout: Layout) -> bool:
    if any(is_number(cell) or re.search(r"\d[.,°]\d", cell) for cell in cells):
        return False
    joined = _joined(headings, cells, layout)
    telling = [
        is_unit(cell) or bool(layout.column_of(cell)) or _adds_a_column(old, new, layout)
        for cell, old, new in zip_longest(cells[:MAX_COLUMNS], headings, joined, fillvalue="")
        if cell.strip(_NOTHING)
    ]
    if len(telling) < 2:
        return not telling or any(map(is_unit, cells))
    # A few such words may be chance, in a row of values that has no number.
    return sum(telling) > 1 and sum(telling) * 2 >= len(telling)


def _adds_a_column(old: str, new: str, layout: Layout) -> bool:
    return bool(layout.column_of(new)) and not layout.column_of(old)


def _joined(upper: list[str], lower: list[str], layout: Layout) -> list[str]:
    joined, group = [], ""
    pairs = list(zip_longest(upper[:MAX_COLUMNS], lower[:MAX_COLUMNS], fillvalue=""))
    for (top, bottom), (next_top, next_bottom) in zip(pairs, [*pairs[1:], ("", "")], strict=False):
        # A merged cell has its text in the first of its columns.
        group = top or (group if bottom else "")
        if top == bottom or not bottom.strip(_NOTHING):
            joined.append(top)
        elif is_unit(bottom):
            is_new = top and unit_key(split_unit(top)[1]) != unit_key(split_unit(bottom)[1])
            joined.append(f"{top}, {bottom}" if is_new else top)
        else:
            is_shared = not top or bool(next_bottom and not next_top)
            joined.append(_heading(group, bottom, layout, is_shared=is_shared))
    return joined


def _heading(top: str, bottom: str, layout: Layout, *, is_shared: bool) -> str:
    (group, group_unit), (words, unit) = split_unit(top), split_unit(bottom)
    readings = [f"{group} {words}", f"{words} {group}"]
    if is_shared or not layout.column_of(group):
        readings.append(words)
    if not is_shared and len(heading_key(words)) <= MAX_SYMBOL_LENGTH:
        readings += [] if layout.column_of(words) else [group]
    for reading in readings:
        if name := layout.column_of(reading):
            unit = unit or (group_unit if layout.takes_unit(name, group_unit) else "")
            return f"{reading.strip()}, {unit}" if unit else reading.strip()
    return f"{top} {bottom}".strip()


def _doubled(names: list[str]) -> int:
    return len(names) - len(set(names))
