"""A document bound to the survey's forms: its errors, or the records that it makes."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, cast

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext as _

from inspections.copies import document_of
from inspections.differences import differences
from inspections.documents import Document
from inspections.doubts import doubts_about_survey
from inspections.element_doubts import Questions, doubts_about_table
from inspections.follow_up import check_old_findings
from inspections.forms.attachments import AttachmentsField
from inspections.forms.survey import SurveyForm
from inspections.forms.tables import ElementFormSet, FindingFormSet
from inspections.models import Attachment, Element, Enclosure, Finding, Survey
from registry.figures import brief
from registry.models import Building, User

MAX_PHOTOS = 200  # they all go into one PDF

# Sent with the unsaved `records`. A receiver returns what else must be confirmed, as `Questions`.
survey_proposed = Signal()


class Problem(NamedTuple):
    path: str  # for programs: "elements[2].wear_percent"
    place: str  # for people: "Element type 3, Wear Δ"
    anchor: str  # the id of the field on the page
    message: str


@dataclass(frozen=True)
class SurveyRecords:
    survey: Survey
    findings: list[Finding]
    elements: list[Element]
    enclosures: list[Enclosure]


class SurveyEntry:
    def __init__(
        self,
        building: Building,
        document: Document,
        *,
        inspector: User,
        follows: Survey | None = None,
        replaces: Survey | None = None,
        validate: bool = True,
    ) -> None:
        """Without `validate` the forms only show the document, with a blank row to type in."""
        self.building, self.document, self.inspector = building, document, inspector
        self.follows = replaces.follows if replaces else follows
        self.replaces = replaces
        findings, elements = document.get("findings", []), document.get("elements", [])
        self.form = SurveyForm(
            document if validate else None,
            initial=document,
            building=building,
            follows=self.follows,
            is_correction=replaces is not None,
        )
        if validate:
            self.findings = FindingFormSet.holding(findings)
            self.elements = ElementFormSet.holding(elements)
        else:
            self.findings = FindingFormSet(initial=findings)
            self.elements = ElementFormSet(initial=elements)

    def is_valid(self) -> bool:
        return self.form.is_bound and not self.problems

    @cached_property
    def problems(self) -> list[Problem]:
        if not self.form.is_bound:
            return []
        self.form.is_valid()
        self.findings.is_valid()
        if self.elements.is_valid():
            self._check_total_volume()
        self._check_attachments()
        of_findings = [*check_old_findings(self.findings, self.follows), *self._too_many_photos()]

        problems = list(_problems_of(self.form, path="", place=""))
        for rows, title, more in (
            (self.findings, _("Finding"), of_findings),
            (self.elements, _("Element type"), []),
        ):
            for index, form in enumerate(rows):
                problems += _problems_of(
                    form, path=f"{rows.prefix}[{index}].", place=f"{title} {index + 1}, "
                )
            messages = [*rows.non_form_errors(), *more]
            problems += [Problem(rows.prefix, "", rows.prefix, text) for text in messages]
        if self.replaces and not differences(document_of(self.replaces), self.document):
            problems.append(Problem("replaces", "", "stage-1", _("Nothing has been changed.")))
        return problems

    def doubts(self) -> Questions:
        """What an inspector must confirm before a valid entry is filed."""
        if not self.is_valid():
            return {}
        records = self.records()
        questions = doubts_about_table(self.elements.cleaned_data) | doubts_about_survey(
            records.survey,
            records.findings,
            records.elements,
            holds_table_back=self.document.get("holds_table_back", False),
        )
        for _receiver, more in survey_proposed.send(sender=Survey, records=records):
            questions |= cast(Questions, more)
        return questions

    def records(self) -> SurveyRecords:
        """The unsaved records of a valid entry."""
        inspector = self.inspector
        if not self.is_valid() or inspector.organisation is None:
            raise ValueError("Only a valid entry, by a member of an organisation, makes records.")
        survey = Survey(
            **_own_values(self.form),
            building=self.building,
            follows=self.follows,
            # By id, since a one-to-one would mark that survey as replaced before it is.
            replaces_id=self.replaces.pk if self.replaces else None,
            revision=self.replaces.revision + 1 if self.replaces else 1,
            finding_count=len(self.findings),
            element_count=len(self.elements),
            inspector=inspector,
            inspector_name=inspector.display_name,
            organisation=inspector.organisation,
            organisation_name=inspector.organisation.name,
            content_digest=self._digest(),
        )
        findings = []
        for position, form in enumerate(self.findings):
            values = _own_values(form)
            values["follows_id"] = values.pop("follows")
            findings.append(Finding(survey=survey, position=position, **values))
        elements = [
            Element(survey=survey, position=position, **row)
            for position, row in enumerate(self.elements.cleaned_data)
        ]
        enclosed = [
            (finding, pk)
            for finding, form in zip([None, *findings], [self.form, *self.findings], strict=True)
            for name, _field in _attachment_fields(form)
            for pk in form.cleaned_data[name]
        ]
        enclosures = [
            Enclosure(survey=survey, position=position, finding=finding, attachment_id=pk)
            for position, (finding, pk) in enumerate(enclosed)
        ]
        survey.enclosure_count = len(enclosures)
        return SurveyRecords(survey, findings, elements, enclosures)

    def _digest(self) -> str:
        """Equal for two entries that say the same, also after an optional field is added."""
        content = [
            self.building.pk,
            [survey and survey.pk for survey in (self.follows, self.replaces)],
            [
                {k: v for k, v in form.cleaned_data.items() if v not in (None, "", [])}
                for form in (self.form, *self.findings, *self.elements)
            ],
        ]
        return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()

    def _check_total_volume(self) -> None:
        total = self.form.cleaned_data.get("total_volume")
        if total is None:
            return
        largest = max(
            (row["collapse_volume"] or 0 for row in self.elements.cleaned_data), default=0
        )
        if not largest:
            self.form.add_error("total_volume", _("It is used only with collapse volumes."))
        elif total < largest:
            message = _("Must be at least the largest collapse volume, %s.") % brief(largest)
            self.form.add_error("total_volume", message)

    def _check_attachments(self) -> None:
        lists = [
            (form, name, field.kind, ids)
            for form in (self.form, *self.findings)
            for name, field in _attachment_fields(form)
            if (ids := form.cleaned_data.get(name))
        ]
        if not lists:
            return
        usable = Attachment.objects.readable_by(self.inspector).filter(building=self.building)
        kinds = dict(usable.values_list("pk", "kind"))
        for form, name, kind, ids in lists:
            if any(kinds.get(pk) != kind for pk in ids):
                form.add_error(
                    name, _("A file here has not reached the registry. Send it, or remove it.")
                )

    def _too_many_photos(self) -> list[str]:
        count = sum(len(form.cleaned_data.get("photos", [])) for form in self.findings)
        return [_("A survey can have at most %d photos.") % MAX_PHOTOS] * (count > MAX_PHOTOS)


def _attachment_fields(form: forms.Form) -> list[tuple[str, AttachmentsField]]:
    return [(n, field) for n, field in form.fields.items() if isinstance(field, AttachmentsField)]


def _own_values(form: forms.Form) -> dict[str, Any]:
    attached = dict(_attachment_fields(form))
    return {name: value for name, value in form.cleaned_data.items() if name not in attached}


def _problems_of(form: forms.Form, *, path: str, place: str) -> Iterator[Problem]:
    for field in form:
        anchor = field.id_for_label or f"{field.auto_id}_0"
        for message in field.errors:
            yield Problem(path + field.name, f"{place}{field.label}", anchor, str(message))
