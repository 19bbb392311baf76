"""Each element type's way through the surveys, and the calendar."""

from datetime import date

from assessment.studies.basis import Basis, EarlierSurvey, Row, element_named, has_loads
from assessment.studies.forms import Values
from assessment.studies.wear_inputs import default_uncertainty, element_type
from reliability import wear

DAYS_IN_YEAR = 365.2425


def year_of(day: str) -> float:
    return 1 + (date.fromisoformat(day).toordinal() - 1) / DAYS_IN_YEAR


def day_after(day: str, years: float) -> date:
    return date.fromordinal(date.fromisoformat(day).toordinal() + int(years * DAYS_IN_YEAR))


def first_survey(basis: Basis) -> str:
    return basis["history"][0]["surveyed_on"] if basis["history"] else basis["surveyed_on"]


def built(basis: Basis, inputs: Values) -> float | None:
    """The middle of the year built, unless the building was surveyed before then."""
    year = inputs["year_built"]
    return None if year is None else min(year + 0.5, year_of(first_survey(basis)))


def names_of(row: Row, inputs: Values) -> list[str]:
    renamed = [entry for entry in inputs.get("renamed", []) if element_named(row["name"], [entry])]
    return [row["name"], *(entry["earlier_name"] for entry in renamed)]


def rows_named(names: list[str], survey: EarlierSurvey) -> list[Row]:
    return [row for name in names if (row := element_named(name, survey["elements"]))]


def earlier_rows(row: Row, basis: Basis, inputs: Values) -> list[tuple[str, Row]]:
    """With the date of each survey that had the type, under its present or an earlier name."""
    names = names_of(row, inputs)
    return [
        (survey["surveyed_on"], old)
        for survey in basis["history"]
        for old in rows_named(names, survey)
    ]


def is_weaker(row: Row, basis: Basis, inputs: Values) -> bool:
    """A lower R₀ may be a test's correction, or a loss that was not recorded as wear."""
    earlier = [old for _day, old in earlier_rows(row, basis, inputs) if has_loads(old)]
    return has_loads(row) and any(old["resistance"] > row["resistance"] for old in earlier)


def element_types(basis: Basis, inputs: Values) -> list[wear.ElementType]:
    def readings(row: Row) -> list[wear.Reading]:
        return [
            wear.Reading(
                year=year_of(day),
                wear_percent=old["wear_percent"],
                resistance=old["resistance"],
                uncertainty=default_uncertainty(old),
            )
            for day, old in earlier_rows(row, basis, inputs)
            if has_loads(old)
        ]

    return [element_type(row, inputs, readings(row)) for row in basis["elements"]]


def vanished(basis: Basis) -> list[Row]:
    """The types that earlier surveys had, and this one has not."""
    rows = {row["name"]: row for survey in basis["history"] for row in survey["elements"]}
    return [row for name, row in rows.items() if not element_named(name, basis["elements"])]
