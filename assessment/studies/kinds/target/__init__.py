"""Level 4: an element's design values at a chosen target (SAMCO 4.3; STR annexes 1 and 4)."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.figures import beside_limits
from assessment.models import Outcome
from assessment.studies.blocks import Block
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.target import calculation, report, words
from assessment.studies.kinds.target.form import TargetForm
from registry.figures import brief


class ModifiedTarget(Kind):
    title = gettext_lazy("Check against a chosen target")
    summary = gettext_lazy(
        "Take a target reliability from a standard, and check the element with the partial "
        "factors that follow from it."
    )
    group = Group.HOW_BAD
    subject = Subject.LOADED_ELEMENT
    form = TargetForm
    level = 4

    def level_reached(self) -> int | None:
        """A target that is not for this building's safety leaves level 4 still to be tried."""
        is_unsuited = {"not_for_safety", "lower_class"} & set(self.result.get("cautions", ()))
        return None if is_unsuited else self.level

    def calculate(self) -> Answer:
        result = calculation.calculate(self.inputs, self.row, self.basis)
        if not result["meets_target"]:
            return Answer(Outcome.FAILS, result)
        is_doubtful = result["cautions"] or self.is_unfit or self._floor_warning
        return Answer(Outcome.CAUTION if is_doubtful else Outcome.PASSES, result)

    def verdict(self) -> list[str]:
        result = self.result
        if result["utilisation"] is None:
            return [_("The element has no resistance left.")]
        values = {
            "target": words.target_in_words(result["beta"], result["years"]),
            "percent": words.percent(result["utilisation"]),
            "building_class": self.basis["consequence_class"],
            "target_class": result["consequence_class"],
            "repair": brief(self.limits["repair"]),
        }
        use = _("The design load is %(percent)s of the design resistance.") % values
        if self.study.outcome == Outcome.FAILS:
            first = _("The element does not meet the target of %(target)s.")
            return [first % values, use, *self._floor_warning, *self._hope]
        if self.study.outcome == Outcome.PASSES:
            first = _("The element meets the target of %(target)s.")
        else:
            first = _("Meeting the target of %(target)s does not show that this element is safe.")
        return [
            first % values,
            use,
            *(self._floor_warning or self.unfit_warning),
            *(words.CAUTIONS[code] % values for code in result["cautions"]),
        ]

    def blocks(self) -> Iterator[Block]:
        return report.parts(self)

    @property
    def _hope(self) -> list[str]:
        reached = self.result["reached_beta"]
        if reached is None or reached < self.result["beta"] or self.result["cautions"]:
            return []
        return [_("A fully probabilistic check (level 5) may still meet the target.")]

    @property
    def _floor_warning(self) -> list[str]:
        beta, floor = self.row["beta"], self.basis["rules"]["element_floor"]
        if beta >= floor:
            return []
        message = _(
            "The survey rates the element as dangerously weak: its β is %(beta)s, and none may be "
            "under %(limit)s. No target changes that."
        )
        return [message % {"beta": beside_limits(beta, [floor]), "limit": brief(floor)}]
