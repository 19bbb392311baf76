from statistics import fmean

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, Values
from assessment.studies.series import SeriesField
from assessment.studies.specimens.form import COVS, ROW_FIELDS, SIZES, ResultForm, SpecimenForm
from registry.fields import LineField
from reliability.updating import ResistanceModel, calibrate_model

# The fields of each method, which are given all or none.
METHOD_FIELDS = {
    "pairs": ("pairs", "calculated_resistance", "cov_variables"),
    "further_tests": ("further_results", "earlier_cov"),
}


class PairForm(RowForm):
    calculated = Number(label=gettext_lazy("Calculated resistance"), over=0, **SIZES)
    measured = Number(label=gettext_lazy("Measured resistance"), over=0, **SIZES)


class ResistanceModelForm(SpecimenForm):
    tested = LineField(
        label=gettext_lazy("What was tested, and how"),
        help_text=gettext_lazy("Name the specimens, the way they failed, and the formula."),
        max_length=300,
    )
    method = Choice(
        label=gettext_lazy("Which method governs?"),
        help_text=gettext_lazy("Fill in its part below. If you fill in both, both are shown."),
        choices=[
            ("pairs", gettext_lazy("Test pairs, which correct a formula")),
            ("further_tests", gettext_lazy("One to three further tests of a proven formula")),
        ],
        initial="pairs",
        radio=True,
    )
    pairs = SeriesField(
        PairForm,
        label=gettext_lazy("Calculated and measured resistances"),
        help_text=gettext_lazy(
            "One specimen on each line, as in “120; 131”. First what the formula gives for its "
            "measured properties, then what it carried."
        ),
        row_label=gettext_lazy("Pair"),
        max_rows=1000,
        headings={
            "calculated": ("theoretical", "predicted", "r_t", "aprēķinātā", "teorētiskā"),
            "measured": ("experimental", "test", "r_e", "izmērītā", "eksperimentālā"),
        },
        required=False,
    )
    calculated_resistance = Number(
        label=gettext_lazy("The formula’s resistance for the real member"),
        help_text=gettext_lazy(
            "At the mean values of its properties, with no partial factor. For a resistance "
            "today, allow for its wear."
        ),
        over=0,
        required=False,
        **SIZES,
    )
    cov_variables = Number(
        label=gettext_lazy("Variation of the formula’s variables V_rt"),
        help_text=gettext_lazy(
            "A fraction, for strengths and sizes together. In a product it is about the root of "
            "the sum of their squared variations."
        ),
        required=False,
        **COVS,
    )
    further_results = SeriesField(
        ResultForm,
        label=gettext_lazy("Resistances in the further tests"),
        help_text=gettext_lazy("One to three, of members like the real one. One on each line."),
        row_label=gettext_lazy("Result"),
        max_rows=3,
        headings={"value": ("resistance", "nestspēja", "vērtība")},
        required=False,
    )
    earlier_cov = Number(
        label=gettext_lazy("Largest variation in earlier tests V_r"),
        help_text=gettext_lazy("A fraction. It must rest on many tests."),
        required=False,
        **COVS,
    )

    field_order = ["tested", "unit", *ROW_FIELDS]
    headings = {
        "relation": gettext_lazy("The element"),
        "method": gettext_lazy("Method"),
        "pairs": gettext_lazy("Test pairs"),
        "further_results": gettext_lazy("Further tests"),
    }
    asked_if = {"assumed_value": ("relation", "strength")}

    def check(self, values: Values) -> None:
        for method, names in METHOD_FIELDS.items():
            if method == values["method"] or any(values[name] for name in names):
                for name in names:
                    if not values[name]:
                        self.add_error(name, self.fields[name].error_messages["required"])
        if len(values["pairs"]) == 1:
            self.add_error("pairs", _("One pair shows no scatter. Give at least 3."))
        if not self.errors:
            self.check_against_row(values, mean_resistance(values))


def model_of(inputs: Values) -> ResistanceModel:
    return calibrate_model(
        theoretical=[pair["calculated"] for pair in inputs["pairs"]],
        measured=[pair["measured"] for pair in inputs["pairs"]],
        variable_covs=[inputs["cov_variables"]],
        resistance=inputs["calculated_resistance"],
    )


def mean_resistance(inputs: Values) -> float:
    """Of the real member, by the governing method."""
    if inputs["method"] == "pairs":
        return float(model_of(inputs).correction * inputs["calculated_resistance"])
    return fmean(row["value"] for row in inputs["further_results"])
