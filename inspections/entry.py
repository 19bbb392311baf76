"""A document bound to the survey's forms: its errors, or the records that it makes."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django import forms
from django.utils.translation import gettext as _

from inspections.documents import Document
from inspections.doubts import doubts_from_history
from inspections.element_doubts import Questions, doubts_about_table
from inspections.forms.survey import SurveyForm
from inspections.forms.tables import ElementFormSet, FindingFormSet
from inspections.models import Element, Finding, Survey
from registry.figures import brief
from registry.models import Building, User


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


class SurveyEntry:
    def __init__(self, building: Building, document: Document, *, validate: bool = True) -> None:
        """Without `validate` the forms only show the document, with a blank row to type in."""
        self.building = building
        findings, elements = document.get("findings", []), document.get("elements", [])
        if validate:
            self.form = SurveyForm(document, building=building)
            self.findings = FindingFormSet.holding(findings)
            self.elements = ElementFormSet.holding(elements)
        else:
            self.form = SurveyForm(initial=document, building=building)
            self.findings = FindingFormSet(initial=findings)
            self.elements = ElementFormSet(initial=elements)

    def is_valid(self) -> bool:
        results = [self.form.is_valid(), self.findings.is_valid(), self.elements.is_valid()]
        if self.elements.is_valid():
            self._check_total_volume()
        return all(results) and self.form.is_valid()

    def problems(self) -> list[Problem]:
        if not self.form.is_bound or self.is_valid():
            return []
        problems = list(_problems_of(self.form, path="", place=""))
        for rows, title in ((self.findings, _("Finding")), (self.elements, _("Element type"))):
            for index, form in enumerate(rows):
                problems += _problems_of(
                    form, path=f"{rows.prefix}[{index}].", place=f"{title} {index + 1}, "
                )
            problems += [Problem(rows.prefix, "", rows.prefix, e) for e in rows.non_form_errors()]
        return problems

    def doubts(self) -> Questions:
        """What an inspector must confirm before a valid entry is filed."""
        if not self.form.is_bound or not self.is_valid():
            return {}
        rows = self.elements.cleaned_data
        return doubts_about_table(rows) | doubts_from_history(
            self.building,
            surveyed_on=self.form.cleaned_data["surveyed_on"],
            consequence_class=self.form.cleaned_data["consequence_class"],
            rows=rows,
        )

    def digest(self) -> str:
        """Equal for two valid entries that say the same."""
        content = [
            self.building.pk,
            self.form.cleaned_data,
            self.findings.cleaned_data,
            self.elements.cleaned_data,
        ]
        return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()

    def records(self, *, inspector: User) -> SurveyRecords:
        """The unsaved records of a valid entry."""
        if not self.is_valid() or inspector.organisation is None:
            raise ValueError("Only a valid entry, by a member of an organisation, makes records.")
        survey = Survey(
            **self.form.cleaned_data,
            building=self.building,
            finding_count=len(self.findings),
            element_count=len(self.elements),
            inspector=inspector,
            inspector_name=inspector.display_name,
            organisation=inspector.organisation,
            organisation_name=inspector.organisation.name,
            content_digest=self.digest(),
        )
        findings, elements = self.findings.cleaned_data, self.elements.cleaned_data
        return SurveyRecords(
            survey,
            [Finding(survey=survey, position=i, **row) for i, row in enumerate(findings)],
            [Element(survey=survey, position=i, **row) for i, row in enumerate(elements)],
        )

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
            self.form.add_error(
                "total_volume",
                _("Must be at least the largest collapse volume, %s.") % brief(largest),
            )


def _problems_of(form: forms.Form, *, path: str, place: str) -> Iterator[Problem]:
    for field in form:
        anchor = field.id_for_label or f"{field.auto_id}_0"
        for message in field.errors:
            yield Problem(path + field.name, f"{place}{field.label}", anchor, str(message))
