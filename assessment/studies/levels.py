"""The level of assessment that each element has reached, and what to do next if it fails."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from assessment.models import Outcome, Study
from assessment.studies.basis import Row, element_named, has_loads, rows_of
from assessment.studies.effects import entered_values
from assessment.studies.kinds import kind_of
from inspections.models import Survey

NAMES = {
    0: _("Level 0: visual"),
    1: _("Level 1: readings"),
    2: _("Level 2: documents"),
    3: _("Level 3: measured properties"),
    4: _("Level 4: modified target"),
    5: _("Level 5: probabilistic"),
    None: _("Not stated: β was given"),
}
STEPS = {
    "material_tests": _("Test the material, or make a load test (level 3)."),
    "target": _("Check it against a target for existing structures (level 4)."),
    "limit_state": _("Write its own limit state (level 5)."),
    "repair_plan": _("No finer check is left. Repair it, or lessen its load."),
    "carry": _("The light still goes by the filed β. Carry the study’s result into the survey."),
}
_STEP_AFTER = {
    None: "limit_state",
    2: "material_tests",
    3: "target",
    4: "limit_state",
    5: "repair_plan",
}


@dataclass(frozen=True)
class ElementLevel:
    name: str
    level: int | None
    study: Study | None  # the one that reached that level
    failing: list[Study]  # those that speak against the element, at any level
    is_dangerous: bool
    next_step: str  # a key of `STEPS`, or empty if it passes


def levels_of(
    survey: Survey, studies: Sequence[Study], sources: Mapping[str, Study]
) -> list[ElementLevel]:
    """`studies` are the finished ones in force that the reader may see, oldest first."""
    return [
        _level_of(row, survey, sources.get(row["name"]), [s for s in studies if _is_of(s, row)])
        for row in rows_of(survey.assessment)
    ]


def _level_of(row: Row, survey: Survey, source: Study | None, own: list[Study]) -> ElementLevel:
    # The filed β is a partial-factor check, on documents unless its numbers came from a study.
    level, decisive = (2 if has_loads(row) else None), None
    answered = [study for study in own if study.outcome != Outcome.NO_ANSWER]
    for study in [*answered, *([source] if source and not source.is_withdrawn else [])]:
        reached = kind_of(study).level_reached() or 0
        if reached >= (level or 2):
            level, decisive = reached, study

    limits = survey.assessment.limits
    failing = [study for study in own if study.outcome == Outcome.FAILS]
    is_accepted = decisive in own and decisive.outcome == Outcome.PASSES and not decisive.proposal
    # A modified target can excuse a β under that for a new building, but never an unfit one.
    needed = limits["unfit"] if is_accepted and level == 4 else limits["target"]
    if decisive in own and decisive.proposal and decisive != source:
        next_step = "carry"
    elif failing or row["beta"] < needed:
        next_step = _STEP_AFTER[level]
    else:
        next_step = ""
    is_dangerous = row["beta"] < survey.assessment.policy.rules["element_floor"]
    return ElementLevel(row["name"], level, decisive, failing, is_dangerous, next_step)


def _is_of(study: Study, row: Row) -> bool:
    """Readings are of the element itself. Any other study is of the values that it then had."""
    then = element_named(row["name"], study.basis["elements"])
    if then is None or study.element != then["name"]:
        return False
    return kind_of(study).level == 1 or entered_values(then) == entered_values(row)
