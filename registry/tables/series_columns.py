"""Which column of a file holds each column of a series: by heading, by content, or by asking."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.dates import looks_like_date
from registry.tables.layout import Column
from registry.tables.questions import Question
from registry.tables.table import Table
from registry.tables.values import counts_up, looks_like_number, looks_like_value
from registry.tables.writing import unguarded


def settle_columns(table: Table, dates: Collection[str]) -> None:
    columns = table.layout.columns
    places: dict[str, int] = {}
    for column in columns:
        if (answer := table.answers.get(_key(column))) in table.titles:
            places[column.name] = table.titles.index(answer)
    if len(set(places.values())) < len(places):
        raise ValidationError(_("One column of the file cannot be used twice."))
    for column in sorted(columns, key=lambda column: column.name not in table.columns):
        if column.name not in places:
            taken = places.values()
            places[column.name] = _find(table, column, taken, is_date=column.name in dates)
    names = {index: name for name, index in places.items()}
    table.columns = [names.get(index, "") for index in range(len(table.titles))]


def _find(table: Table, column: Column, taken: Collection[int], *, is_date: bool) -> int:
    free = [index for index in table.offered if index not in taken]
    headed = [index for index in free if table.columns[index] == column.name]
    fitting = [
        index
        for index in free
        if index in headed or (not table.columns[index] and _holds(table, index, is_date=is_date))
    ]
    words = {"label": column.label}
    if not fitting:
        raise ValidationError(_("The file has no column for “%(label)s”.") % words)
    index, *rivals = headed or fitting
    # Even under a heading such as “Reading”, 1, 2, 3 may only number the rows.
    is_numbering = counts_up([cell for cell in _cells(table, index) if looks_like_value(cell)])
    if rivals or (is_numbering and len(fitting if headed else free) > 1):
        raise Question(
            _key(column),
            _("Which column holds “%(label)s”?") % words,
            {table.titles[at]: _described(table, at) for at in fitting},
            _("Put the heading “%(label)s” over that column, and over no other.") % words,
        )
    if not headed and table.has_headings:
        table.note(
            _("The column “%(heading)s” was read as “%(label)s”.")
            % {"heading": table.titles[index], **words}
        )
    return index


def _holds(table: Table, index: int, *, is_date: bool) -> bool:
    # One value is enough. A column with bad cells must not lose to its neighbour unseen.
    return any(map(looks_like_date if is_date else looks_like_number, _cells(table, index)))


def _cells(table: Table, index: int) -> list[str]:
    return [unguarded(cells[index]) for cells in table.first_rows if index < len(cells)]


def _described(table: Table, index: int) -> str:
    return f"{table.titles[index]}: {'; '.join(cell[:20] for cell in table.examples(index))}"


def _key(column: Column) -> str:
    return f"column_{column.name}"
