"""Characteristic and design values from test results (STR annex 5, 25–27; SAMCO D.2.2)."""

from collections.abc import Iterator
from statistics import fmean, stdev
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from scipy.special import ndtr

from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.material_tests import words
from assessment.studies.kinds.material_tests.form import PRIOR_FIELDS, MaterialTestsForm
from assessment.studies.plots import Limit, Line, Points, XYPlot
from assessment.studies.specimens.answer import answer_of, stored
from assessment.studies.specimens.form import is_far_off
from assessment.studies.specimens.wording import (
    comparison,
    figure,
    how_carried,
    in_unit,
    verdict_of,
)
from reliability.updating import Prior, estimate_strength

USUAL_LEAST_COUNT = 3


class MaterialTests(Kind):
    title = gettext_lazy("Material tests")
    summary = gettext_lazy(
        "The characteristic and design values that test results support, and what they mean for "
        "an element."
    )
    group = Group.HOW_BAD
    subject = Subject.BUILDING_OR_ELEMENT
    form = MaterialTestsForm
    level = 3

    def calculate(self) -> Answer:
        inputs, values = self.inputs, self._values
        methods = {
            (distribution, method): self._estimate(distribution, method)
            for distribution, method in words.METHODS
            if method != "prior" or inputs["method"] == "prior"
        }
        result: dict[str, Any] = {
            "count": len(values),
            "mean": fmean(values),
            "lowest": min(values),
            "std": stdev(values) if len(values) > 1 else None,
            "governing": methods[inputs["distribution"], inputs["method"]],
            "methods": list(methods.values()),
        }
        has_value = result["governing"]["characteristic"]["value"] is not None
        doubts = {
            "few_results": has_value and len(values) < USUAL_LEAST_COUNT,
            "no_scatter": result["std"] == 0,
            "wide_range": is_far_off(max(values) / min(values)),
            "prior_outweighs": (inputs.get("prior_count") or 0) > len(values),
        }
        return answer_of(self, result, doubts)

    def verdict(self) -> list[str]:
        return verdict_of(self, words.OBSTACLES, words.DOUBTS)

    def blocks(self) -> Iterator[blocks.Block]:
        result, unit, governing = self.result, self.inputs["unit"], self.result["governing"]
        yield blocks.figures(
            (_("Characteristic value"), figure(governing["characteristic"]["value"]), unit),
            (_("Design value"), figure(governing["design"]["value"]), unit),
            (_("Mean of the results"), figure(result["mean"]), unit),
        )
        yield blocks.plot(self._plot())
        yield from comparison(
            self,
            [
                (method, words.METHODS[method["distribution"], method["method"]], words.OBSTACLES)
                for method in result["methods"]
            ],
        )
        yield blocks.heading(_("How it was found"))
        yield blocks.facts(
            [
                (_("Number of results"), str(result["count"])),
                (_("Their standard deviation"), figure(result["std"], 3)),
                (_("Their variation"), figure(result["std"] and result["std"] / result["mean"], 3)),
                (_("Variation used"), figure(governing["cov"], 3)),
            ]
        )
        raised = [_("A variation that is not known beforehand is taken as at least 0.10.")]
        yield blocks.bullets(
            [
                *map(str, words.ASSUMPTIONS),
                *(raised if governing["cov_raised"] else []),
                *how_carried(self),
            ]
        )

    def origin(self) -> str:
        return _(
            "Its resistance rests on material tests, with a characteristic value of %(value)s. "
            "Number of results: %(count)d."
        ) % {
            "value": in_unit(self, self.result["governing"]["characteristic"]["value"]),
            "count": self.result["count"],
        }

    @property
    def _values(self) -> list[float]:
        return [row["value"] for row in self.inputs["results"]]

    def _estimate(self, distribution: Any, method: Any) -> dict[str, Any]:
        prior = None
        if method == "prior":
            given = {name: value for name in PRIOR_FIELDS if (value := self.inputs[name])}
            prior = Prior(**{name.removeprefix("prior_"): value for name, value in given.items()})
        estimate = estimate_strength(
            self._values,
            distribution=distribution,
            method="predictive" if prior else method,
            known_cov=self.inputs["known_cov"],
            prior=prior,
        )
        return {
            "distribution": distribution,
            "method": method,
            **stored(estimate.characteristic, estimate.design),
            "location": estimate.location,
            "spread": estimate.spread,
            "cov": estimate.cov,
            "cov_raised": estimate.cov_raised,
        }

    def _plot(self) -> XYPlot:
        governing, assumed = self.result["governing"], self.result["assumed_value"]
        values, value = sorted(self._values), governing["characteristic"]["value"]
        shares = [100 * rank / (len(values) + 1) for rank in range(1, len(values) + 1)]
        lines, limits = [], []
        if value is not None:
            u = np.linspace(-2.6, 2.6, 53)
            fitted = governing["location"] + governing["spread"] * u
            fitted = np.exp(fitted) if governing["distribution"] == "lognormal" else fitted
            curve = fitted[fitted > 0].tolist(), (100 * ndtr(u[fitted > 0])).tolist()
            lines.append(Line(_("Fitted distribution"), *curve, "second"))
            limits.append(Limit(_("Characteristic value, %s") % in_unit(self, value), value))
        if assumed is not None:
            label = _("Assumed in the survey, %s") % in_unit(self, assumed)
            limits.append(Limit(label, assumed, "third"))
        return XYPlot(
            description=_("The results in rising order, beside the characteristic value."),
            x=Axis(self.inputs["unit"]),
            y=Axis(_("Share that is weaker, %"), low=0, high=100),
            points=[Points(_("Test results"), values, shares)],
            lines=lines,
            x_limits=limits,
        )
