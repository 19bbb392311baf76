"""What each knowledge level requires of an element type (Druķis 2022, table 2.12)."""

from dataclasses import dataclass

from django.utils.translation import ngettext

from inspections.models import KnowledgeLevel


@dataclass(frozen=True)
class Requirement:
    percent_checked: int
    samples: int

    def __str__(self) -> str:
        return ngettext(
            "at least %(percent)d %% of the elements checked and %(samples)d sample taken",
            "at least %(percent)d %% of the elements checked and %(samples)d samples taken",
            self.samples,
        ) % {"percent": self.percent_checked, "samples": self.samples}


# From the lowest up.
LEVELS: dict[str, Requirement] = {
    KnowledgeLevel.LIMITED: Requirement(20, 1),
    KnowledgeLevel.EXTENDED: Requirement(50, 2),
    KnowledgeLevel.FULL: Requirement(80, 3),
}
