"""A calculation's way from pending to done or failed.

PostgreSQL is the truth about pending work, and the broker carries only ids. Every step is a
conditional UPDATE, so a message that is delivered twice, or late, does no harm.
"""

import logging
from datetime import timedelta
from typing import Any

from celery import current_app
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop
from kombu.exceptions import OperationalError as BrokerError

from assessment import calculation
from assessment.models import Assessment, RatingPolicy, Status
from assessment.standing import refresh_standing
from inspections.entry import SurveyRecords
from registry.models import Role, User, Visitor
from reliability import InputError

logger = logging.getLogger(__name__)

LOST_AFTER = timedelta(seconds=10)
ABANDONED_AFTER = timedelta(seconds=30)
MAX_ATTEMPTS = 3
SWEEP_BATCH = 500

# See `Assessment.error_in_words`.
NOT_CALCULABLE = gettext_noop("The values cannot be calculated")
CRASHED = gettext_noop("An internal fault")
GIVEN_UP = gettext_noop("The worker stopped at every attempt")


def on_survey_filed(*, records: SurveyRecords, **kwargs: Any) -> None:
    assessment = Assessment.begin(records, RatingPolicy.current())
    assessment.save()
    refresh_standing(records.survey.building_id)
    if not assessment.is_done:
        transaction.on_commit(lambda: _enqueue(assessment.pk))


def run(assessment_id: int) -> None:
    row = Assessment.objects.filter(pk=assessment_id)
    with transaction.atomic():
        if not row.filter(status=Status.PENDING).update(
            status=Status.RUNNING, status_since=timezone.now(), attempts=F("attempts") + 1
        ):
            return
        assessment = row.select_related("survey", "policy").get()
    # If the sweep gives this attempt up meanwhile, the row no longer matches.
    attempt = row.filter(status=Status.RUNNING, status_since=assessment.status_since)

    try:
        assessment.finish(calculation.calculate(assessment.inputs, assessment.policy.rules))
    except calculation.CalculationError as error:
        _move(attempt, Status.FAILED, error=str(error))
    except InputError as error:
        _move(attempt, Status.FAILED, error=f"{NOT_CALCULABLE}: {error}")
    except Exception as error:
        logger.exception("Assessment %s crashed", assessment_id)
        _move(attempt, Status.FAILED, error=f"{CRASHED}: {type(error).__name__}")
    else:
        with transaction.atomic():
            if attempt.select_for_update().first():
                assessment.save()
                refresh_standing(assessment.survey.building_id)


def may_retry(visitor: Visitor) -> bool:
    """Of the people who can read a survey, these can have it calculated again."""
    return isinstance(visitor, User) and visitor.role in (Role.INSPECTOR, Role.REGULATOR)


def retry(assessment_id: int) -> bool:
    """Queue a failed calculation again. Return false if it had not failed."""
    failed = Assessment.objects.filter(pk=assessment_id, status=Status.FAILED)
    moved = _move(failed, Status.PENDING, error="", attempts=0)
    if moved:
        transaction.on_commit(lambda: _enqueue(assessment_id))
    return moved


def sweep() -> None:
    """Pick up work that the broker lost or that a worker died on."""
    now = timezone.now()
    abandoned = Assessment.objects.filter(
        status=Status.RUNNING, status_since__lt=now - ABANDONED_AFTER
    )
    for pk in abandoned.filter(attempts__gte=MAX_ATTEMPTS).values_list("pk", flat=True):
        _move(abandoned.filter(pk=pk), Status.FAILED, error=GIVEN_UP)
    abandoned.filter(attempts__lt=MAX_ATTEMPTS).update(status=Status.PENDING)

    lost = Assessment.objects.filter(status=Status.PENDING, status_since__lt=now - LOST_AFTER)
    for pk in lost.order_by("status_since").values_list("pk", flat=True)[:SWEEP_BATCH]:
        _enqueue(pk)


@transaction.atomic
def _move(row: QuerySet[Assessment], status: Status, **fields: Any) -> bool:
    assessment = row.select_for_update().first()
    if assessment is None:
        return False
    row.update(status=status, status_since=timezone.now(), **fields)
    refresh_standing(assessment.survey.building_id)
    return True


def _enqueue(assessment_id: int) -> None:
    try:
        current_app.send_task("assessment.calculate", args=[assessment_id], retry=False)
    except BrokerError:
        logger.warning("The broker is down; assessment %s waits for the sweep", assessment_id)
