"""A typed limit state: what is refused in it, and what casts doubt on its result.

The engine answers any formula, and one written the wrong way round makes a failing element look
safe. So a variable that is marked as a load or a resistance must act as one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import reliability
from assessment.studies.engine_words import refusal, translated
from assessment.studies.forms import Values
from assessment.studies.variables import distribution_of, with_preset
from registry.fields import LineField
from reliability import DesignPoint, Distribution, Problem, Result, Status

SEED = 0  # fixed, so that no one can try seeds for a better figure
SIGNS = {"resistance": 1, "load": -1}
LEAST_ALPHA = 0.01
LEAST_PLAUSIBLE_PF = 1e-15  # a β of about 8
EXCERPT = 20  # characters on each side of a mistake
# The others rest on a design point or on moments, and can be far off without knowing it.
TRUSTED_METHODS = ("auto", "monte-carlo", "latin-hypercube", "integration")
# Any other warning, a new one included, counts against the result.
HARMLESS_WARNINGS = ("Pf counts them all, but α is that of the nearest.", "Pf is from sampling.")

DOUBTS = {
    "direction": gettext_lazy(
        "At a point of failure, a load helps or a resistance does harm. Check the formula’s signs."
    ),
    "no_point": gettext_lazy(
        "No design point was found, so the formula’s direction could not be checked."
    ),
    "no_load": gettext_lazy(
        "No variable that is marked as a load and has scatter plays a part in the failure."
    ),
    "no_resistance": gettext_lazy(
        "No variable that is marked as a resistance and has scatter plays a part in the failure."
    ),
    "method": gettext_lazy("This method can be far off without knowing it. Use auto."),
    "imprecise": gettext_lazy("The calculation ended before it was precise."),
    "warning": gettext_lazy("The calculation gave a warning that must be dealt with first."),
    "implausible": gettext_lazy(
        "So low a probability usually comes from a slip in the units, or from too little scatter."
    ),
    "near_limit": gettext_lazy("The result is nearer to a limit than its sampling error."),
}


class FormulaField(LineField):
    def __init__(self, **kwargs: Any) -> None:
        attrs = {"data-wide": True, "spellcheck": "false", "autocapitalize": "none"}
        super().__init__(max_length=2000, widget=forms.TextInput(attrs), **kwargs)


@dataclass(frozen=True)
class LimitState:
    formula: str
    variables: Sequence[Values]  # rows of a `VariablesField`
    correlation: Sequence[Sequence[float]] | None = None
    years: float = 1

    def problem(self) -> Problem:
        return Problem(self.formula, self._distributions(), self.correlation)

    def validate(self) -> None:
        """Raise `ValidationError` for a mistake in the formula, or if it runs the wrong way."""
        try:
            slopes = self._slopes_at_means()
        except reliability.FormulaError as error:
            raise ValidationError(self._pointed_at(error)) from None
        except reliability.InputError as error:
            raise ValidationError(refusal(error)) from None
        if names := self._against_their_roles(slopes):
            message = _(
                "The formula runs the wrong way for %s. Write resistance minus load, so that it "
                "fails at 0 or under. Mark a load that helps as a resistance."
            )
            raise ValidationError(message % ", ".join(names))

    def doubts(self, result: Result, limits: Sequence[float], method: str = "auto") -> list[str]:
        """Keys of `DOUBTS`, for a Pf that is held to `limits`. With any, it must not pass."""
        if result.beta is None:
            return []
        return [*self._role_doubts(result.design_points), *self._pf_doubts(result, limits, method)]

    def _role_doubts(self, points: Sequence[DesignPoint]) -> Iterator[str]:
        if not points:
            yield "no_point"
            return
        if any(self._against_their_roles(point.alpha) for point in points):
            yield "direction"
        # At the point of failure, and not at the means: R / S with no “− 1” fails whatever S is.
        yield from (f"no_{role}" for role in SIGNS if not self._acts(role, points[0].alpha))

    @staticmethod
    def _pf_doubts(result: Result, limits: Sequence[float], method: str) -> Iterator[str]:
        assert result.pf is not None
        if result.pf < LEAST_PLAUSIBLE_PF:
            yield "implausible"
        if result.interval and any(result.pf <= limit < result.interval[1] for limit in limits):
            yield "near_limit"
        if method not in TRUSTED_METHODS:
            yield "method"
        elif result.status == Status.IMPRECISE:
            yield "imprecise"
        elif not all(warning.endswith(HARMLESS_WARNINGS) for warning in result.warnings):
            yield "warning"

    def _acts(self, role: str, alpha: Mapping[str, float]) -> bool:
        marked = [name for name, own in self._roles().items() if own == role]
        return any(SIGNS[role] * alpha.get(name, 0) > LEAST_ALPHA for name in marked)

    def _against_their_roles(self, slopes: Mapping[str, float]) -> list[str]:
        roles = self._roles().items()
        return [name for name, role in roles if SIGNS[role] * slopes.get(name, 0) < -1e-9]

    def _slopes_at_means(self) -> Mapping[str, float]:
        """A marked constant is given a little scatter, so that it has a slope too."""
        variables = self._distributions()
        for name in self._roles():
            mean, std = variables[name].mean, variables[name].std
            variables[name] = reliability.Normal(mean, std or 0.01 * abs(mean))
        return reliability.solve(Problem(self.formula, variables), "mean-value").alpha or {}

    def _distributions(self) -> dict[str, Distribution]:
        return {row["name"]: distribution_of(row, years=self.years) for row in self.variables}

    def _roles(self) -> dict[str, str]:
        rows = map(with_preset, self.variables)
        return {row["name"]: row["role"] for row in rows if row["role"] in SIGNS}

    def _pointed_at(self, error: reliability.FormulaError) -> str:
        at = error.position - 1
        before, after = self.formula[max(at - EXCERPT, 0) : at], self.formula[at : at + EXCERPT]
        return _("At character %(position)d, marked in “%(excerpt)s”: %(reason)s") % {
            "position": error.position,
            "excerpt": f"{before}▸{after}",
            "reason": translated(error.reason),
        }
