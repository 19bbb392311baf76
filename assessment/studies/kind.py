"""What a kind of study must say about itself."""

import enum
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assessment.figures import beside_limits
from assessment.models import Outcome, Study
from assessment.policy import ClassRules
from assessment.studies.basis import Basis, Row, element_named
from assessment.studies.blocks import Block
from assessment.studies.forms import StudyForm
from registry.figures import brief
from registry.models import Role

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Proposal = Mapping[str, Mapping[str, float | None]]  # by element, then by field; None clears it


class Group(models.TextChoices):
    HOW_BAD = "how_bad", _("Is it really that bad?")
    HOW_LONG = "how_long", _("How long do we have?")
    WHAT_TO_DO = "what_to_do", _("What should be done?")


class Subject(enum.Enum):
    BUILDING = enum.auto()  # needs no survey
    BUILDING_OR_ELEMENT = enum.auto()
    SURVEY = enum.auto()  # all the elements of a calculated survey
    LOADED_ELEMENT = enum.auto()  # one element whose β is from its loads

    @property
    def takes_element(self) -> bool:
        return self in (Subject.BUILDING_OR_ELEMENT, Subject.LOADED_ELEMENT)

    @property
    def needs_survey(self) -> bool:
        return self in (Subject.SURVEY, Subject.LOADED_ELEMENT)


@dataclass(frozen=True)
class Answer:
    outcome: Outcome
    result: dict[str, Any]  # finite numbers and codes, never sentences
    proposal: Proposal = field(default_factory=dict)


class Kind:
    """An instance calculates and words one study. The kind is named after its module."""

    do_not_call_in_templates = True

    name: ClassVar[str]
    title: ClassVar["StrOrPromise"]
    summary: ClassVar["StrOrPromise"]
    group: ClassVar[Group]
    subject: ClassVar[Subject]
    form: ClassVar[type[StudyForm]]
    level: ClassVar[int | None] = None  # of assessment, from 1 to 5
    roles: ClassVar[tuple[Role, ...]] = (Role.INSPECTOR, Role.REGULATOR)
    wants_history: ClassVar[bool] = False
    appendable: ClassVar[str] = ""  # a series that a program may add rows to
    proposes_works: ClassVar[bool] = False  # so its proposal starts a new survey, not a revision

    def __init_subclass__(cls) -> None:
        cls.name = cls.__module__.removeprefix("assessment.studies.kinds.").partition(".")[0]

    def __init__(self, study: Study) -> None:
        self.study = study
        self.inputs: dict[str, Any] = study.inputs
        self.basis: Basis = study.basis
        self.result: dict[str, Any] = study.result

    @classmethod
    def obstacle(cls, basis: Basis, element: Row | None) -> str:
        """Why no input could make this study possible, if that is so."""
        return ""

    def calculate(self) -> Answer:
        """From `inputs` and `basis` alone, in well under the worker's 20 seconds."""
        raise NotImplementedError

    def verdict(self) -> list[str]:
        """The answer in a few plain sentences. The first must make sense alone."""
        raise NotImplementedError

    def blocks(self) -> Iterable[Block]:
        """The figures, plot and method, for the page and the PDF alike."""
        raise NotImplementedError

    def origin(self) -> str:
        """A sentence for the report of a survey that holds the proposal: where it came from."""
        raise NotImplementedError

    def level_reached(self) -> int | None:
        return self.level

    @property
    def citation(self) -> str:
        words = {"number": self.study.pk, "title": self.title}
        return gettext("Values from study %(number)d (%(title)s).") % words

    @property
    def element(self) -> Row | None:
        return element_named(self.study.element, self.basis["elements"])

    @property
    def row(self) -> Row:
        """The element, where there must be one."""
        assert self.element
        return self.element

    @property
    def limits(self) -> ClassRules:
        return self.basis["rules"]["classes"][self.basis["consequence_class"]]

    @property
    def is_unfit(self) -> bool:
        """By its filed β. Whatever such an element passes, the outcome is no plain pass."""
        return self.element is not None and self.element["beta"] < self.limits["unfit"]

    @property
    def unfit_warning(self) -> list[str]:
        if not self.is_unfit:
            return []
        message = gettext(
            "But the survey gives this element a β of %(beta)s, under the unfit level of "
            "%(limit)s. That stands until the survey is revised."
        )
        limit, sign = self.limits["unfit"], "≤ " if self.row["beta_bound"] else ""
        beta = sign + beside_limits(self.row["beta"], [limit])
        return [message % {"beta": beta, "limit": brief(limit)}]
