from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import reliability
from assessment.studies.basis import Row, has_loads, worn_resistance
from assessment.studies.engine_words import refusal
from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.formulas import FormulaField, LimitState
from assessment.studies.rows import RowsField
from assessment.studies.variables import YEARLY, VariableForm, VariablesField, refuse_repeats
from registry.fields import LineField

METHODS = {
    "auto": gettext_lazy("Auto: several methods check each other"),
    "form": "FORM",
    "sorm": gettext_lazy("SORM, Breitung’s"),
    "sorm-hohenbichler": gettext_lazy("SORM, Hohenbichler’s"),
    "sorm-tvedt": gettext_lazy("SORM, Tvedt’s"),
    "monte-carlo": gettext_lazy("Monte Carlo"),
    "latin-hypercube": gettext_lazy("Latin hypercube"),
    "importance-sampling": gettext_lazy("Importance sampling"),
    "subset": gettext_lazy("Subset simulation"),
    "integration": gettext_lazy("Numerical integration"),
    "mean-value": gettext_lazy("Linearisation at the means"),
    "rosenblueth": gettext_lazy("Rosenblueth’s point estimates"),
    "secant": gettext_lazy("Secant method of STR"),
}


class CorrelationForm(RowForm):
    first = LineField(label=gettext_lazy("First symbol"), max_length=30)
    second = LineField(label=gettext_lazy("Second symbol"), max_length=30)
    rho = Number(label=gettext_lazy("Correlation ρ"), least=-1, most=1)

    def check(self, values: Values) -> None:
        if values["first"] == values["second"]:
            self.add_error("second", _("Name two different variables."))


class LimitStateForm(StudyForm):
    description = LineField(
        label=gettext_lazy("The way of failing, and where the values come from"),
        max_length=300,
        required=False,
    )
    formula = FormulaField(
        label=gettext_lazy("Safety margin g"),
        help_text=gettext_lazy(
            "Resistance minus load, such as R - G - Q. It fails at 0 or under. Use + - * / **, "
            "brackets, pi, sqrt, exp, log, sin, cos, tan, abs, min and max, and a decimal point."
        ),
    )
    reference_period = Number(
        label=gettext_lazy("Reference period"),
        help_text=gettext_lazy(
            "Each load must be the largest in this time. Only “Gumbel, yearly maxima” is scaled "
            "to it for you."
        ),
        unit=gettext_lazy("years"),
        least=1,
        most=1000,
    )
    variables = VariablesField(VariableForm, label=gettext_lazy("Variables"))
    correlations = RowsField(
        CorrelationForm,
        label=gettext_lazy("Correlations"),
        help_text=gettext_lazy("Pairs that are not listed are independent."),
        row_label=gettext_lazy("Pair"),
        add_label=gettext_lazy("Add a pair"),
        max_rows=50,
        required=False,
    )
    method = Choice(
        label=gettext_lazy("Method"),
        help_text=gettext_lazy(
            "Only auto, Monte Carlo, Latin hypercube and integration can give a pass, or a β for "
            "the survey. The others are for comparison."
        ),
        choices=METHODS.items(),
        initial="auto",
    )
    time_limit = Number(label=gettext_lazy("Time limit"), unit="s", least=1, most=10, initial=10)

    def prepare(self) -> None:
        if self.element and has_loads(self.element):
            model = survey_model(self.element)
            self.initial.update(
                formula=model.formula, reference_period=model.years, variables=model.variables
            )

    def check(self, values: Values) -> None:
        try:
            limit_state = limit_state_of(values)
        except ValidationError as error:
            self.add_error("correlations", error)
            return
        try:
            limit_state.validate()
        except ValidationError as error:
            self.add_error("formula", error)
            return
        try:
            problem = limit_state.problem()
        except reliability.InputError as error:
            self.add_error("correlations", refusal(error))
            return
        try:
            # A method refuses a problem that is too large for it before it does any work.
            reliability.solve(problem, values["method"], max_evaluations=1)
        except reliability.InputError as error:
            self.add_error("method", refusal(error))


def limit_state_of(values: Values) -> LimitState:
    """Raises `ValidationError` for a pair that does not fit the variables."""
    names = [row["name"] for row in values["variables"]]
    pairs = [(sorted([row["first"], row["second"]]), row["rho"]) for row in values["correlations"]]
    refuse_repeats([", ".join(pair) for pair, _rho in pairs])
    matrix = [[float(first == second) for first in names] for second in names]
    for pair, rho in pairs:
        if unknown := [name for name in pair if name not in names]:
            raise ValidationError(_("“%s” is not one of the variables.") % unknown[0])
        first, second = map(names.index, pair)
        matrix[first][second] = matrix[second][first] = rho
    return LimitState(values["formula"], values["variables"], matrix, values["reference_period"])


def survey_model(row: Row) -> LimitState:
    """The model of the survey's own FORM check. A load of 0 is left out."""
    resistance: Values = {"distribution": "constant", "mean": 0}
    if worn := float(f"{worn_resistance(row):.12g}"):
        resistance = {
            "distribution": "lognormal",
            "characteristic": worn,
            "fractile": 0.05,
            "cov": row["cov_resistance"],
        }
    variables = [{"name": "R", "role": "resistance", **resistance}]
    if load := row["permanent_load"]:
        permanent = {"distribution": "normal", "mean": load, "cov": row["cov_permanent"]}
        variables.append({"name": "G", "role": "load", **permanent})
    if load := row["variable_load"]:
        yearly = {"distribution": YEARLY, "characteristic": load, "fractile": 0.98}
        variables.append({"name": "Q", "role": "load", **yearly, "cov": row["cov_variable"]})
    blank = dict.fromkeys(VariableForm.base_fields)
    formula = " - ".join(variable["name"] for variable in variables)
    return LimitState(formula, [blank | variable for variable in variables])
