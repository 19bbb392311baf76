"""Telling the results of a series from the mean and other figures that are worked out under them.

Read as a result, a mean narrows the scatter. Left out, a low result raises the mean. Both make a
material look stronger, so a row that could be either is asked about.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from statistics import fmean

from django.utils.translation import gettext as _

from registry.tables.cells import excerpt
from registry.tables.questions import Question
from registry.tables.table import Row, Table
from registry.tables.units import is_unit
from registry.tables.values import looks_like_value
from registry.text import fold

MAX_LISTED = 5
MAX_UNLABELLED = 6  # how far from the end a mean with no label is looked for

_SUMMARY = re.compile(
    r"mean|average|avg|median|(std?)?dev[sp]?|deviation|std|sd|variance|variation|cov|cv|count"
    r"|(min|max)(imum)?|range|characteristic|total|sum|vid|videj\w+|mediana|(standart)?novirze"
    r"|dispersija|variacijas?|(mini|maksi)m(ums|al\w+)|maks|skaits|raksturig\w+|kopa|summa"
)
_BESIDE_SUMMARY = re.compile(
    r"\w|of|the|all|st|values?|results?|standard|sample|coefficient|arithmetic|strength|number"
    r"|f?c?[mk]|[xs][mkx]|kn|vx|vertiba|rezultat\w+|standarta?|koeficients|aritmetisk\w+|stipriba"
    r"|paraugu|kvadratisk\w+"
)
_SYMBOLS = ("x̄", "x̅", "μ", "µ", "σ", "Σ")


def without_summaries(table: Table, rows: Sequence[Row], *, above: int = 0) -> list[Row]:
    """Leave out the rows that a label marks as summaries, and ask about those in doubt.

    `above` counts further rows, which are known to be results.
    """
    kept: list[Row] = []
    doubtful: list[Row] = []
    under_summary: list[Row] = []
    has_summary = False
    for row in rows:
        if above + len(kept) > 1 and _is_summary(row, follows_one=has_summary):
            table.leave_out((row.number, list(row.written)))
            has_summary = True
            continue
        kept.append(row)
        if any(map(_names_a_summary, row.written)):
            doubtful.append(row)
        elif has_summary:
            under_summary.append(row)
    kept = _as_answered(table, "labelled_rows", kept, doubtful)
    return _as_answered(table, "rows_under_summary", kept, under_summary)


def without_bare_mean(table: Table, rows: Sequence[Row]) -> list[Row]:
    """Ask about a last few rows that begin with the mean of the rest. Their numbers are plain."""
    for at in range(max(2, len(rows) - MAX_UNLABELLED), len(rows)):
        if all(_is_mean(rows[at], rows[:at], column) for column in rows[at].cells):
            return _as_answered(table, "last_rows", rows, rows[at:])
    return list(rows)


def _is_summary(row: Row, *, follows_one: bool) -> bool:
    """The label comes first. After a result, “min” may be a remark on it."""
    label, *rest = filter(None, row.written)
    words = fold(label).split()
    if looks_like_value(label):
        return False
    if not rest:  # the figure may be in the label's cell
        words = [word for word in words if not word.isdigit()]
    is_plain = all(
        _SUMMARY.fullmatch(word) or _BESIDE_SUMMARY.fullmatch(word) or is_unit(word)
        for word in words
    )
    is_symbol = follows_one and bool(re.fullmatch(r"(n|s|v|k|f?c?[mk])\W*", label.lower()))
    return is_symbol or (is_plain and _names_a_summary(label))


def _names_a_summary(cell: str) -> bool:
    return cell.rstrip(" :=") in _SYMBOLS or any(map(_SUMMARY.fullmatch, fold(cell[:200]).split()))


def _is_mean(row: Row, above: Sequence[Row], column: str) -> bool:
    """A result may equal the mean by chance, so the row must also stand out."""
    places = _places(row.cells[column])
    mean = fmean(float(other.cells[column]) for other in above)
    if abs(float(row.cells[column]) - mean) > max(0.51 * 10.0**-places, 1e-12 * abs(mean)):
        return False
    is_after_gap = row.number - above[-1].number > above[1].number - above[0].number
    is_barer = all(_filled(row) < _filled(other) for other in above)
    return is_after_gap or is_barer or all(places > _places(r.cells[column]) for r in above)


def _places(number: str) -> int:
    return max(0, -int(Decimal(number).as_tuple().exponent))


def _filled(row: Row) -> int:
    return sum(map(bool, row.written))


def _as_answered(table: Table, key: str, rows: Sequence[Row], doubtful: Sequence[Row]) -> list[Row]:
    answer = table.answers.get(key)
    if not doubtful or answer == "read":
        return list(rows)
    if answer != "skip":
        listed = [f"{row.number} (“{excerpt(row.written)}”)" for row in doubtful[:MAX_LISTED]]
        raise Question(
            key,
            _("These rows may hold a mean or another summary: %(rows)s. Are they results?")
            % {"rows": ", ".join(listed + ["…"] * (len(doubtful) > MAX_LISTED))},
            {"read": _("Yes, read them"), "skip": _("No, leave them out")},
            _("Keep only the results in the file, with no labels or empty rows."),
        )
    for row in doubtful:
        table.leave_out((row.number, list(row.written)))
    numbers = {row.number for row in doubtful}
    return [row for row in rows if row.number not in numbers]
