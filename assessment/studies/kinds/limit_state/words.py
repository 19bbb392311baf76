"""The result of an own limit state, in sentences and figures."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.figures import beside_limits, probability
from assessment.models import Outcome
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.basis import Basis
from assessment.studies.engine_words import translated
from assessment.studies.formulas import DOUBTS
from assessment.studies.kind import Kind
from assessment.studies.kinds.limit_state.form import METHODS
from assessment.studies.plots import Bar, BarPlot
from assessment.studies.variables import DISTRIBUTIONS
from registry.figures import brief, decimal, significant

WITHOUT_BETA = {
    "always_fails": gettext_lazy(
        "As it is written, the limit state fails whatever values its variables take."
    ),
    "cannot_fail": gettext_lazy(
        "As it is written, the limit state can never fail. Any real structure can, so check the "
        "formula and the bounds."
    ),
    "bounded": gettext_lazy(
        "There is no β, only a range for the probability of failure: from %(low)s to %(high)s."
    ),
    "undefined": gettext_lazy(
        "There is no β, because the formula has no value for some likely values of its variables."
    ),
    "not_converged": gettext_lazy("There is no β, because the method did not reach an answer."),
}


def verdict(kind: Kind) -> list[str]:
    result = kind.result
    if result["beta"] is None:
        low, high = map(_chance, result["interval"] or (0, 1))
        sentences = [WITHOUT_BETA[result["status"]] % {"low": low, "high": high}]
        if result["status"] == "bounded" and kind.study.outcome == Outcome.FAILS:
            sentences.append(_("All of that range is worse than the unfit level."))
        return sentences
    sentences = [
        f"{_judgement(kind)} {_period(kind)}",
        *(str(DOUBTS[code]) for code in result["doubts"]),
    ]
    if kind.element and not kind.study.proposal:
        sentences.append(_("So this β cannot be carried into the survey."))
    return sentences + gain_from_method(kind)


def gain_from_method(kind: Kind) -> list[str]:
    if not (kind.result["repeats_survey"] and kind.result["beta"] > kind.row["beta"]):
        return []
    return [
        _(
            "The values are the survey’s own. The gain in β comes from the method alone, and not "
            "from any new knowledge of the element."
        )
    ]


def levels_of(basis: Basis, limits: dict[str, float | None]) -> list[float]:
    """Each β at which the outcome or a light changes."""
    return [basis["rules"]["element_floor"], *filter(None, limits.values())]


def result_blocks(kind: Kind) -> Iterator[blocks.Block]:
    result = kind.result
    if result["beta"] is not None:
        yield _figures(kind)
    yield from (blocks.warning(translated(warning)) for warning in result["warnings"])
    if kind.study.proposal:
        yield blocks.warning(
            _(
                "Carry this β into the survey only if the formula covers the element’s weakest way "
                "of failing. It takes the place of the row’s loads, resistance and wear."
            )
        )
    if ranked := [row for row in result["variables"] if row["alpha"] is not None]:
        yield blocks.heading(_("What matters most"))
        yield blocks.text(
            _(
                "The longer its bar, the more a variable’s scatter lowers β. α is positive for a "
                "resistance and negative for a load."
            )
        )
        yield _alpha_plot(sorted(ranked, key=lambda row: -abs(row["alpha"])))
    yield blocks.heading(_("The variables as used"))
    yield _variable_table(result["variables"])
    yield blocks.text(
        _(
            "Presets, bounds and the reference period are included. The design point is the most "
            "likely set of values at which g is 0."
        )
    )
    yield blocks.heading(_("Method"))
    yield blocks.facts(_method_facts(result))
    if result["beta"] is not None:
        yield blocks.bullets(_assumptions())


def _chance(value: float) -> str:
    return probability(value) if value else "0"


def _beta(kind: Kind, beta: float) -> str:
    return beside_limits(beta, levels_of(kind.basis, kind.result["limits"]))


def _period(kind: Kind) -> str:
    return _("Reference period in years: %s.") % brief(kind.inputs["reference_period"])


def _judgement(kind: Kind) -> str:
    beta, limits = kind.result["beta"], kind.result["limits"]
    if beta < limits["unfit"]:
        message = _("β is %(beta)s, under the unfit level of %(unfit)s.")
    elif kind.result["doubts"]:
        message = _("β comes out as %(beta)s, but it cannot be relied on.")
    elif limits["target"] is None:
        message = _("β is %(beta)s. The building has no consequence class to judge it by.")
    elif beta < limits["target"]:
        message = _("β is %(beta)s: not unfit, but under the target of %(target)s.")
    else:
        message = _("β is %(beta)s, which meets the target of %(target)s.")
    levels = {name: brief(level) for name, level in limits.items() if level is not None}
    return message % (levels | {"beta": _beta(kind, beta)})


def _figures(kind: Kind) -> blocks.Block:
    result = kind.result
    error = ""
    if result["interval"]:
        low, high = map(_chance, result["interval"])
        error = _("95 %% sampling interval: %(low)s to %(high)s.") % {"low": low, "high": high}
    # A β of 40 or so has a probability too small for a float.
    pf = probability(result["pf"]) if result["pf"] else f"< {probability(1e-300, 1)}"
    figures = [
        (_("Reliability index β"), _beta(kind, result["beta"]), _period(kind)),
        (_("Probability of failure"), pf, error),
    ]
    if kind.element:
        filed = _beta(kind, kind.row["beta"])
        figures.append((_("β in the survey"), filed, _("The light goes by this one.")))
    return blocks.figures(*figures)


def _alpha_plot(rows: list[dict[str, Any]]) -> blocks.Block:
    return blocks.plot(
        BarPlot(
            description=_("The sensitivity α of each variable, the largest first."),
            axis=Axis(_("Sensitivity |α|"), low=0, high=1),
            bars=[
                Bar(name, abs(alpha), decimal(alpha), "main" if alpha > 0 else "second")
                for name, alpha in ((row["name"], row["alpha"]) for row in rows)
            ],
        )
    )


def _variable_table(rows: list[dict[str, Any]]) -> blocks.Block:
    def number(value: float | None) -> str:
        return "–" if value is None else significant(value)

    return blocks.table(
        [_("Symbol"), _("Distribution"), _("Mean"), _("Standard deviation"), _("Design point")],
        (
            [
                row["name"],
                str(DISTRIBUTIONS[row["distribution"].removesuffix("_yearly")]),
                *(number(row[key]) for key in ("mean", "std", "design_value")),
            ]
            for row in rows
        ),
        text_columns=(0, 1),
    )


def _method_facts(result: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield _("Method used"), str(METHODS[result["method"]])
    yield _("Evaluations of g"), str(result["evaluations"])
    yield _("Random seed"), str(result["seed"])
    for converted in result["converted"]:
        label = _("β for 1 year") if converted["years"] == 1 else _("β for 50 years")
        yield label, _("%s, for information only") % decimal(converted["beta"])


def _assumptions() -> list[str]:
    return [
        _(
            "β is judged and carried as it stands. Converting it to another period takes the "
            "years as independent, which overstates the β of a shorter one."
        ),
        _(
            "The levels are those of the registry’s rating policy, whatever the period. For one "
            "year, EN 1990 asks more of a new structure: 4.2, 4.7 or 5.2 by class."
        ),
        _(
            "The formula is taken as exact, unless one of the variables is a model factor. Gross "
            "errors, further wear and other ways of failing are not counted."
        ),
    ]
