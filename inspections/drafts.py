"""Starting, saving and filing drafts."""

from django.db import transaction

from inspections.documents import Document
from inspections.entry import SurveyEntry
from inspections.filing import file_survey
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
def save_draft(*, draft: Draft, document: Document) -> Draft:
    """Store what was typed, and return the draft that now holds it.

    If another tab has filed this draft with other content, the text goes into a new one.
    """
    draft = Draft.objects.select_for_update().get(pk=draft.pk)
    if draft.survey_id is None:
        draft.document = document
        draft.save()
    elif draft.document != document:
        return Draft.objects.create(
            building=draft.building, inspector=draft.inspector, document=document
        )
    return draft


@transaction.atomic
def file_draft(*, draft: Draft, document: Document, confirmed_warning: str = "") -> Draft:
    """Save the document and, if it is valid, file it. A repeat finds the survey already there."""
    saved = save_draft(draft=draft, document=document)
    if saved == draft and saved.survey_id is None:
        entry = SurveyEntry(saved.building, document)
        if entry.is_valid() and entry.warning() in ("", confirmed_warning):
            saved.survey, _ = file_survey(entry=entry, inspector=saved.inspector)
            saved.save()
    return saved
