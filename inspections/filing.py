"""Filing a survey, exactly once."""

from collections.abc import Collection

from django.db import transaction
from django.dispatch import Signal

from inspections.element_doubts import Questions
from inspections.entry import SurveyEntry
from inspections.models import Element, Finding, Survey
from registry.models import Building, User

# Sent with `records`, inside the filing transaction and with the building's row locked, so that
# a survey and its effect on the light are stored together or not at all.
survey_filed = Signal()


class KeyAlreadyUsed(Exception):
    """The idempotency key belongs to a survey with other content."""


class Unconfirmed(Exception):
    def __init__(self, questions: Questions) -> None:
        super().__init__(questions)
        self.questions = questions


@transaction.atomic
def file_survey(
    *,
    entry: SurveyEntry,
    inspector: User,
    confirmed: Collection[str] = (),
    idempotency_key: str = "",
) -> tuple[Survey, bool]:
    """Store a valid entry. Return the survey, and whether this call was the one to file it."""
    records = entry.records(inspector=inspector)
    survey = records.survey
    if idempotency_key:
        # A retry that overtakes the first attempt waits here for it.
        inspector.lock()
        earlier = inspector.surveys.filter(idempotency_key=idempotency_key).first()
        if earlier and earlier.content_digest != survey.content_digest:
            raise KeyAlreadyUsed
        if earlier:
            return earlier, False

    doubts = entry.doubts()
    if unanswered := {doubt: text for doubt, text in doubts.items() if doubt not in confirmed}:
        raise Unconfirmed(unanswered)
    survey.confirmed = [doubt.value for doubt in doubts]

    building = Building.objects.select_for_update(no_key=True).get(pk=survey.building_id)
    survey.idempotency_key = idempotency_key
    survey.save()
    Finding.objects.bulk_create(records.findings)
    Element.objects.bulk_create(records.elements)
    building.inspecting_organisations.add(survey.organisation)
    survey_filed.send(sender=Survey, records=records)
    return survey, True
