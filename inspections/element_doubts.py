"""What an element table, taken alone, must have confirmed. See `inspections.doubts`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from inspections.models import Doubt

IMPLAUSIBLE_RESERVE = 20

Rows = Sequence[Mapping[str, Any]]
Questions = dict[Doubt, str]


def looks_like_fractions(wear: Iterable[float]) -> bool:
    """A spreadsheet keeps 40 % as 0.4. Reading that as 0.4 % would make a worn building new."""
    return 0 < max(wear, default=0) <= 1


def doubts_about_table(rows: Rows) -> Questions:
    loaded = [row for row in rows if row["beta"] is None]
    questions = {}
    if looks_like_fractions(row["wear_percent"] for row in loaded):
        questions[Doubt.SMALL_WEAR] = _("No wear is over 1 %. Wear is in percent: 40, not 0.4.")
    if strong := [
        row["name"]
        for row in loaded
        if row["resistance"] > IMPLAUSIBLE_RESERVE * (row["permanent_load"] + row["variable_load"])
    ]:
        questions[Doubt.LARGE_RESERVE] = _(
            "The resistance is over %(times)d times the load for: %(names)s. Check its unit."
        ) % {"times": IMPLAUSIBLE_RESERVE, "names": ", ".join(strong)}
    return questions
