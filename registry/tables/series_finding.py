"""Finding a series in a file. It may have one column, and unknown headings or none."""

import re
from collections import Counter

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from registry.tables.cells import formula_fault
from registry.tables.finding import HEADING_SEARCH_ROWS, Place, named, only_one
from registry.tables.formats.sheets import MAX_COLUMNS, Record, Sheet
from registry.tables.layout import Layout
from registry.tables.questions import Answers, Question
from registry.tables.units import is_unit
from registry.tables.values import counts_up, is_value, looks_like_value


def find_series(sheets: list[Sheet], layout: Layout, answers: Answers) -> Place:
    if name := answers.get("sheet"):
        sheets = named(sheets, name)
    if sheets and sheets[0].separator:
        sheets = [_by_separator(sheets, layout, answers)]
    places = [place for sheet in sheets if (place := _place(sheet, layout))]
    if not places:
        raise ValidationError(
            _("No rows of values were found. The file needs these columns: %(columns)s.")
            % {"columns": ", ".join(f"“{column.label}”" for column in layout.columns)}
        )
    # A sheet with unknown headings may be the one that is meant, unless it is too narrow.
    wide = [place for place in places if _width(place.sheet.head) >= len(layout.columns)]
    return only_one(wide or places)


def _place(sheet: Sheet, layout: Layout) -> Place | None:
    filled = [(number, cells) for number, cells in sheet.head if _has_values(cells)]
    if not filled:
        return None
    wordy = [
        Place(sheet, number, cells, frozenset(layout.recognise(cells[:MAX_COLUMNS])) - {""})
        for number, cells in sheet.head[:HEADING_SEARCH_ROWS]
        if number < filled[-1][0] and not _has_values(cells)
    ]
    # Of two such rows with no values between them, the upper one is a title.
    best = max(
        wordy,
        key=lambda place: (
            len(place.known),
            -sum(number < place.number for number, _cells in filled),
            sum(map(bool, place.headings)),
            place.number,
        ),
        default=None,
    )
    width = _width(filled)
    if best and best.known and sum(map(bool, best.headings)) * 2 > width:
        return best
    # A label and its value, such as “Age:” and 28, belong to the title.
    start = next((row for row in filled if not _first(row[1]).endswith(":")), filled[0])[0]
    above = [place for place in wordy if place.number < start]
    for place in reversed(above):
        cells = list(filter(None, place.headings))
        if len(cells) * 2 > width and not (len(above) > 1 and all(map(is_unit, cells))):
            return place
    if above and (len(above[-1].headings) > 1 or above[-1].known):
        return above[-1]
    return Place(sheet, start - 1, [""] * len(dict(filled)[start]))


def _by_separator(sheets: list[Sheet], layout: Layout, answers: Answers) -> Sheet:
    """A comma may be a decimal mark or part of a heading, so any other separator comes first."""
    commas = next((sheet for sheet in sheets if sheet.separator == ","), sheets[0])
    other = max((sheet for sheet in sheets if sheet is not commas), key=_yield, default=commas)
    if _yield(other)[0] * 2 < _yield(commas)[0]:
        return commas
    rows = [cells for _number, cells in other.head if any(map(is_value, cells))]
    if any(len(cells) > 1 for cells in rows):
        return other
    if len(layout.columns) > 1:
        return commas
    return commas if _commas_part_columns(commas, other, layout, answers) else other


def _commas_part_columns(commas: Sheet, whole: Sheet, layout: Layout, answers: Answers) -> bool:
    """“1,37” is one number, or the first specimen and its result."""
    parted = dict(commas.head)
    lines = {number: cells[0] for number, cells in whole.head if is_value(cells[0])}
    doubtful = [number for number in lines if len(parted.get(number, [])) > 1]
    place = _place(whole, layout)
    if not doubtful or not place:
        return False
    headings = parted.get(place.number, []) if any(place.headings) else []
    if headings and all(map(is_unit, filter(None, headings[1:]))):
        return False
    is_numbered = counts_up([parted.get(number, [""])[0] for number in lines])
    if headings and is_numbered:
        return True
    are_decimals = all(re.fullmatch(r"[^,.]*,[^,.]*", lines[number]) for number in doubtful)
    if are_decimals and not headings and not is_numbered:
        return False
    if (answer := answers.get("commas")) in ("columns", "numbers"):
        return answer == "columns"
    raise Question(
        "commas",
        _("Row %(row)d is “%(text)s”. Is that one number or two?")
        % {"row": doubtful[0], "text": lines[doubtful[0]]},
        {"numbers": _("One number"), "columns": _("Two: the comma parts the columns")},
        _("Save the file as XLSX to settle this."),
    )


def _yield(sheet: Sheet) -> tuple[int, int]:
    """How many of the first rows hold a value, and how many values they hold."""
    counts = [sum(map(is_value, cells[:MAX_COLUMNS])) for _number, cells in sheet.head]
    return sum(map(bool, counts)), sum(counts)


def _has_values(cells: list[str]) -> bool:
    return any(looks_like_value(cell) or formula_fault(cell) for cell in cells[:MAX_COLUMNS])


def _width(records: list[Record]) -> int:
    """The usual number of filled cells in a row of values."""
    widths = Counter(sum(map(bool, cells)) for _number, cells in records if _has_values(cells))
    return max(widths, key=lambda width: (widths[width], width))


def _first(cells: list[str]) -> str:
    return next(filter(None, cells))
