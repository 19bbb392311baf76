"""What a study takes from the record. It is stored with the study, which can then be re-run."""

from typing import Any, NotRequired, TypedDict

from django.utils import timezone

from assessment.models import Assessment, RatingPolicy
from assessment.policy import Rules
from assessment.reasons import Reason
from inspections.models import Survey
from registry.models import Building, User

# A row of `calculation.Inputs`, with the "weight", "beta" and "beta_bound" of its result.
Row = dict[str, Any]


class EarlierSurvey(TypedDict):
    surveyed_on: str
    elements: list[Row]


class Source(TypedDict):
    """The tests that the studied element's resistance already rests on."""

    study: int
    kind: str
    strength: float | None  # the characteristic value that R₀ was scaled to, if it was


class Basis(TypedDict):
    today: str
    consequence_class: str  # empty if it is not known
    rules: Rules
    year_built: int | None
    building_light: str
    building_reasons: list[Reason]
    # These are empty in a study of no survey.
    surveyed_on: str
    elements: list[Row]
    history: list[EarlierSurvey]  # oldest first
    source: NotRequired[Source]


def has_loads(row: Row) -> bool:
    """If not, its β was given."""
    return "resistance" in row


def worn_resistance(row: Row) -> float:
    return float(row["resistance"] * (1 - row["wear_percent"] / 100))


def element_named(name: str, rows: list[Row]) -> Row | None:
    return next((row for row in rows if _key(row.get("name", "")) == _key(name)), None)


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()


def calculated_surveys(building: Building, reader: User) -> list[Survey]:
    """Those in force that this person may read, oldest first."""
    surveys = Survey.objects.readable_by(reader).in_force().filter(building=building)
    calculated = surveys.filter(assessment__global_index__isnull=False)
    return list(calculated.select_related("assessment").order_by("surveyed_on", "pk"))


def basis_of(
    building: Building, survey: Survey | None, policy: RatingPolicy, *, history: list[Survey]
) -> Basis:
    return Basis(
        today=timezone.localdate().isoformat(),
        # A later visual survey can have raised the class, and the light then goes by that.
        consequence_class=max(
            building.consequence_class, survey.consequence_class if survey else ""
        ),
        rules=policy.rules,
        year_built=building.year_built,
        building_light=building.light,
        building_reasons=building.reasons,
        surveyed_on=survey.surveyed_on.isoformat() if survey else "",
        elements=rows_of(survey.assessment) if survey else [],
        history=[
            {"surveyed_on": item.surveyed_on.isoformat(), "elements": rows_of(item.assessment)}
            for item in history
        ],
    )


def rows_of(assessment: Assessment) -> list[Row]:
    """Empty until it is calculated."""
    return [
        given | {key: found[key] for key in ("weight", "beta", "beta_bound")}
        for given, found in zip(assessment.inputs["elements"], assessment.elements, strict=False)
    ]
