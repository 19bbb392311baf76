"""A building's public history."""

from dataclasses import dataclass

from assessment.models import Assessment
from assessment.standing import Standing, assessments_of, standing_of, uncorrected


@dataclass(frozen=True)
class HistoryEntry:
    assessment: Assessment
    # The building's standing on that day. The survey's own light would show green for a visual
    # survey of a building that an earlier calculation keeps red.
    standing: Standing

    @property
    def global_index(self) -> float | None:
        return self.assessment.global_index

    @property
    def lambda_gri(self) -> float | None:
        return self.assessment.lambda_gri


def history_of(building_id: int) -> list[HistoryEntry]:
    """One entry per survey in force, the oldest first."""
    assessments = assessments_of(building_id)
    return [
        HistoryEntry(
            item,
            standing_of(
                [a for a in assessments if a.survey.surveyed_on <= item.survey.surveyed_on]
            ),
        )
        for item in uncorrected(assessments)
    ]
