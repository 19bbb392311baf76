"""What each type needs, as a table and a plot."""

from typing import Any

from django.utils.translation import gettext as _

from assessment.figures import beside_limits
from assessment.rating import element_light
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.blocks import Block
from assessment.studies.kind import Kind
from assessment.studies.plots import Bar, BarPlot, Limit, Tone
from registry.figures import brief, significant

TONES: dict[str, Tone] = {"red": "red", "amber": "amber", "green": "second"}


class Needs:
    def __init__(self, plan: Kind) -> None:
        self.basis, self.limits, self.result = plan.basis, plan.limits, plan.result
        self.wanted = plan.inputs["beta"]

    def _light_of(self, need: dict[str, Any]) -> str:
        return element_light(
            need["beta"], self.basis["consequence_class"], self.basis["rules"]
        ).value

    def _beta(self, need: dict[str, Any]) -> str:
        limits = [self.basis["rules"]["element_floor"], self.limits["unfit"], self.wanted]
        return beside_limits(need["beta"], limits)

    def table(self) -> Block:
        pairs = zip(self.result["needs"], self.basis["elements"], strict=True)
        ordered = sorted(pairs, key=lambda pair: pair[0]["beta"])
        rows = []
        for need, row in ordered:
            cells = ["–"] * 4
            if "resistance" in need:
                allowed = need["variable_load_allowed"]
                cells = [
                    *(significant(need[key]) for key in ("resistance", "resistance_needed")),
                    brief(need["variable_load"]),
                    _("none") if allowed is None else significant(allowed),
                ]
            rows.append([need["name"], self._beta(need), *cells, row["unit"] or "–"])
        return blocks.table(
            [
                _("Element type"),
                "β",
                _("R today"),
                _("R needed"),
                _("Q today"),
                _("Q allowed"),
                _("Unit"),
            ],
            rows,
            marks=[self._light_of(need).replace("green", "") for need, _row in ordered],
            text_columns=(0, 6),
        )

    def plot(self) -> BarPlot:
        weakest = sorted(self.result["needs"], key=lambda need: need["beta"])[:20]
        return BarPlot(
            description=_("The β of the weakest types. The same figures are in the table."),
            axis=Axis(_("Reliability index β")),
            bars=[
                Bar(n["name"], n["beta"], self._beta(n), TONES[self._light_of(n)]) for n in weakest
            ],
            limits=[Limit(_("To reach: %s") % brief(self.wanted), self.wanted, "main")],
        )
