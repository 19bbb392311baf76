"""What an element table, taken alone, must have confirmed. See `inspections.doubts`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.forms.elements import LOAD_FIELDS
from inspections.models import Doubt
from reliability import DEFAULT_COV, Elements, back_calculate

IMPLAUSIBLE_RESERVE = 20
# Even when new, the element could not have stood. Tonnes against kilonewtons come out under this.
IMPLAUSIBLE_SHORTFALL = 3
HIGHEST_PLAUSIBLE_BETA = 8

Row = Mapping[str, Any]
Rows = Sequence[Row]
Questions = dict[Doubt, str]

_QUESTIONS = {
    Doubt.LARGE_RESERVE: gettext_lazy(
        "The resistance is over %(reserve)d times the load for: %(names)s. Check its unit."
    ),
    Doubt.SMALL_RESERVE: gettext_lazy(
        "The load is over %(shortfall)d times the resistance when new for: %(names)s. Check its "
        "unit. If the element is that weak, confirm it and file at once."
    ),
    Doubt.HIGH_BETA: gettext_lazy(
        "β is over %(highest)d for: %(names)s. That is rare. Look for a missing load or wrong unit."
    ),
    Doubt.NEGATIVE_BETA: gettext_lazy(
        "β is under 0 for: %(names)s. Failure is then more likely than not. If the values are "
        "right, confirm them and file at once."
    ),
}


def looks_like_fractions(wear: Iterable[float]) -> bool:
    """A spreadsheet keeps 40 % as 0.4. Reading that as 0.4 % would make a worn building new."""
    return 0 < max(wear, default=0) <= 1


def doubts_about_table(rows: Rows) -> Questions:
    questions = {}
    if looks_like_fractions(row["wear_percent"] for row in rows if row["beta"] is None):
        questions[Doubt.SMALL_WEAR] = _("No wear is over 1 %. Wear is in percent: 40, not 0.4.")
    doubts = list(map(doubt_about_row, rows, betas_of(rows)))
    for doubt in _QUESTIONS:
        if names := [row["name"] for row, own in zip(rows, doubts, strict=True) if own == doubt]:
            questions[doubt] = question(doubt, names)
    return questions


def doubt_about_row(row: Row, beta: float | None) -> Doubt | None:
    """One at most: a wrong unit explains the odd β that comes with it."""
    if row["beta"] is None:
        load = row["permanent_load"] + row["variable_load"]
        if row["wear_percent"] == 100:
            return None  # the inspector has said that it has failed, and no unit can change that
        if row["resistance"] > IMPLAUSIBLE_RESERVE * load:
            return Doubt.LARGE_RESERVE
        if row["resistance"] * IMPLAUSIBLE_SHORTFALL < load:
            return Doubt.SMALL_RESERVE
    if beta is None or 0 <= beta <= HIGHEST_PLAUSIBLE_BETA:
        return None
    return Doubt.NEGATIVE_BETA if beta < 0 else Doubt.HIGH_BETA


def question(doubt: Doubt, names: Iterable[str]) -> str:
    return _QUESTIONS[doubt] % {
        "names": ", ".join(names),
        "reserve": IMPLAUSIBLE_RESERVE,
        "shortfall": IMPLAUSIBLE_SHORTFALL,
        "highest": HIGHEST_PLAUSIBLE_BETA,
    }


def betas_of(rows: Rows) -> list[float | None]:
    """Each row's β, given or calculated. None where the search did not converge."""
    loaded = [row for row in rows if row["beta"] is None]
    columns = {name: [row[name] for row in loaded] for name in LOAD_FIELDS} | {
        name: [default if row[name] is None else row[name] for row in loaded]
        for name, default in DEFAULT_COV.items()
    }
    found = back_calculate(Elements(**columns))
    calculated = (
        float(beta) if converged else None
        for beta, converged in zip(found.beta, found.converged, strict=True)
    )
    return [next(calculated) if row["beta"] is None else row["beta"] for row in rows]
