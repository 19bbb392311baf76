"""A table as the page and the PDF both take it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Table:
    headings: list[str]
    rows: list[list[str]]
    marks: list[str]  # per row: a light, "flag" or nothing
    text_columns: Sequence[int] = (0,)

    def marked_rows(self) -> list[tuple[str, list[str]]]:
        return list(zip(self.marks, self.rows, strict=True))


def table_of(
    columns: dict[str, str],
    rows: Sequence[dict[str, Any]],
    marks: list[str],
    text_keys: Sequence[str] = (),
) -> Table:
    """Columns with no values are left out."""
    words = {"name", *text_keys}
    used = [key for key in columns if key in words or any(row[key] != "–" for row in rows)]
    text_columns = [index for index, key in enumerate(used) if key in words]
    cells = [[row[key] for key in used] for row in rows]
    return Table([columns[key] for key in used], cells, marks, text_columns)
