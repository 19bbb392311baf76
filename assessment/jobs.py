"""The calculation of a filed survey, and its effect on the building's light."""

from typing import Any

from assessment import calculation
from assessment.models import Assessment, RatingPolicy
from assessment.queue import Queue
from assessment.standing import refresh_standing
from inspections.entry import SurveyRecords
from registry.models import Role, User, Visitor


def on_survey_filed(*, records: SurveyRecords, **kwargs: Any) -> None:
    assessment = Assessment.begin(records, RatingPolicy.current())
    assessment.save()
    _refresh(assessment)
    if not assessment.is_done:
        _queue.send_on_commit(assessment.pk)


def may_retry(visitor: Visitor) -> bool:
    """Of the people who can read a survey, these can have it calculated again."""
    return isinstance(visitor, User) and visitor.role in (Role.INSPECTOR, Role.REGULATOR)


def _calculate(assessment: Assessment) -> None:
    assessment.finish(calculation.calculate(assessment.inputs, assessment.policy.rules))


def _refresh(assessment: Assessment) -> None:
    refresh_standing(assessment.survey.building_id)


_queue = Queue(Assessment.objects.all(), "assessment.calculate", _calculate, _refresh)
run, retry, sweep = _queue.run, _queue.retry, _queue.sweep
