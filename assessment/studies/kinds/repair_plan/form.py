from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.basis import element_named
from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.rows import RowsField
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import LineField
from registry.figures import decimal

GOALS = {
    "green": gettext_lazy("The cheapest way to green"),
    "amber": gettext_lazy("The cheapest way to amber"),
    "budget": gettext_lazy("The best use of a budget"),
}


class CostForm(RowForm):
    name = LineField(label=gettext_lazy("Element type"), widget=forms.HiddenInput)
    cost = Number(label=gettext_lazy("Cost"), least=0, most=1e12, required=False)


class RepairPlanForm(StudyForm):
    beta = Number(
        label=gettext_lazy("β to reach by a repair"),
        help_text=gettext_lazy("It starts as the target for a new building of this class."),
        least=1.5,
        most=8,
    )
    costs = RowsField(
        CostForm,
        label=gettext_lazy("Costs"),
        help_text=gettext_lazy(
            "What it costs to bring every element of the type to that β. A type with no cost is "
            "not repaired. With no costs at all, you get only what each type needs."
        ),
        row_label=gettext_lazy("Element type"),
        max_rows=MAX_ELEMENTS,
        required=False,
    )
    currency = LineField(label=gettext_lazy("Currency"), initial="EUR", max_length=12)
    goal = Choice(
        label=gettext_lazy("Plan to follow"), choices=GOALS.items(), initial="green", radio=True
    )
    budget = Number(label=gettext_lazy("Budget"), over=0, most=1e12)

    asked_if = {"budget": ("goal", "budget")}

    def prepare(self) -> None:
        rows = sorted(self.basis["elements"], key=lambda row: row["beta"])
        self.initial["beta"] = self.basis["rules"]["classes"][self.basis["consequence_class"]][
            "target"
        ]
        self.initial["costs"] = [{"name": row["name"]} for row in rows]
        self.row_notes = {row["name"]: f"β {decimal(row['beta'])}" for row in rows}

    def check(self, values: Values) -> None:
        named = [element_named(row["name"], self.basis["elements"]) for row in values["costs"]]
        for row, element in zip(values["costs"], named, strict=True):
            if element is None:
                self.add_error("costs", _("The survey has no element type “%s”.") % row["name"])
            elif named.count(element) > 1:
                self.add_error("costs", _("“%s” is listed twice.") % row["name"])
        if values["goal"] == "budget" and all(row["cost"] is None for row in values["costs"]):
            self.add_error("costs", _("Give the cost of at least one type."))
