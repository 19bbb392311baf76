"""A random variable as a row of a study's form, and the distribution that the row describes."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import reliability
from assessment.studies.engine_words import refusal
from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, Values
from assessment.studies.presets import PRESETS
from assessment.studies.rows import RowsField
from registry.fields import LineField

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MAX_VARIABLES = 24
ROLES = {
    "resistance": gettext_lazy("Resistance: more is safer"),
    "load": gettext_lazy("Load: more is worse"),
    "other": gettext_lazy("Either way"),
}
YEARLY = "gumbel_yearly"
DISTRIBUTIONS = {
    "normal": gettext_lazy("Normal"),
    "lognormal": gettext_lazy("Lognormal"),
    "gumbel": gettext_lazy("Gumbel"),
    YEARLY: gettext_lazy("Gumbel, yearly maxima"),
    "weibull": gettext_lazy("Weibull"),
    "gamma": gettext_lazy("Gamma"),
    "uniform": gettext_lazy("Uniform"),
    "exponential": gettext_lazy("Exponential"),
    "constant": gettext_lazy("Constant"),
}
_FAMILIES: dict[str, Any] = {
    "normal": reliability.Normal,
    "lognormal": reliability.Lognormal,
    "gumbel": reliability.Gumbel,
    YEARLY: reliability.Gumbel,
    "weibull": reliability.Weibull,
    "gamma": reliability.Gamma,
    "uniform": reliability.Uniform,
    "exponential": reliability.Exponential,
}


def _open_to_preset(label: "StrOrPromise", choices: Iterable[Any]) -> Choice:
    listed = [("", gettext_lazy("As in the preset")), *choices]
    return Choice(label=label, choices=listed, initial="", required=False)


class VariableForm(RowForm):
    name = LineField(label=gettext_lazy("Symbol"), max_length=30)
    role = _open_to_preset(gettext_lazy("Acts as"), ROLES.items())
    preset = Choice(
        label=gettext_lazy("Preset"),
        choices=[(key, preset.label) for key, preset in PRESETS.items()],
        required=False,
    )
    distribution = _open_to_preset(gettext_lazy("Distribution"), DISTRIBUTIONS.items())
    mean = Number(label=gettext_lazy("Mean"), required=False)
    characteristic = Number(label=gettext_lazy("Characteristic value"), required=False)
    fractile = Number(label=gettext_lazy("Its fractile"), least=1e-6, most=0.999999, required=False)
    cov = Number(label=gettext_lazy("Variation"), least=0, most=2, required=False)
    std = Number(label=gettext_lazy("Standard deviation"), least=0, required=False)
    lower = Number(label=gettext_lazy("Lower bound"), required=False)
    upper = Number(label=gettext_lazy("Upper bound"), required=False)

    def check(self, values: Values) -> None:
        row = with_preset(values)
        if fault := _fault(row) or _role_fault(row):
            self.add_error(*fault)
            return
        try:
            reliability.Problem("1", {values["name"]: reliability.Constant(0)})
        except reliability.InputError as error:
            self.add_error("name", refusal(error))
        try:
            distribution_of(values)
        except reliability.InputError as error:
            self.add_error("distribution", refusal(error))


class TimelessVariableForm(VariableForm):
    """For a study with no reference period to scale yearly maxima to."""

    distribution = _open_to_preset(
        gettext_lazy("Distribution"), [item for item in DISTRIBUTIONS.items() if item[0] != YEARLY]
    )


class VariablesField(RowsField):
    def __init__(self, row_form: type[VariableForm], **kwargs: Any) -> None:
        kwargs.setdefault(
            "help_text",
            gettext_lazy(
                "Give a mean, or a characteristic value and its fractile, such as 0.05. Give the "
                "scatter as a variation, such as 0.15, or as a standard deviation. A preset from "
                "STR 2.05.03:2003 fills in what you leave empty. Bounds are optional. Say how "
                "each variable acts, so that the formula’s direction can be checked."
            ),
        )
        super().__init__(
            row_form,
            row_label=gettext_lazy("Variable"),
            add_label=gettext_lazy("Add a variable"),
            max_rows=MAX_VARIABLES,
            **kwargs,
        )

    def validate(self, value: list[Values]) -> None:
        super().validate(value)
        refuse_repeats([row["name"] for row in value])


def refuse_repeats(names: list[str]) -> None:
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise ValidationError(_("“%s” is given twice.") % repeated)


def with_preset(row: Values) -> Values:
    """What was typed wins."""
    if not (preset := PRESETS.get(row["preset"])):
        return row
    filled = row | {
        "role": row["role"] or preset.role or "",
        "distribution": row["distribution"] or preset.distribution,
    }
    if row["characteristic"] is not None:
        filled["fractile"] = row["fractile"] or preset.fractile
    elif row["mean"] is None:
        filled["mean"] = preset.mean
    if row["cov"] is None and row["std"] is None:
        filled |= {"cov": preset.cov, "std": preset.std}
    return filled


def distribution_of(row: Values, *, years: float = 1) -> reliability.Distribution:
    """Yearly maxima become the largest of `years` independent ones."""
    row = with_preset(row)
    if _is_between_bounds(row):
        return reliability.Uniform.between(row["lower"], row["upper"])
    family = _FAMILIES.get(row["distribution"])
    if family is None:
        parent: reliability.Distribution = reliability.Constant(row["mean"])
    elif row["mean"] is None:
        parent = family.from_fractile(row["characteristic"], row["fractile"], cov=row["cov"])
    else:
        std = abs(row["mean"]) * row["cov"] if row["std"] is None else row["std"]
        parent = family(row["mean"], std)
    if row["distribution"] == YEARLY:
        scale = parent.std * math.sqrt(6) / math.pi
        parent = reliability.Gumbel(parent.mean + scale * math.log(years), parent.std)
    if row["lower"] is None and row["upper"] is None:
        return parent
    return reliability.Truncated(parent, lower=row["lower"], upper=row["upper"])


def _given(row: Values) -> set[str]:
    numbers = ("mean", "characteristic", "fractile", "cov", "std", "lower", "upper")
    return {name for name in numbers if row[name] is not None}


def _is_between_bounds(row: Values) -> bool:
    return row["distribution"] == "uniform" and _given(row) == {"lower", "upper"}


def _role_fault(row: Values) -> tuple[str, str] | None:
    if not row["role"]:  # its sign in the formula would go unchecked
        return "role", _("Choose how this variable acts.")
    if row["distribution"] == YEARLY and row["role"] != "load":  # it would get safer with time
        return "distribution", _("Yearly maxima are only for a load.")
    return None


def _fault(row: Values) -> tuple[str, str] | None:
    """The field and the message, if these numbers do not describe one distribution."""
    given = _given(row)
    if not row["distribution"]:
        return "distribution", _("Choose a distribution or a preset.")
    if {"lower", "upper"} <= given and row["lower"] >= row["upper"]:
        return "upper", _("Must be more than the lower bound.")
    if _is_between_bounds(row):
        return None
    if row["distribution"] == "constant":
        return None if given == {"mean"} else ("mean", _("A constant has a mean and nothing else."))
    if len(given & {"mean", "characteristic"}) != 1:
        return "mean", _("Give either a mean or a characteristic value.")
    if len(given & {"cov", "std"}) != 1:
        return "cov", _("Give either a variation or a standard deviation.")
    if "characteristic" in given and not {"fractile", "cov"} <= given:
        return "characteristic", _("This needs its fractile and a variation. Or give the mean.")
    if {"mean", "fractile"} <= given:
        return "fractile", _("A fractile goes with a characteristic value, not with a mean.")
    if "cov" in given and row["mean"] == 0:
        return "cov", _("With a mean of 0, give a standard deviation instead.")
    return None
