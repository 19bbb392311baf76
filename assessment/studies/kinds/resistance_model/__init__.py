"""A resistance formula held against tests on whole members (STR annex 5, 28–31)."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.blocks import Block
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.resistance_model import words
from assessment.studies.kinds.resistance_model.form import (
    ResistanceModelForm,
    mean_resistance,
    model_of,
)
from assessment.studies.plots import Bar, BarPlot, Limit, Line, Points, Tone, XYPlot
from assessment.studies.specimens.answer import answer_of, stored
from assessment.studies.specimens.form import COVS, is_far_off
from assessment.studies.specimens.wording import (
    comparison,
    figure,
    how_carried,
    in_unit,
    verdict_of,
)
from reliability.updating import Fractile, from_further_tests

LEAST_TYPICAL_ERROR = 0.95
LEAST_AGREEMENT = 0.9  # of the other method's value to the governing one


class ResistanceModel(Kind):
    title = gettext_lazy("Resistance model from tests")
    summary = gettext_lazy(
        "A resistance formula corrected by tests to failure on similar members, or confirmed by "
        "one to three further tests."
    )
    group = Group.HOW_BAD
    subject = Subject.BUILDING_OR_ELEMENT
    form = ResistanceModelForm
    level = 3

    def calculate(self) -> Answer:
        inputs, methods = self.inputs, {}
        if inputs["pairs"]:
            methods["pairs"] = self._by_pairs()
        if inputs["further_results"]:
            methods["further_tests"] = self._by_further_tests(methods.get("pairs"))
        governing = methods[inputs["method"]]
        value = governing["characteristic"]["value"]
        further = self._column("further_results", "value")
        # Further tests that disagree give no value of their own, but each one still counts.
        values = [*further, *(method["characteristic"]["value"] for method in methods.values())]
        doubts = self._doubts_of_pairs(governing) if inputs["method"] == "pairs" else {}
        doubts["other_method_lower"] = bool(value) and any(
            other and other < LEAST_AGREEMENT * value for other in values
        )
        like_member = [ratio * inputs["calculated_resistance"] for ratio in self._ratios]
        result = {
            "mean": mean_resistance(inputs),
            "lowest": min(further + like_member),
            "governing": governing,
            "methods": list(methods.values()),
        }
        return answer_of(self, result, doubts)

    def verdict(self) -> list[str]:
        return verdict_of(self, words.OBSTACLES[self.inputs["method"]], words.DOUBTS)

    def blocks(self) -> Iterator[Block]:
        result, unit, governing = self.result, self.inputs["unit"], self.result["governing"]
        yield blocks.figures(
            (_("Characteristic value"), figure(governing["characteristic"]["value"]), unit),
            (_("Design value"), figure(governing["design"]["value"]), unit),
            (_("Mean resistance"), figure(result["mean"]), unit),
        )
        for method in result["methods"]:
            is_pairs = method["method"] == "pairs"
            yield from self._pairs_part(method) if is_pairs else self._further_part(method)
        yield from comparison(
            self,
            [
                (method, words.METHODS[method["method"]], words.OBSTACLES[method["method"]])
                for method in result["methods"]
            ],
        )
        yield blocks.heading(_("How it was found"))
        assumptions = [str(words.ASSUMPTIONS[method["method"]]) for method in result["methods"]]
        yield blocks.bullets([*assumptions, *how_carried(self)])

    def origin(self) -> str:
        return _(
            "Its resistance rests on tests of similar members, with a characteristic value of "
            "%(value)s. Number of results: %(count)d."
        ) % {
            "value": in_unit(self, self.result["governing"]["characteristic"]["value"]),
            "count": self.result["governing"]["count"],
        }

    def _column(self, series: str, name: str) -> list[float]:
        return [row[name] for row in self.inputs[series]]

    @property
    def _ratios(self) -> list[float]:
        return [pair["measured"] / pair["calculated"] for pair in self.inputs["pairs"]]

    def _by_pairs(self) -> dict[str, Any]:
        model = model_of(self.inputs)
        fractiles = stored(model.characteristic, model.design)
        return {"method": "pairs", "count": len(self.inputs["pairs"]), **vars(model), **fractiles}

    def _by_further_tests(self, by_pairs: dict[str, Any] | None) -> dict[str, Any]:
        values, cov = self._column("further_results", "value"), self.inputs["earlier_cov"]
        if by_pairs and by_pairs["characteristic"]["value"]:
            cov = min(max(cov, by_pairs["cov"]), COVS["most"])
        fractiles = stored(from_further_tests(values, cov=cov), Fractile())
        return {"method": "further_tests", "count": len(values), "cov": cov, **fractiles}

    def _doubts_of_pairs(self, model: dict[str, Any]) -> dict[str, bool]:
        calculated, ratios = self._column("pairs", "calculated"), self._ratios
        is_within = min(calculated) <= self.inputs["calculated_resistance"] <= max(calculated)
        return {
            "correction_far_off": is_far_off(model["correction"]),
            "wide_range": is_far_off(max(ratios) / min(ratios)),
            "uneven_fit": model["typical_error"] < LEAST_TYPICAL_ERROR,
            "extrapolated": not is_within,
        }

    def _pairs_part(self, model: dict[str, Any]) -> Iterator[Block]:
        calculated, measured = (self._column("pairs", name) for name in ("calculated", "measured"))
        member, value = self.inputs["calculated_resistance"], model["characteristic"]["value"]
        ends = [min(member, *calculated), max(member, *calculated)]
        if ends[0] == ends[1]:
            ends = [0.9 * member, 1.1 * member]

        def line(label: str, slope: float, tone: Tone) -> Line:
            return Line(label, ends, [slope * end for end in ends], tone)

        lines = [line(_("The corrected formula"), model["correction"], "second")]
        if value is not None:
            lines.append(line(_("Characteristic value"), value / member, "red"))
        unit = self.inputs["unit"]
        yield blocks.heading(_("Test pairs"))
        yield blocks.plot(
            XYPlot(
                description=_("Each specimen’s measured resistance against its calculated one."),
                x=Axis(_("Calculated resistance") + f", {unit}"),
                y=Axis(_("Measured resistance") + f", {unit}"),
                points=[Points(_("Test results"), calculated, measured)],
                lines=lines,
                x_limits=[Limit(_("The real member, %s") % in_unit(self, member), member, "third")],
            )
        )
        yield blocks.facts(
            [
                (_("Number of pairs"), str(model["count"])),
                (_("Correction b"), figure(model["correction"])),
                (_("Variation of the formula’s error V_δ"), figure(model["cov_error"], 3)),
                (_("Variation of resistance"), figure(model["cov"], 3)),
            ]
        )

    def _further_part(self, method: dict[str, Any]) -> Iterator[Block]:
        value = method["characteristic"]["value"]
        limits = (
            [Limit(_("Characteristic value, %s") % in_unit(self, value), value)] if value else []
        )
        yield blocks.heading(_("Further tests"))
        yield blocks.plot(
            BarPlot(
                description=_("The further tests beside the characteristic value."),
                axis=Axis(self.inputs["unit"], low=0),
                bars=[
                    Bar(_("Test %d") % number, result, figure(result))
                    for number, result in enumerate(self._column("further_results", "value"), 1)
                ],
                limits=limits,
            )
        )
        yield blocks.facts(
            [
                (_("Variation used"), figure(method["cov"], 3)),
                (_("Reduction factor η_k"), figure(method["characteristic"]["factor"], 3)),
            ]
        )
