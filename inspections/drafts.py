"""Starting, saving and filing drafts."""

from contextlib import suppress

from django.db import transaction

from inspections.documents import Document
from inspections.entry import SurveyEntry
from inspections.filing import Unconfirmed, file_survey
from inspections.models import Draft
from registry.models import Building, User


@transaction.atomic
def open_draft(*, building: Building, inspector: User) -> Draft:
    """The inspector's unfinished draft for this building, or else a new one."""
    inspector.lock()
    unfinished = inspector.drafts.filter(building=building, survey=None).first()
    return unfinished or inspector.drafts.create(
        building=building, document={"consequence_class": building.consequence_class}
    )


@transaction.atomic
def save_draft(*, draft: Draft, document: Document, revision: str) -> Draft:
    """Store what was typed on top of that revision, and return the draft that now holds it.

    If another tab has since changed or filed the draft, the text goes into a new one.
    """
    draft = Draft.objects.select_for_update().get(pk=draft.pk)
    if draft.document == document:
        return draft
    if draft.survey_id or revision != str(draft.revision):
        return Draft.objects.create(
            building=draft.building, inspector=draft.inspector, document=document
        )
    draft.document = document
    draft.revision += 1
    draft.save()
    return draft


@transaction.atomic
def file_draft(*, draft: Draft, document: Document, revision: str, confirmed: list[str]) -> Draft:
    """Save the document and, if it is ready, file it. A repeat finds the survey already there."""
    saved = save_draft(draft=draft, document=document, revision=revision)
    entry = SurveyEntry(saved.building, document)
    if saved == draft and saved.survey_id is None and entry.is_valid():
        with suppress(Unconfirmed):
            saved.survey, _ = file_survey(
                entry=entry, inspector=saved.inspector, confirmed=confirmed
            )
            saved.save()
    return saved
