"""Filing a survey exactly once, and withdrawing it."""

from collections.abc import Collection

from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from inspections.element_doubts import Questions
from inspections.entry import SurveyEntry
from inspections.models import Element, Enclosure, Finding, Survey, Withdrawal
from registry.models import Building, User

# Both are sent inside the transaction and with the building's row locked, so that a change and
# its effect on the light are stored together or not at all.
survey_filed = Signal()  # with `records`
survey_withdrawn = Signal()  # with `survey`


class KeyAlreadyUsed(Exception):
    """The idempotency key belongs to a survey with other content."""


class NotInForce(Exception):
    def __init__(self) -> None:
        super().__init__(_("That survey has already been corrected or withdrawn."))


class Unconfirmed(Exception):
    def __init__(self, questions: Questions) -> None:
        super().__init__(questions)
        self.questions = questions


@transaction.atomic
def file_survey(
    *, entry: SurveyEntry, confirmed: Collection[str] = (), idempotency_key: str = ""
) -> tuple[Survey, bool]:
    """Store a valid entry. Return the survey, and whether this call was the one to file it."""
    records = entry.records()
    survey = records.survey
    if idempotency_key:
        # A retry that overtakes the first attempt waits here for it.
        entry.inspector.lock()
        earlier = entry.inspector.surveys.filter(idempotency_key=idempotency_key).first()
        if earlier and earlier.content_digest != survey.content_digest:
            raise KeyAlreadyUsed
        if earlier:
            return earlier, False

    building = _lock(survey.building)
    if entry.replaces:
        _check_in_force(entry.replaces)
    doubts = entry.doubts()
    if unanswered := {doubt: text for doubt, text in doubts.items() if doubt not in confirmed}:
        raise Unconfirmed(unanswered)

    survey.confirmed = [doubt.value for doubt in doubts]
    survey.class_before = building.consequence_class
    survey.idempotency_key = idempotency_key
    survey.save()
    Finding.objects.bulk_create(records.findings)
    Element.objects.bulk_create(records.elements)
    Enclosure.objects.bulk_create(records.enclosures)
    building.inspecting_organisations.add(survey.organisation)
    survey_filed.send(sender=Survey, records=records)
    return survey, True


@transaction.atomic
def withdraw_survey(*, survey: Survey, person: User, reason: str) -> None:
    _lock(survey.building)
    _check_in_force(survey)
    Withdrawal.objects.create(
        survey=survey, reason=reason, person=person, person_name=person.display_name
    )
    survey_withdrawn.send(sender=Survey, survey=survey)


def _lock(building: Building) -> Building:
    return Building.objects.select_for_update(no_key=True).get(pk=building.pk)


def _check_in_force(survey: Survey) -> None:
    if not Survey.objects.in_force().filter(pk=survey.pk).exists():
        raise NotInForce
