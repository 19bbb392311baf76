"""The figures, plots and method of a hazard margin."""

import math
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from assessment.figures import above_limit, beside_limits
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.blocks import Block
from assessment.studies.forms import Values
from assessment.studies.kinds.hazard_margin.words import SITUATIONS
from assessment.studies.plots import Bar, BarPlot, Limit, Line, Points, XYPlot
from registry.figures import brief, decimal, significant
from reliability.hazards import LifeStatus

Result = dict[str, Any]

LONGEST_SHOWN = 1000  # years; a loss that slight may be only the rounding of the margin as designed


def years_down(years: float) -> str:
    """Never rounded up to a life that is not there."""
    if years > LONGEST_SHOWN:
        return f"> {LONGEST_SHOWN}"
    return brief(math.floor(round(10 * years, 5)) / 10)


def parts(result: Result, inputs: Values) -> Iterator[Block]:
    if result["weakest"] is not None:
        yield _figures(result, inputs)
        yield blocks.plot(_margins(result, inputs))
    yield _table(result, inputs)
    if result["unchecked_situations"]:
        yield blocks.heading(_("Design situations not checked"))
        yield blocks.bullets(str(SITUATIONS[key]) for key in result["unchecked_situations"])
    if 0 < (result["residual_life"] or 0) <= LONGEST_SHOWN:
        yield blocks.heading(_("Residual life"))
        yield blocks.plot(_decline(result, inputs))
    yield from _recurrence(result, inputs)
    yield blocks.heading(_("How it is worked out"))
    sign = "·" if inputs["ductility_form"] == "printed" else "/"
    yield blocks.bullets(
        [
            f"FS = (C − D_NS) / √((D_S {sign} K_μ)² + D_SAM²); HCLPF = FS · [F].",
            _(
                "HCLPF is the intensity that the structure bears with high confidence. In this "
                "class it stands for a chance of failure of at most %s, if C is a design value."
            )
            % f"{brief(100 * result['failure_probability'])} %",
            _(
                "The residual life assumes that each margin keeps falling at its average rate so "
                "far. Decay that speeds up makes it shorter."
            ),
        ]
    )


def factor_figure(factor: float | None, inputs: Values) -> str:
    """With the digits that show on which side of its limit it is."""
    limit = inputs["limit_factor"]
    if factor is None:
        return "–"
    return above_limit(factor, limit) if factor > limit else beside_limits(factor, [1, limit])


def _tone(item: Result, inputs: Values) -> str:
    if item["life_status"] == LifeStatus.PAST_LIMIT:
        return "red"
    life = item["residual_life"]
    return "amber" if life is not None and life < inputs["wanted_life"] else ""


def _figures(result: Result, inputs: Values) -> Block:
    weakest, unit = result["parameters"][result["weakest"]], inputs["intensity_unit"]
    years, is_known = result["residual_life"], result["is_life_known"]
    if years is None or (years > LONGEST_SHOWN and not is_known):
        life = ("–", _("No loss so far") if is_known else _("Not known"))
    else:
        life = (("" if is_known or not years else "≤ ") + years_down(years), _("years"))
    needed = brief(inputs["limit_factor"] * weakest["intensity"])
    return blocks.figures(
        (
            _("Least margin FS"),
            factor_figure(result["factor"], inputs),
            _("It must exceed %s.") % brief(inputs["limit_factor"]),
        ),
        (
            _("Intensity it can bear (HCLPF)"),
            f"{significant(result['hclpf'], 3)} {unit}",
            _("Where the margin is least. It must exceed %s.") % f"{needed}\xa0{unit}",
        ),
        (_("Residual life"), *life),
    )


def _margins(result: Result, inputs: Values) -> BarPlot:
    limit = inputs["limit_factor"]
    return BarPlot(
        description=_("Each parameter’s margin beside the limit."),
        axis=Axis(_("Margin FS"), low=0),
        bars=[
            Bar(
                f"{number}. {item['name']}",
                item["factor"],
                factor_figure(item["factor"], inputs),
                "red" if item["factor"] <= limit else "second",
            )
            for number, item in enumerate(result["parameters"], start=1)
            if item["factor"] is not None
        ],
        limits=[Limit(_("Limit, %s") % brief(limit), limit)],
    )


def _table(result: Result, inputs: Values) -> Block:
    def life(item: Result) -> str:
        if item["residual_life"] is not None:
            return years_down(item["residual_life"])
        if item["life_status"] == LifeStatus.NO_LOSS:
            return _("No loss so far")
        return _("Not known") if item["life_status"] else _("Not loaded by the hazard")

    return blocks.table(
        [_("Parameter"), "FS", "HCLPF", _("Years left")],
        [
            [
                f"{number}. {item['name']}",
                factor_figure(item["factor"], inputs),
                "–" if item["hclpf"] is None else significant(item["hclpf"], 3),
                life(item),
            ]
            for number, item in enumerate(result["parameters"], start=1)
        ],
        marks=[_tone(item, inputs) for item in result["parameters"]],
    )


def _decline(result: Result, inputs: Values) -> XYPlot:
    index, limit, wanted = result["shortest_lived"], inputs["limit_factor"], inputs["wanted_life"]
    item, design_factor = result["parameters"][index], inputs["parameters"][index]["design_factor"]
    known = ([-inputs["service_years"], 0], [design_factor, item["factor"]])
    return XYPlot(
        description=_("The margin that runs out first, from its design to its limit."),
        x=Axis(_("Years from today")),
        y=Axis(_("Margin FS")),
        points=[Points(_("As designed, and today"), *known)],
        lines=[
            Line("", *known),
            Line(item["name"], [0, item["residual_life"]], [item["factor"], limit], "second"),
        ],
        x_limits=[Limit(_("End of the wanted life"), wanted, "third")],
        y_limits=[Limit(_("Limit, %s") % brief(limit), limit)],
    )


def _recurrence(result: Result, inputs: Values) -> Iterator[Block]:
    facts = [(_("Return period, in years"), decimal(result["return_period"], 0))]
    if result["seismic_scale"] is not None:
        intensity = f"{significant(result['scaled_intensity'], 3)} {inputs['intensity_unit']}"
        facts += [
            (_("Share of the 50-year earthquake"), decimal(result["seismic_scale"])),
            (_("Intensity for the wanted life"), intensity),
        ]
    yield blocks.heading(_("The hazard for the wanted life"))
    yield blocks.facts(facts)
    if result["seismic_scale"] is not None:
        yield blocks.text(_("This is for information. The verdict uses the code’s full intensity."))
    elif inputs["hazard"] == "earthquake":
        yield blocks.text(
            _(
                "The earthquake is not scaled. The scale covers only degrees 7 to 9, lives of up "
                "to 50 years, and a chance of one in ten."
            )
        )
