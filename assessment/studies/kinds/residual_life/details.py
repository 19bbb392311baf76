"""The figures, plots and tables of a projection of wear."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.kind import Kind
from assessment.studies.kinds.residual_life.history import day_after
from assessment.studies.kinds.residual_life.verdict import WHY_THEN
from assessment.studies.plots import Band, Limit, Line, XYPlot
from assessment.studies.wear_inputs import limits_of
from assessment.studies.wear_words import index_limits, with_band
from registry.figures import brief, significant

SOURCES = {
    "since_built": gettext_lazy("Since it was built."),
    "between_surveys": gettext_lazy("Between surveys."),
    "recent": gettext_lazy("Recent, and faster than before."),
    "sudden": gettext_lazy("A sudden rise, counted as one year’s wear."),
    "before_change": gettext_lazy("From before the repair or test."),
    "beta_given": gettext_lazy("Not known: β was given."),
    "unknown": gettext_lazy("Not known: there is nothing earlier to compare with."),
}
TABLE_YEARS = (0, 10, 20)


class Details:
    def __init__(self, kind: Kind) -> None:
        self.basis, self.inputs, self.result = kind.basis, kind.inputs, kind.result
        self.limits = limits_of(self.basis)
        self.elements = sorted(self.result["elements"], key=_soonest_first)

    def parts(self) -> Iterator[blocks.Block]:
        survey = self.result["next_survey"]
        day = date_format(date.fromisoformat(survey["date"]), "SHORT_DATE_FORMAT")
        yield blocks.figures(
            (_("Turns amber"), *self._of_whole("amber")),
            (_("Turns red"), *self._of_whole("red")),
            (
                _("Next survey"),
                _("Now") if survey["is_now"] else day,
                str(WHY_THEN[survey["reason"]]),
            ),
        )
        yield from self._whole()
        yield from self._types()
        yield from self._method()

    def _whole(self) -> Iterator[blocks.Block]:
        yield blocks.heading(_("The structure as a whole"))
        if not self.result["is_complete"]:
            yield blocks.warning(
                _("Types that cannot be projected are held as surveyed, so Λ may fall faster.")
            )
        path = self.result["lambda"]
        yield self._plot("Λ", _("Reliability of the structure, Λ"), path, index_limits(self.basis))
        if 0 in path["low"]:
            yield blocks.text(_("Λ drops to 0 as soon as the β of any one type does."))
        repair, unfit = brief(self.limits.repair), brief(self.limits.unfit)
        yield blocks.facts(
            (label, ". ".join(filter(None, self._of_whole(key))))
            for label, key in (
                (_("Λ falls under the repair level, %s") % repair, "lambda_repair"),
                (_("Λ falls under the unfit level, %s") % unfit, "lambda_unfit"),
            )
        )

    def _types(self) -> Iterator[blocks.Block]:
        floor, unfit = self.limits.element_floor, self.limits.unfit
        limits = [
            Limit(_("Unfit level, %s") % brief(unfit), unfit, "amber"),
            Limit(_("Minimum, %s") % brief(floor), floor, "red"),
        ]
        projected = [item for item in self.elements if item["beta"]]
        yield blocks.heading(_("Element types"))
        yield blocks.prose_table(
            [
                _("Element type"),
                _("Wear, points a year"),
                _("Unfit: β under %s") % brief(unfit),
                _("Dangerous: β under %s") % brief(floor),
            ],
            (
                [item["name"], _rate(item), self._cell(item["unfit"]), self._cell(item["floor"])]
                for item in self.elements
            ),
        )
        first = projected[0]
        axis = _("Reliability of the most urgent type, β")
        yield self._plot(f"β: {first['name']}", axis, first["beta"], limits)
        years = [day_after(self.basis["surveyed_on"], after).year for after in TABLE_YEARS]
        yield blocks.prose_table(
            [_("Element type"), *(_("β and its band in %s") % year for year in years)],
            (
                [item["name"], *(self._beta(item["beta"], after) for after in TABLE_YEARS)]
                for item in projected
            ),
        )

    def _plot(
        self, label: str, axis: str, path: dict[str, list[float]], limits: list[Limit]
    ) -> blocks.Block:
        surveyed, today = self.basis["surveyed_on"], date.fromisoformat(self.basis["today"])
        days = [day_after(surveyed, years).toordinal() for years in self.result["years"]]
        low, best, high = ([max(v, 0) for v in path[end]] for end in ("low", "best", "high"))
        # Up to where even the top of the band is under every limit, but at least up to today.
        lowest = min(limit.value for limit in limits)
        gone = (day for day, top in zip(days, high, strict=True) if top < lowest)
        last = max(next(gone, days[-1]), day_after(self.basis["today"], 10).toordinal())
        days = [day for day in days if day <= last]
        low, best, high = (values[: len(days)] for values in (low, best, high))
        return blocks.plot(
            XYPlot(
                description=_("The projection over the years, with its band: %s") % label,
                x=Axis(_("Year"), "date"),
                y=Axis(axis, low=0),
                lines=[Line(_("Best estimate of %s") % label, days, best)],
                bands=[Band(_("Band, from 5 % to 95 %"), days, low, high)],
                y_limits=limits,
                x_limits=[Limit(_("Day of this study"), today.toordinal(), "third")],
            )
        )

    def _beta(self, path: dict[str, list[float]], years: int) -> str:
        band = {end: values[self.result["years"].index(years)] for end, values in path.items()}
        return with_band(band, self.basis)

    def _of_whole(self, key: str) -> tuple[str, str]:
        best, earliest = self._years(self.result[key])
        state = self.result[key]["best"]["state"]
        if self.result["is_complete"] or state in ("at_survey", "past"):
            return best, earliest
        if state == "beyond_horizon":
            return _("Not known"), ""
        return _("%s or sooner") % best, ""

    def _cell(self, crossing: dict[str, Any] | None) -> str:
        return "\n".join(self._years(crossing)).strip() if crossing else _("Not known")

    def _years(self, crossing: dict[str, Any]) -> tuple[str, str]:
        """The best estimate, and a note on the earliest plausible."""
        best, earliest = crossing["best"], crossing["earliest"]
        if best["state"] == "at_survey":
            return _("Already"), ""
        if best["state"] == "past":
            return str(best["year"]), _("Probably passed already")
        horizon = day_after(self.basis["surveyed_on"], self.result["horizon_years"]).year
        year = str(best["year"] or _("After %s") % horizon)
        if earliest["state"] == "ahead":
            return year, _("At the earliest: %s") % earliest["year"]
        return year, "" if earliest["year"] is None else _("Possibly passed already")

    def _method(self) -> Iterator[blocks.Block]:
        yield blocks.heading(_("Method and assumptions"))
        yield blocks.bullets(
            [
                _(
                    "Wear goes on in a straight line, at the fastest rate that leads from the year "
                    "built or an earlier survey to this one. Loads stay as they are."
                ),
                _(
                    "A repair or a test need not have removed the cause of wear, so the rate from "
                    "before it counts until later surveys cover 10 years."
                ),
                _(
                    "The band allows for the error of each survey and for a change in the rate. "
                    "The earliest plausible year has one chance in twenty of being too late."
                ),
                _("The errors of any two types have a correlation of %s.")
                % brief(self.inputs["correlation"]),
                _("The starting uncertainties are this registry’s choice, not a standard’s."),
                _(
                    "A leak, a fire, an overload or corrosion that has only just begun can make "
                    "wear far faster than this."
                ),
            ]
        )


def _rate(item: dict[str, Any]) -> str:
    lines = [] if item["rate"] is None else [significant(item["rate"], 2)]
    lines.append(str(SOURCES[item["source"]]))
    if item["is_changed"]:
        lines.append(_("Its wear fell or its resistance was changed."))
    if item["is_new"]:
        lines.append(_("It is in no earlier survey."))
    return "\n".join(lines)


def _soonest_first(item: dict[str, Any]) -> list[float]:
    """What is not known comes straight after what has fallen, where it cannot be missed."""
    if item["floor"] is None:
        return [0, math.inf]
    years = (item["floor"][estimate]["years"] for estimate in ("best", "earliest"))
    return [math.inf if value is None else value for value in years]
