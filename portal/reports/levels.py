"""Each element's level of assessment and next step, in words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from assessment.models import Study
from assessment.studies import levels
from assessment.studies.kinds import kind_of
from inspections.models import Survey


class LevelRow(NamedTuple):
    name: str
    level: str
    studies: list[tuple[Study, str]]
    step: str
    step_kind: str  # the kind of study that the step calls for, if any

    @property
    def cells(self) -> list[str]:
        return [
            self.name,
            "\n".join([self.level, *(words for _s, words in self.studies)]),
            self.step,
        ]


def level_rows(
    survey: Survey, studies: Sequence[Study], sources: Mapping[str, Study]
) -> list[LevelRow]:
    rows = []
    for item in levels.levels_of(survey, studies, sources):
        named = dict.fromkeys(study for study in (item.study, *item.failing) if study)
        step = str(levels.STEPS[item.next_step]) if item.next_step else _("None is needed.")
        rows.append(
            LevelRow(
                item.name,
                str(levels.NAMES[item.level]),
                [(study, _summary(study)) for study in named],
                _("Make it safe first.") + f" {step}" if item.is_dangerous else step,
                "" if item.next_step == "carry" else item.next_step,
            )
        )
    return rows


def levels_note(survey: Survey) -> str:
    if not survey.element_count:
        return _(
            "This survey is at level 0: visual. If it leaves a doubt, the next step is to take "
            "readings (level 1) or to calculate the elements (level 2)."
        )
    return _(
        "An assessment starts with simple, cautious checks, and goes up a level where one fails. "
        "An element fails if its β is under the target, or a study of it does not pass."
    )


def _summary(study: Study) -> str:
    return _("Study %(number)d, %(title)s: %(outcome)s") % {
        "number": study.pk,
        "title": kind_of(study).title,
        "outcome": study.get_outcome_display().lower(),
    }
