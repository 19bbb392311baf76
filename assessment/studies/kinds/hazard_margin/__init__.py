"""The margin against a hazard, and the residual life that its loss leaves (Matchenko 2015)."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.studies.basis import Basis, Row
from assessment.studies.blocks import Block
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.hazard_margin import calculation, report
from assessment.studies.kinds.hazard_margin.form import HazardMarginForm
from registry.figures import brief, decimal
from reliability.hazards import MarginStatus

CAUTIONS = {
    "unchecked_situations": gettext_lazy(
        "Design situations of class %(class)s that are not checked: %(unchecked)d. Any of them "
        "may have a smaller margin."
    ),
    "life_not_given": gettext_lazy(
        "The margin as designed is not given for every parameter, so the residual life is not "
        "known, and may be short."
    ),
    "above_design": gettext_lazy(
        "A parameter has more margin today than as designed, so its residual life is not known. "
        "Check that both margins were worked out in the same way."
    ),
    "divided_form": gettext_lazy(
        "With the published, safer form of ductility, the margin would be too small."
    ),
    "beyond_code_period": gettext_lazy(
        "The wanted life and the accepted chance call for a rarer hazard than codes usually "
        "give. Make sure that your intensity has a return period of %(period)s years."
    ),
    "building_light": gettext_lazy(
        "The surveys show that the building is dangerous or needs repair. No margin against a "
        "hazard changes that."
    ),
}


class HazardMargin(Kind):
    title = gettext_lazy("Hazard margin and residual life")
    summary = gettext_lazy(
        "How strong an earthquake, storm or other hazard the structure can bear, and how long "
        "that margin will last."
    )
    group = Group.HOW_LONG
    subject = Subject.BUILDING
    form = HazardMarginForm

    @classmethod
    def obstacle(cls, basis: Basis, element: Row | None) -> str:
        if basis["consequence_class"]:
            return ""
        return _("The design situations depend on the consequence class, which is not known yet.")

    def calculate(self) -> Answer:
        result = calculation.calculate(self.inputs, self.basis)
        if result["factor"] is None:
            return Answer(Outcome.NO_ANSWER, result)
        if result["factor"] <= self.inputs["limit_factor"]:
            return Answer(Outcome.FAILS, result)
        return Answer(Outcome.CAUTION if result["cautions"] else Outcome.PASSES, result)

    def verdict(self) -> list[str]:
        result, limit = self.result, self.inputs["limit_factor"]
        if self.study.outcome == Outcome.NO_ANSWER:
            return [_("There is no margin to find, because the hazard loads no parameter.")]
        weakest = result["parameters"][result["weakest"]]
        values = {
            "name": weakest["name"],
            "factor": report.factor_figure(weakest["factor"], self.inputs),
            "limit": brief(limit),
            "period": decimal(result["return_period"], 0),
            "class": self.basis["consequence_class"],
            "unchecked": len(result["unchecked_situations"]),
        }
        least = _("The least margin FS is %(factor)s, for “%(name)s”. It must exceed %(limit)s.")
        if weakest["status"] == MarginStatus.NO_RESERVE:
            return [
                _("The capacity for “%(name)s” is used up even without the hazard.") % values,
                _("It has no margin and no residual life. Act now."),
            ]
        if self.study.outcome == Outcome.FAILS:
            first = _("The margin against this hazard is too small, so no residual life is left.")
            return [first, least % values]
        return [
            self._headline(),
            least % values,
            *self._life(),
            *(CAUTIONS[code] % values for code in result["cautions"] if code in CAUTIONS),
        ]

    def blocks(self) -> Iterator[Block]:
        return report.parts(self.result, self.inputs)

    def _headline(self) -> str:
        if "short_life" in self.result["cautions"]:
            return _("The margin against this hazard runs out before the wanted life ends.")
        if self.study.outcome == Outcome.CAUTION:
            return _("The parameters given have enough margin today, but that is not a full pass.")
        return _("The margin against this hazard is enough in every design situation.")

    def _life(self) -> list[str]:
        result = self.result
        if result["shortest_lived"] is not None:
            values = {
                "name": result["parameters"][result["shortest_lived"]]["name"],
                "years": report.years_down(result["residual_life"]),
                "wanted": brief(self.inputs["wanted_life"]),
            }
            return [_("Years left for “%(name)s”: %(years)s. Years wanted: %(wanted)s.") % values]
        if not result["is_life_known"]:
            return []
        return [
            _(
                "No margin has been lost so far, so this method sets no limit to the life. That "
                "is no promise that it will last."
            )
        ]
