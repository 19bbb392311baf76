"""What every format gives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

HEAD_ROWS = 40
MAX_COLUMNS = 500
MAX_SHEETS = 200

Record = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells


class HiddenCells(list[str]):
    """The cells of a row that a workbook hides, or has filtered out."""


@dataclass(frozen=True)
class Sheet:
    name: str
    head: list[Record]  # the first of its records
    records: Callable[[], Iterator[Record]]  # every row that is not empty, afresh at each call
    is_hidden: bool = False
    separator: str = ""  # text is offered once for each separator that it may have
    geometry_columns: int = 0  # the first columns of GeoJSON, which outrank its properties


def put(cells: list[str], index: int, text: str) -> None:
    """Place a cell in its row. One far to the right takes no room, but leaves the row too wide."""
    if text:
        index = min(index, MAX_COLUMNS)
        cells.extend([""] * (index - len(cells)))
        cells[index : index + 1] = [text]


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise ValidationError(
            _("The workbook has more than %(limit)d sheets.") % {"limit": MAX_SHEETS}
        )


def damaged() -> ValidationError:
    return ValidationError(
        _(
            "The file is damaged, has a password, or is not an XLSX, XLS or ODS workbook. "
            "Open it and save it again as XLSX or CSV, with no password."
        )
    )
