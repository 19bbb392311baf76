import re
from collections import Counter
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.forms import StudyForm, Values
from assessment.studies.formulas import LimitState
from assessment.studies.kinds.reconstruction.criteria import (
    CriterionForm,
    FormulaForm,
    MasonryForm,
    ProbabilityForm,
    SettlementForm,
    after_works,
)
from assessment.studies.rows import RowsField
from assessment.studies.variables import TimelessVariableForm, VariablesField, refuse_repeats
from registry.fields import LineField

TABLES = ("settlements", "masonry", "probabilities", "formulas")
MAX_GROUP = 10  # so that the product of its limits stays within a float
SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")


def _criteria(form: type[CriterionForm], *, max_rows: int = 50, **kwargs: Any) -> RowsField:
    return RowsField(
        form, row_label=gettext_lazy("Criterion"), max_rows=max_rows, required=False, **kwargs
    )


class ReconstructionForm(StudyForm):
    works = LineField(
        label=gettext_lazy("The planned works"),
        help_text=gettext_lazy("Then add each way of failing below, as a criterion."),
        max_length=300,
        required=False,
    )
    settlements = _criteria(
        SettlementForm,
        label=gettext_lazy("Uneven settlement"),
        help_text=gettext_lazy(
            "Two parts of the building stand a distance L apart, and each settles by A / E. To "
            "find A, multiply a part’s calculated settlement in metres by the mean modulus of "
            "its soil."
        ),
        add_label=gettext_lazy("Add a settlement"),
    )
    masonry = _criteria(
        MasonryForm,
        label=gettext_lazy("Crushing of masonry"),
        help_text=gettext_lazy("A stress with no variation is taken as exact."),
        add_label=gettext_lazy("Add a wall"),
    )
    probabilities = _criteria(
        ProbabilityForm,
        label=gettext_lazy("Own criteria with a known probability"),
        add_label=gettext_lazy("Add a probability"),
    )
    formulas = _criteria(
        FormulaForm,
        label=gettext_lazy("Own criteria with a formula"),
        help_text=gettext_lazy("Resistance minus load, in the variables below."),
        add_label=gettext_lazy("Add a formula"),
        max_rows=10,
    )
    variables = VariablesField(
        TimelessVariableForm, label=gettext_lazy("Variables of the formulas"), required=False
    )
    variables_after = VariablesField(
        TimelessVariableForm,
        label=gettext_lazy("Variables after the works"),
        help_text=gettext_lazy(
            "Each takes the place of the variable with the same symbol, in every formula."
        ),
        required=False,
    )

    def check(self, values: Values) -> None:
        rows = [row for table in TABLES for row in values[table]]
        if not rows:
            self.add_error("settlements", _("Add at least one criterion of any kind."))
        refuse_repeats([row["name"] for row in rows])
        sizes = Counter(row["group"].casefold() for row in rows if row["group"])
        if max(sizes.values(), default=0) > MAX_GROUP:
            self.add_error(None, _("A group can have at most %d criteria.") % MAX_GROUP)
        for row in values["formulas"]:
            self._check_formula(values, row)
        if not self.errors:
            self._check_all_used(values)

    def _check_formula(self, values: Values, row: Values) -> None:
        for is_after in (False, True):
            formula = (after_works(row) if is_after else row)["formula"]
            variables = variables_of(values, is_after=is_after)
            try:
                if variables:
                    LimitState(formula, variables).validate()
                if not limit_state_of(formula, variables).variables:
                    raise ValidationError(_("The formula needs variables. Add them below."))
            except ValidationError as error:
                self.add_error("formulas", f"{row['name']}: {error.messages[0]}")
                return

    def _check_all_used(self, values: Values) -> None:
        """A variable that is left out, or misspelt, would seem to have counted."""
        before = [row["formula"] for row in values["formulas"]]
        after = [after_works(row)["formula"] for row in values["formulas"]]
        for table, formulas in (("variables", before + after), ("variables_after", after)):
            used = SYMBOL.findall(" ".join(formulas))
            if unused := [row["name"] for row in values[table] if row["name"] not in used]:
                self.add_error(table, _("No formula uses %s.") % ", ".join(unused))


def variables_of(values: Values, *, is_after: bool) -> list[Values]:
    rows = values["variables"] + (values["variables_after"] if is_after else [])
    return list({row["name"]: row for row in rows}.values())


def limit_state_of(formula: str, variables: list[Values]) -> LimitState:
    """With only its own variables, as the engine warns of any other."""
    used = SYMBOL.findall(formula)
    return LimitState(formula, [row for row in variables if row["name"] in used])
