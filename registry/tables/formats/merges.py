"""Merged cells. A file keeps the value in the first of them, but people read it for all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from registry.tables.cells import Banner, Exact
from registry.tables.formats.sheets import MAX_COLUMNS, Record, put

BANNER_COLUMNS = 3


class Merge(NamedTuple):
    row: int  # the first, numbered as a spreadsheet shows it
    left: int  # the index of the first column
    height: int
    width: int


class Merges:
    """Those of one sheet. Each must be added before its first row is filled."""

    def __init__(self, merges: Iterable[Merge] = ()) -> None:
        self._by_row: dict[int, list[Merge]] = defaultdict(list)
        self._open: dict[int, tuple[Merge, str]] = {}
        for merge in merges:
            self.add(merge)

    def add(self, merge: Merge) -> None:
        if merge.left < MAX_COLUMNS:
            self._by_row[merge.row].append(merge)

    def fill(self, number: int, cells: list[str]) -> None:
        """Repeat a value down its rows, and clear whatever lies unseen under it."""
        for merge in self._by_row.pop(number, ()):
            text = cells[merge.left] if merge.left < len(cells) else ""
            if merge.width >= BANNER_COLUMNS and not isinstance(text, Exact):
                text = Banner(text)
            self._open[merge.left] = merge, text
        for index, (merge, text) in list(self._open.items()):
            if number >= merge.row + merge.height:
                del self._open[index]
                continue
            covered = slice(index, index + merge.width)
            cells[covered] = [""] * len(cells[covered])
            put(cells, index, text)

    def applied_to(self, records: Iterable[Record]) -> Iterator[Record]:
        for number, cells in records:
            self.fill(number, cells)
            yield number, cells
