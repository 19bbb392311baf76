"""The figures, plots and method of a check against a target."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from assessment.figures import beside_limits
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.basis import Row, worn_resistance
from assessment.studies.blocks import Block
from assessment.studies.kind import Kind
from assessment.studies.kinds.target.words import percent, target_in_words
from assessment.studies.plots import Bar, BarPlot, Limit, Line, Tone, XYPlot
from registry.figures import brief, decimal, significant
from reliability import RANGES

BOUNDS = {None: "", "at_most": "≤ ", "at_least": "≥ "}


def parts(kind: Kind) -> Iterator[Block]:
    result, row = kind.result, kind.row
    levels = [kind.basis["rules"]["element_floor"], kind.limits["unfit"]]
    yield blocks.figures(
        (_("Utilisation"), percent(result["utilisation"]), _("It passes up to 100 %.")),
        (_("Target β"), decimal(result["beta"]), _period(result["years"])),
        (
            _("β in the survey"),
            BOUNDS[row["beta_bound"]] + beside_limits(row["beta"], levels),
            _period(1),
        ),
    )
    yield from _design_values(result, row)
    yield from _periods(result, row)
    if result["multipliers"]:
        yield from _multipliers(result["multipliers"])
    if result["psi_0"]:
        yield from _combination(result["psi_0"])


def _period(years: int) -> str:
    return ngettext("Over %d year", "Over %d years", years) % years


def _design_values(result: dict[str, Any], row: Row) -> Iterator[Block]:
    load, resistance = result["design_load"], result["design_resistance"]
    tone: Tone = "second" if result["meets_target"] else "red"
    yield blocks.heading(_("Design values and partial factors"))
    yield blocks.plot(
        BarPlot(
            description=_("The design load beside the design resistance."),
            axis=Axis(row["unit"], low=0),
            bars=[
                Bar(_("Design load"), load, significant(load), tone),
                Bar(_("Design resistance"), resistance, significant(resistance), "main"),
            ],
        )
    )
    lines = (
        (_("Permanent load G"), row["permanent_load"], "gamma_permanent", "design_permanent_load"),
        (_("Variable load Q"), row["variable_load"], "gamma_variable", "design_variable_load"),
        (_("Resistance today R"), worn_resistance(row), "gamma_resistance", "design_resistance"),
    )
    yield blocks.table(
        [_("What"), _("In the survey"), "γ", _("Design value")],
        [
            [name, significant(value), decimal(result[factor], 3), significant(result[design])]
            for name, value, factor, design in lines
        ],
    )
    alphas = {"load": brief(result["alpha_load"]), "resistance": brief(result["alpha_resistance"])}
    yield blocks.bullets(
        [
            _("The check is γ_G · G + γ_Q · Q ≤ R / γ_R."),
            _("G is normal, and Q is the largest Gumbel load of the reference period."),
            _("R is lognormal, and its design value is from STR annex 4, table 3.")
            if result["resistance_rule"] == "shortcut"
            else _(
                "R is lognormal, and too scattered for STR’s shortcut. Its exact fractile is used."
            ),
            _("The sensitivity factor α is %(load)s for loads and %(resistance)s for resistance.")
            % alphas,
        ]
    )


def _periods(result: dict[str, Any], row: Row) -> Iterator[Block]:
    if not result["curve"]:
        return
    yield blocks.heading(_("The target beside the survey’s β"))
    if result["years"] > 1 and row["variable_load"]:
        yield blocks.text(
            _(
                "The survey’s β takes the largest load of one year. This target covers more "
                "years, and their largest load is higher. So an element can miss a target that "
                "is lower than its β in the survey."
            )
        )
    yield blocks.plot(_curves(result))
    yield blocks.facts(
        [
            (
                _("The same target over one year, if the years are independent"),
                decimal(result["annual_beta"]),
            ),
            (
                _("The element’s β over the target’s period, by FORM and SORM"),
                _within_range(result["reached_beta"]),
            ),
        ]
    )


def _within_range(beta: float | None) -> str:
    low, high = RANGES["beta"].low, RANGES["beta"].high
    if beta is None or low <= beta <= high:
        return decimal(beta)
    return f"< {decimal(low)}" if beta < low else f"> {decimal(high)}"


def _curves(result: dict[str, Any]) -> XYPlot:
    curve = result["curve"]

    def in_percent(key: str) -> list[float]:
        return [100 * share for share in curve[key]]

    annual = _("With the load of one year, as in the survey")
    lines = [Line(annual, curve["beta"], in_percent("annual_utilisation"), "second")]
    if curve["utilisation"] != curve["annual_utilisation"]:
        label = _("With the load of the target’s period")
        lines.insert(0, Line(label, curve["beta"], in_percent("utilisation")))
    target = target_in_words(result["beta"], result["years"])
    return XYPlot(
        description=_("How the utilisation grows with the target."),
        x=Axis(_("Target β"), low=0),
        y=Axis(_("Utilisation, %")),
        lines=lines,
        x_limits=[Limit(_("The target, %s") % target, result["beta"], "third")],
        y_limits=[Limit(_("Fully used"), 100)],
    )


def _multipliers(found: dict[str, Any]) -> Iterator[Block]:
    yield blocks.heading(_("The multipliers of STR annex 1"))
    yield blocks.facts(
        [
            ("γ₁ … γ₆", " · ".join(map(significant, found["values"]))),
            (_("Their product"), significant(found["product"])),
            (_("Held between 0.7 and 1.3"), significant(found["held_product"])),
        ]
    )
    if found["needs_quality_plan"]:
        yield blocks.warning(
            _("At a product of 1.2 or more, the regulation requires a special quality plan.")
        )


def _combination(psi: dict[str, Any]) -> Iterator[Block]:
    yield blocks.heading(_("Combination factor ψ₀"))
    yield blocks.text(
        _(
            "Where this variable load accompanies another, multiply its design value by ψ₀. The "
            "check above takes it in full."
        )
    )
    yield blocks.facts(
        [
            (_("General form"), decimal(psi["general"])),
            (_("Gumbel approximation"), decimal(psi["gumbel"])),
            (_("Normal approximation"), decimal(psi["normal"])),
            (_("Basic periods in the reference period N₁"), str(psi["repetitions"])),
            (_("Variation of the period’s largest load"), decimal(psi["cov"], 3)),
        ]
    )
