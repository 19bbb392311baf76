"""Finding the table in a file: its sheet or separator, and its row of headings."""

from collections import Counter
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.numbers import is_number
from registry.tables.formats.sheets import MAX_COLUMNS, Sheet
from registry.tables.layout import Layout
from registry.tables.questions import Answers, Question

HEADING_SEARCH_ROWS = 30


class Place(NamedTuple):
    sheet: Sheet
    number: int  # of the row of headings, or of the row before the first if there are none
    headings: list[str]
    known: frozenset[str] = frozenset()
    regularity: int = 0  # how many of the first rows are equally wide

    @property
    def has_rows(self) -> bool:
        return any(number > self.number for number, _ in self.sheet.head)


def find_table(sheets: list[Sheet], layout: Layout, answers: Answers) -> Place:
    if name := answers.get("sheet"):
        sheets = named(sheets, name)
    places = [_place(sheet, layout, answers.get("heading_row")) for sheet in sheets if sheet.head]
    if not places:
        raise ValidationError(_("The sheet is empty.") if name else _("The file is empty."))
    best = max(places, key=lambda place: (len(place.known), place.regularity, len(place.headings)))
    if best.sheet.separator:
        return best

    filled = [place for place in places if place.has_rows]
    # A sheet that lacks a column may still be the one that is meant.
    fitting = [place for place in filled if len(place.known) > 2 or not layout.missing(place.known)]
    return only_one(fitting or [place for place in filled if place.known] or filled or [best])


def only_one(rivals: list[Place]) -> Place:
    rivals = [place for place in rivals if not place.sheet.is_hidden] or rivals
    if len(rivals) > 1:
        raise Question(
            "sheet",
            _("More than one sheet has a table. Which is to be read?"),
            {place.sheet.name: place.sheet.name for place in rivals},
            _("Only one sheet is read at a time."),
        )
    return rivals[0]


def named(sheets: list[Sheet], name: str) -> list[Sheet]:
    if not sheets[0].name:
        raise ValidationError(_("The file is not a workbook, so it has no sheets."))
    exact = [sheet for sheet in sheets if sheet.name == name]
    if found := exact or [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]:
        return found
    raise ValidationError(
        _("There is no sheet “%(name)s”. The sheets are: %(names)s.")
        % {"name": name, "names": ", ".join(sheet.name for sheet in sheets)}
    )


def _place(sheet: Sheet, layout: Layout, chosen_row: str | None) -> Place:
    head = sheet.head[:HEADING_SEARCH_ROWS]
    widths = Counter(len(cells) for _, cells in head if len(cells) > 1)
    width, regularity = widths.most_common(1)[0] if widths else (1, 0)

    def at(number: int, cells: list[str]) -> Place:
        known = frozenset(layout.recognise(cells[:MAX_COLUMNS])) - {""}
        return Place(sheet, number, cells, known if len(known) > 1 else frozenset(), regularity)

    if head[0][0] == 0:  # the format itself names the columns
        return at(*head[0])
    if chosen_row:
        return at(int(chosen_row), dict(sheet.head).get(int(chosen_row), [""] * width))
    best = max((at(*record) for record in head), key=lambda place: len(place.known))
    if best.known:
        return best
    number, cells = next((row for row in head if sum(map(bool, row[1])) * 2 > width), head[0])
    # Taking a row of values for the headings would drop it from the table.
    if any(map(is_number, cells)):
        return at(number - 1, [""] * width)
    return at(number, cells)
