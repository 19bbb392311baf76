"""The risk of rebuilding, by criteria joined with AND and OR (Kichaeva 2013)."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.studies.blocks import Block
from assessment.studies.formulas import SEED
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.reconstruction import words
from assessment.studies.kinds.reconstruction.form import ReconstructionForm
from assessment.studies.kinds.reconstruction.stages import stages_of


class Reconstruction(Kind):
    title = gettext_lazy("Reconstruction risk")
    summary = gettext_lazy(
        "The chance of uneven settlement, crushed masonry or any failure of your own, before and "
        "after strengthening."
    )
    group = Group.WHAT_TO_DO
    subject = Subject.BUILDING
    form = ReconstructionForm

    def calculate(self) -> Answer:
        before, after = stages_of(self.inputs)
        # The worse of the two, since works that would mend it are not yet done.
        outcomes = [stage["outcome"] for stage in (before, after) if stage]
        outcome = min(outcomes, key=list(Outcome).index)
        return Answer(outcome, {"before": before, "after": after, "seed": SEED})

    def verdict(self) -> list[str]:
        return words.verdict(self.result)

    def blocks(self) -> Iterator[Block]:
        return words.result_blocks(self.result)
