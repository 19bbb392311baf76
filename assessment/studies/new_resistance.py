"""A resistance found by tests: the values that it gives an element's row, and their verdict."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from django.utils.translation import gettext as _

from assessment.figures import beside_limits
from assessment.models import Outcome
from assessment.studies.basis import element_named
from assessment.studies.effects import proposed_rows
from assessment.studies.kind import Kind, Proposal
from registry.figures import brief
from reliability import RANGES

DIGITS = 4


def proposal_of(kind: Kind, *, scale: float, cov: float = 0) -> Proposal:
    """R₀ scaled, and V_R raised to `cov` if that is more. Empty if a row cannot hold them."""
    row = kind.row
    values = {
        "resistance": _rounded(scale * row["resistance"], ROUND_FLOOR),
        "cov_resistance": max(row["cov_resistance"], _rounded(cov, ROUND_CEILING)),
    }
    fits = all(RANGES[name].holds(value) for name, value in values.items())
    return {row["name"]: values} if fits else {}


def beta_with(kind: Kind, proposal: Proposal) -> float:
    row = element_named(kind.row["name"], proposed_rows(proposal, kind.basis))
    assert row
    return float(row["beta"])


def outcome_at(kind: Kind, beta: float, *, in_doubt: bool) -> Outcome:
    if beta < kind.limits["unfit"]:
        return Outcome.FAILS
    is_sound = beta >= kind.limits["repair"] and not (in_doubt or kind.is_unfit)
    return Outcome.PASSES if is_sound else Outcome.CAUTION


def beta_text(kind: Kind, beta: float) -> str:
    bound = {RANGES["beta"].low: "≤ ", RANGES["beta"].high: "≥ "}
    held = min(max(beta, RANGES["beta"].low), RANGES["beta"].high)
    limits = [kind.basis["rules"]["element_floor"], kind.limits["unfit"], kind.limits["repair"]]
    return bound.get(held, "") + beside_limits(held, limits)


def change_in_beta(kind: Kind) -> list[str]:
    """Of a study with a proposal."""
    (change,) = kind.study.effect["elements"]
    words = {side: beta_text(kind, change[f"beta_{side}"]) for side in ("before", "after")}
    return [
        _("The element’s β would go from %(before)s to %(after)s.") % words,
        standing_at(kind, change["beta_after"]),
        *(kind.unfit_warning if change["beta_after"] >= kind.limits["unfit"] else []),
    ]


def standing_at(kind: Kind, beta: float) -> str:
    floor, limits = kind.basis["rules"]["element_floor"], kind.limits
    if beta < floor:
        return _("That is under %s, the least allowed for any element.") % brief(floor)
    if beta < limits["unfit"]:
        return _("That is under the unfit level of %s.") % brief(limits["unfit"])
    if beta < limits["repair"]:
        return _("That is not unfit, but is under the repair level of %s.") % brief(
            limits["repair"]
        )
    return _("That meets the repair level of %s.") % brief(limits["repair"])


def _rounded(value: float, rounding: str) -> float:
    # Twelve digits first, or a float's noise would round 0.15 up to 0.1501.
    return float(Context(prec=DIGITS, rounding=rounding).create_decimal(f"{value:.12g}"))
