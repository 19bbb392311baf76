"""The light that a building shows, given all of its surveys."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from assessment.calculation import rate_elements
from assessment.models import Assessment
from assessment.rating import StructureRating, light_of
from assessment.reasons import Reason, reason, worst_first
from inspections.models import Survey
from registry.lights import Light, urgency
from registry.models import Building
from reliability import GlobalIndex


@dataclass(frozen=True)
class Standing:
    """Each attribute is copied to the building's field of the same name."""

    light: Light
    reasons: list[Reason]
    consequence_class: str
    surveyed_on: date | None
    calculated_on: date | None
    global_index: float | None
    lambda_gri: float | None


def standing_of(assessments: Sequence[Assessment]) -> Standing:
    """Combine one or more assessments that count. Their order makes no difference.

    A survey counts beside its correction until that is calculated, and the worse reading holds.
    """
    standing, current = _combine(assessments), uncorrected(assessments)
    if len(current) == len(assessments):
        return standing
    return min(standing, _combine(current), key=lambda item: urgency(item.light))


def uncorrected(assessments: Sequence[Assessment]) -> list[Assessment]:
    corrected = {item.survey.replaces_id for item in assessments} - {None}
    return [item for item in assessments if item.survey.pk not in corrected]


def assessments_of(building_id: int, *, withdrawing: Survey | None = None) -> list[Assessment]:
    """Those that count, in order of survey date."""
    filed = Assessment.objects.filter(survey__building=building_id)
    counted, void = [], set()
    # A correction is newer than what it corrects, so one pass from the newest follows each chain.
    for item in filed.select_related("survey__withdrawal", "policy").order_by("-survey__revision"):
        survey = item.survey
        is_void = survey.pk in void or survey.is_withdrawn or survey == withdrawing
        if is_void or item.is_done:
            void.add(survey.replaces_id)
        if not is_void:
            counted.append(item)
    return sorted(counted, key=lambda item: (_day(item), item.pk))


def current_standing(building_id: int, *, withdrawing: Survey | None = None) -> Standing:
    """Of a building that has been surveyed, as it is or as it would be after a withdrawal."""
    if assessments := assessments_of(building_id, withdrawing=withdrawing):
        return standing_of(assessments)
    return Standing(
        light=Light.GREY,
        reasons=[reason(Light.GREY, "withdrawn")],
        consequence_class=Survey.objects.filter(building=building_id).earliest("pk").class_before,
        surveyed_on=None,
        calculated_on=None,
        global_index=None,
        lambda_gri=None,
    )


def refresh_standing(building_id: int) -> None:
    """Call this inside the transaction that changed one of the building's assessments."""
    building = Building.objects.filter(pk=building_id)
    # Of two surveys that finish at once, the second waits here and then sees the first.
    building.select_for_update(no_key=True).get()
    building.update(**vars(current_standing(building_id)))


def on_survey_withdrawn(*, survey: Survey, **kwargs: Any) -> None:
    refresh_standing(survey.building_id)


def _combine(assessments: Sequence[Assessment]) -> Standing:
    """The latest finished survey gives the visual light, and the latest finished calculation
    the calculated one. Surveys of one day all count. An unfinished calculation clears nothing, and
    holds back a green, since its result may be red.
    """
    finished = _latest(item for item in assessments if item.is_done)
    calculated = _latest(item for item in assessments if item.global_index is not None)
    in_force = [item for item in assessments if not _is_superseded(item, finished)]
    # A class can rise with any survey, but falls only with a new calculation.
    consequence_class = max(
        item.survey.consequence_class
        for item in assessments
        if not _is_superseded(item, calculated or finished)
    )
    ratings = [_rating(item, consequence_class) for item in calculated]

    reasons: list[Reason] = []
    for item in in_force:
        reasons += _dated(item.visual_reasons, item)
    for item, rating in zip(calculated, ratings, strict=True):
        reasons += _dated(rating.reasons, item)
    for item in assessments:
        if not item.is_done and not _is_superseded(item, calculated):
            reasons += _dated([item.unfinished_reason], item)
    if not calculated:
        reasons.append(reason(Light.GREEN, "not_calculated"))

    distinct = [item for index, item in enumerate(reasons) if item not in reasons[:index]]
    weakest = min((item.index for item in ratings), key=lambda index: index.value, default=None)
    return Standing(
        light=light_of(reasons),
        reasons=worst_first(distinct),
        consequence_class=consequence_class,
        surveyed_on=max(map(_day, assessments)),
        calculated_on=_day(calculated[0]) if calculated else None,
        global_index=weakest.value if weakest else None,
        lambda_gri=weakest.loss_percent if weakest else None,
    )


def _day(assessment: Assessment) -> date:
    return assessment.survey.surveyed_on


def _latest(assessments: Iterable[Assessment]) -> list[Assessment]:
    ordered = sorted(assessments, key=_day)
    return [item for item in ordered if _day(item) == _day(ordered[-1])]


def _is_superseded(assessment: Assessment, latest: Sequence[Assessment]) -> bool:
    return bool(latest) and _day(assessment) < _day(latest[0])


def _dated(reasons: Iterable[Reason], assessment: Assessment) -> list[Reason]:
    return [{**item, "surveyed_on": _day(assessment).isoformat()} for item in reasons]


def _rating(assessment: Assessment, consequence_class: str) -> StructureRating:
    # If the building has since moved up a class, the old indices must meet the stricter limits.
    if consequence_class > assessment.survey.consequence_class:
        return rate_elements(assessment.elements, consequence_class, assessment.policy.rules)
    assert assessment.global_index is not None
    assert assessment.lambda_gri is not None
    index = GlobalIndex(assessment.global_index, assessment.lambda_gri)
    return StructureRating(index, assessment.calculated_reasons)
