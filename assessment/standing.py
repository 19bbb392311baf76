"""The light that a building shows, given all of its surveys."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from assessment.calculation import rate_elements
from assessment.models import Assessment
from assessment.rating import light_of
from assessment.reasons import Reason, reason, worst_first
from registry.lights import Light
from registry.models import Building


@dataclass(frozen=True)
class Standing:
    """Each attribute is copied to the building's field of the same name."""

    light: Light
    reasons: list[Reason]
    consequence_class: str
    surveyed_on: date
    calculated_on: date | None
    global_index: float | None
    lambda_gri: float | None


def standing_of(assessments: Sequence[Assessment]) -> Standing:
    """Combine one or more assessments. The order in which they came makes no difference.

    The latest finished survey gives the visual light, and the latest finished calculation the
    calculated one. Surveys of one day all count. An unfinished calculation clears nothing, and
    holds back a green, since its result may be red.
    """
    finished = _latest(item for item in assessments if item.is_done)
    calculated = _latest(item for item in assessments if item.global_index is not None)
    in_force = [item for item in assessments if not _is_superseded(item, finished)]
    consequence_class = max(item.survey.consequence_class for item in in_force)

    reasons: list[Reason] = []
    for item in in_force:
        reasons += _dated(item.visual_reasons, item)
    for item in calculated:
        reasons += _dated(_calculated_reasons(item, consequence_class), item)
    for item in assessments:
        if not item.is_done and not _is_superseded(item, calculated):
            reasons += _dated([item.unfinished_reason], item)
    if not calculated:
        reasons.append(reason(Light.GREEN, "not_calculated"))

    distinct = [item for index, item in enumerate(reasons) if item not in reasons[:index]]
    weakest = max(calculated, key=lambda item: item.lambda_gri or 0, default=None)
    return Standing(
        light=light_of(reasons),
        reasons=worst_first(distinct),
        consequence_class=consequence_class,
        surveyed_on=max(map(_day, assessments)),
        calculated_on=_day(weakest) if weakest else None,
        global_index=weakest.global_index if weakest else None,
        lambda_gri=weakest.lambda_gri if weakest else None,
    )


def assessments_of(building_id: int) -> list[Assessment]:
    """In order of survey date."""
    assessments = Assessment.objects.filter(survey__building=building_id)
    return list(
        assessments.select_related("survey", "policy").order_by("survey__surveyed_on", "pk")
    )


def refresh_standing(building_id: int) -> None:
    """Call this inside the transaction that changed one of the building's assessments."""
    building = Building.objects.filter(pk=building_id)
    # Of two surveys that finish at once, the second waits here and then sees the first.
    building.select_for_update(no_key=True).get()
    building.update(**vars(standing_of(assessments_of(building_id))))


def _day(assessment: Assessment) -> date:
    return assessment.survey.surveyed_on


def _latest(assessments: Iterable[Assessment]) -> list[Assessment]:
    ordered = sorted(assessments, key=_day)
    return [item for item in ordered if _day(item) == _day(ordered[-1])]


def _is_superseded(assessment: Assessment, latest: Sequence[Assessment]) -> bool:
    return bool(latest) and _day(assessment) < _day(latest[0])


def _dated(reasons: Iterable[Reason], assessment: Assessment) -> list[Reason]:
    return [{**item, "surveyed_on": _day(assessment).isoformat()} for item in reasons]


def _calculated_reasons(assessment: Assessment, consequence_class: str) -> list[Reason]:
    # If the building has since moved up a class, the old indices must meet the stricter limits.
    if consequence_class > assessment.survey.consequence_class:
        rules = assessment.policy.rules
        return rate_elements(assessment.elements, consequence_class, rules).reasons
    return list(assessment.calculated_reasons)
