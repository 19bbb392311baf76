"""Who may make which study of what. The browser and the API both start here."""

from collections.abc import Mapping
from typing import Any, Self

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from assessment.models import RatingPolicy, Study
from assessment.studies.basis import basis_of, calculated_surveys, element_named, has_loads
from assessment.studies.carrying import sources_of
from assessment.studies.forms import StudyForm, Values
from assessment.studies.kind import Kind, Subject
from assessment.studies.kinds import all_kinds, kind_of
from assessment.studies.specimens.answer import strength_found
from registry.models import Building, Role, User


def may_study(kind: type[Kind], building: Building, person: User) -> bool:
    """Of a building that the person can see."""
    is_someone_elses = person.role == Role.OWNER and building.owner_id != person.organisation_id
    return person.role in kind.roles and not is_someone_elses


class ProposedStudy:
    """Raises `ValidationError`, by argument, if the study cannot be made whatever is entered."""

    def __init__(
        self,
        kind: type[Kind],
        building: Building,
        author: User,
        *,
        survey: int | None = None,
        element: str = "",
        replaces: Study | None = None,
    ) -> None:
        """Where a survey is needed and none is named, it is the latest calculated one."""
        if not may_study(kind, building, author):
            raise PermissionDenied(_("Your role cannot make this study of this building."))
        if element and not kind.subject.takes_element:
            raise ValidationError({"element": _("This study is not of one element.")})
        self.kind, self.building, self.author, self.replaces = kind, building, author, replaces

        surveys = calculated_surveys(building, author)
        self.survey = None
        if survey is not None or element or kind.subject.needs_survey:
            named = [item for item in surveys if survey in (None, item.pk)]
            if not named:
                raise ValidationError({"survey": _no_survey(is_named=survey is not None)})
            self.survey = named[-1]
        earlier = surveys[: surveys.index(self.survey)] if self.survey else []
        self.policy = RatingPolicy.current()
        self.basis = basis_of(
            building, self.survey, self.policy, history=earlier if kind.wants_history else []
        )

        self.element = element_named(element, self.basis["elements"])
        if not self.element and (element or kind.subject == Subject.LOADED_ELEMENT):
            raise ValidationError({"element": _("Name one of the survey’s element types.")})
        if self.element and kind.subject == Subject.LOADED_ELEMENT and not has_loads(self.element):
            message = _("This study needs loads and a resistance, but this element has only a β.")
            raise ValidationError({"element": message})
        source = self.survey and self.element and sources_of(self.survey).get(self.element["name"])
        if source and not kind_of(source).proposes_works:
            strength = strength_found(source)
            self.basis["source"] = {"study": source.pk, "kind": source.kind, "strength": strength}
        if obstacle := kind.obstacle(self.basis, self.element):
            raise ValidationError({"kind": obstacle})

    @classmethod
    def in_place_of(cls, study: Study, author: User) -> Self:
        """On the latest calculated survey that still has its element."""
        kind, element = all_kinds()[study.kind], study.element
        holders = [
            survey.pk
            for survey in calculated_surveys(study.building, author)
            if element and element_named(element, survey.assessment.elements)
        ]
        survey = holders[-1] if holders else None
        return cls(kind, study.building, author, survey=survey, element=element, replaces=study)

    def form(
        self, data: Mapping[str, Any] | None = None, *, initial: Values | None = None
    ) -> StudyForm:
        return self.kind.form(data, basis=self.basis, element=self.element, initial=initial)

    def study(self, form: StudyForm) -> Study:
        """Unsaved, from a valid form."""
        author = self.author
        assert form.is_valid()
        assert author.organisation  # the database requires it of every role
        return Study(
            kind=self.kind.name,
            building=self.building,
            survey=self.survey,
            element=self.element["name"] if self.element else "",
            # By id, since a one-to-one would mark that study as replaced before it is.
            replaces_id=self.replaces.pk if self.replaces else None,
            inputs=form.cleaned_data,
            basis=self.basis,
            policy=self.policy,
            author=author,
            author_name=author.display_name,
            organisation=author.organisation,
            organisation_name=author.organisation.name,
        )


def _no_survey(*, is_named: bool) -> str:
    if is_named:
        return _(
            "That is not a calculated survey of this building that is in force and yours to read."
        )
    return _("This study needs a calculated survey of the building that you may read.")
