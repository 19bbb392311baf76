"""Starting, saving and filing drafts."""

from contextlib import suppress

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.documents import Document
from inspections.entry import SurveyEntry
from inspections.filing import Unconfirmed, file_survey
from inspections.forms.tables import MAX_ELEMENTS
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


@transaction.atomic
def add_elements(*, draft: Draft, rows: list[dict[str, str]]) -> int:
    """Put rows into the element table, each in place of any of its name. Count those replaced."""
    draft = Draft.objects.select_for_update().get(pk=draft.pk)
    if draft.survey_id:
        raise ValidationError(_("The draft is no longer open."))
    typed = draft.document.get("elements", [])
    names = {row["name"].casefold() for row in rows} - {""}
    kept = [row for row in typed if row["name"].strip().casefold() not in names]
    if len(kept) + len(rows) > MAX_ELEMENTS:
        raise ValidationError(_("The table would have more than %d rows.") % MAX_ELEMENTS)
    draft.document["elements"] = kept + rows
    draft.revision += 1
    draft.save()
    return len(typed) - len(kept)
