"""Matching a file's columns, as a person chooses them now or chose them before."""

from collections.abc import Iterable
from typing import Any

from registry.models import ColumnChoice, Import
from registry.tables import Table, UnclearColumns
from registry.text import digest


def assign(job: Import, table: Table) -> None:
    """Raise `UnclearColumns` if the person has yet to say what some column holds."""
    chosen = job.columns
    if chosen is None and table.has_headings:
        key = _key(table.titles[index] for index in table.offered)
        earlier = ColumnChoice.objects.filter(user=job.user, kind=job.kind, headings_key=key)
        chosen = earlier.values_list("columns", flat=True).first()
    try:
        table.assign(chosen)
    finally:
        job.outline = _outline(table)
    if chosen is None and table.unused:
        raise UnclearColumns([])


def remember(job: Import) -> None:
    # Without headings, nothing shows that the next file has its columns in the same order.
    if job.columns and job.outline["has_headings"]:
        ColumnChoice.objects.update_or_create(
            user=job.user,
            kind=job.kind,
            headings_key=_key(job.columns),
            defaults={"columns": job.columns},
        )


def _key(titles: Iterable[str]) -> int:
    return digest("\n".join(sorted(titles)))


def _outline(table: Table) -> dict[str, Any]:
    """All that the pages need of the file, which may be too long to open in a request."""
    return {
        "sheets": table.sheet_names,
        "sheet": table.sheet.name,
        "encoding": table.encoding,
        "has_headings": table.has_headings,
        "heading_row": table.heading_row,
        "titles": table.titles,
        "columns": [
            {
                "index": index,
                "title": table.titles[index],
                "name": table.columns[index],
                "examples": [cell[:60] for cell in table.examples(index)],
            }
            for index in table.offered
        ],
    }
