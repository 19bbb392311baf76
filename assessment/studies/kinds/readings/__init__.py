"""Level 1: a measured value against its threshold, with its trend."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.studies.blocks import Block
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.readings.form import ReadingsForm
from assessment.studies.kinds.readings.judging import judge
from assessment.studies.kinds.readings.page import blocks_of
from assessment.studies.kinds.readings.words import Words
from registry.models import Role


class Readings(Kind):
    title = gettext_lazy("Readings against a threshold")
    summary = gettext_lazy(
        "A crack’s width, a deflection or a tilt over time: its trend, and when it will reach "
        "its threshold."
    )
    group = Group.HOW_BAD
    subject = Subject.BUILDING_OR_ELEMENT
    form = ReadingsForm
    level = 1
    roles = (*Kind.roles, Role.OWNER)
    appendable = "readings"

    def calculate(self) -> Answer:
        result = judge(self.inputs, today=date.fromisoformat(self.basis["today"]))
        if result["state"] != "under":
            return Answer(Outcome.FAILS, result)
        is_in_doubt = result["concerns"] or self.is_unfit
        return Answer(Outcome.CAUTION if is_in_doubt else Outcome.PASSES, result)

    def verdict(self) -> list[str]:
        warning = self.unfit_warning if self.result["state"] == "under" else []
        return self._words.verdict(warning)

    def blocks(self) -> Iterator[Block]:
        return blocks_of(self._words)

    @property
    def _words(self) -> Words:
        return Words(self.inputs, self.result, self.basis["today"])
