"""A study's proposal carried into a draft, and recognised again in a filed survey."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from assessment.models import Study
from assessment.studies.basis import Row, element_named, rows_of
from assessment.studies.effects import entered_values, proposed_rows
from assessment.studies.kinds import kind_of
from inspections import drafts
from inspections.forms.elements import BETA_FIELDS, ElementForm
from inspections.forms.quantities import exactly_for_cell
from inspections.models import Draft, Survey
from registry.models import Role, User, Visitor
from reliability import DEFAULT_COV


def may_carry(study: Study, visitor: Visitor) -> bool:
    is_inspector = isinstance(visitor, User) and visitor.role == Role.INSPECTOR
    own = Study.objects.changeable_by(visitor).in_force()
    return is_inspector and bool(study.proposal) and own.filter(pk=study.pk).exists()


@transaction.atomic
def carry(*, study: Study, inspector: User) -> Draft:
    """Put the proposal into a draft. The inspector then reviews and files that like any other."""
    assert study.survey
    kind, survey = kind_of(study), study.survey.last_revision
    if survey.is_withdrawn:
        raise ValidationError(_("The survey that this study builds on has been withdrawn."))
    if kind.proposes_works:
        # The findings to go through are those of the latest visit, which may have been visual.
        last = study.building.surveys.changeable_by(inspector).last_in_force()
        draft = drafts.open_draft(building=study.building, inspector=inspector, follows=last)
    else:
        draft = drafts.open_correction(survey=survey, inspector=inspector)

    with drafts.editing(draft) as document:
        for before, after in _changed_rows(study):
            typed = element_named(before["name"], document.get("elements", []))
            if typed is None or _values_in(typed) not in [*map(entered_values, (before, after))]:
                raise ValidationError(_no_longer_fits(before["name"]))
            for name, value in study.proposal[before["name"]].items():
                typed[name] = "" if value is None else exactly_for_cell(value)
            typed["estimated_from"] = ""
        source = kind.citation
        field = "assumptions" if kind.proposes_works else "correction_reason"
        if source not in document.get(field, ""):
            document[field] = f"{document.get(field, '')}\n{source}".strip()
    return draft


def sources_of(survey: Survey) -> dict[str, Study]:
    """By element, the study whose numbers its row holds.

    It goes by the numbers themselves, so it holds through follow-ups and filings by API, and ends
    when someone types over them.
    """
    rows = {row["name"].casefold(): row for row in rows_of(survey.assessment)}
    earlier = survey.building.studies.filter(
        organisation=survey.organisation_id, made_at__lte=survey.filed_at
    )
    sources = {}
    for study in earlier.exclude(proposal={}).order_by("pk"):
        for name, values in study.proposal.items():
            row = rows.get(name.casefold())
            # Wear goes on after a test or a repair, and the resistance is still the study's.
            lasting = {key: value for key, value in values.items() if key != "wear_percent"}
            if row and lasting.items() <= entered_values(row).items() and _is_news(study, name):
                sources[row["name"]] = study
    return sources


def _is_news(study: Study, name: str) -> bool:
    """A study that only confirms a row is not where its numbers came from."""
    before = element_named(name, study.basis["elements"])
    return not (before and study.proposal[name].items() <= entered_values(before).items())


def _changed_rows(study: Study) -> Iterator[tuple[Row, Row]]:
    pairs = zip(study.basis["elements"], proposed_rows(study.proposal, study.basis), strict=True)
    return ((before, after) for before, after in pairs if before["name"] in study.proposal)


def _values_in(typed: dict[str, str]) -> dict[str, float | None] | None:
    try:
        values = {
            name: ElementForm.base_fields[name].clean(typed.get(name)) for name in BETA_FIELDS
        }
    except ValidationError:
        return None
    if values["beta"] is None:
        values |= {name: cov for name, cov in DEFAULT_COV.items() if values[name] is None}
    return values


def _no_longer_fits(name: str) -> str:
    return (
        _(
            "“%s” no longer has the values that this study used, in the survey or in your draft of "
            "it. Nothing was changed. File or discard any draft, and run the study again."
        )
        % name
    )
