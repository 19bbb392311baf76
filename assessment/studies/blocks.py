"""The parts of a result, which templates/studies/blocks.html and the PDF both lay out."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from assessment.studies.plots import Plot
from assessment.tables import Table


class Block(NamedTuple):
    kind: str
    content: Any


def heading(words: str) -> Block:
    return Block("subheading", words)


def text(words: str) -> Block:
    """A symbol such as x_k gets its subscript here, so keep users' own words out."""
    return Block("lead", words)


def warning(words: str) -> Block:
    return Block("warning", words)


def bullets(items: Iterable[str]) -> Block:
    return Block("list", list(items))


def figures(*items: tuple[str, str, str]) -> Block:
    """Up to three headline numbers, each a name, a short value and a note."""
    return Block("figures", list(items))


def facts(items: Iterable[tuple[str, str]]) -> Block:
    return Block("facts", list(items))


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    marks: Sequence[str] = (),
    text_columns: Sequence[int] = (0,),
) -> Block:
    """For numbers and short words. A row's mark is "red", "amber" or empty."""
    cells = [list(row) for row in rows]
    filled = Table(list(headings), cells, list(marks) or [""] * len(cells), text_columns)
    return Block("table", filled if cells else None)


def prose_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Block:
    """For cells that hold sentences."""
    cells = [list(row) for row in rows]
    return Block("prose", [list(headings), *cells] if cells else None)


def plot(drawing: Plot) -> Block:
    return Block("chart", drawing)
