from statistics import fmean

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import Values
from assessment.studies.series import SeriesField
from assessment.studies.specimens.form import COVS, ROW_FIELDS, SIZES, ResultForm, SpecimenForm
from registry.fields import LineField

PRIOR_PARTS = {"prior_mean": "prior_count", "prior_std": "prior_freedom"}
PRIOR_FIELDS = [name for part in PRIOR_PARTS.items() for name in part]


class MaterialTestsForm(SpecimenForm):
    tested = LineField(
        label=gettext_lazy("What was tested, and how"),
        help_text=gettext_lazy("Name the property, the specimens and the laboratory’s report."),
        max_length=300,
    )
    results = SeriesField(
        ResultForm,
        label=gettext_lazy("Test results"),
        help_text=gettext_lazy(
            "One on each line, the low ones too. Convert them first for the specimens’ size and "
            "shape."
        ),
        row_label=gettext_lazy("Result"),
        max_rows=1000,
        headings={"value": ("strength", "resistance", "stiprība", "nestspēja", "vērtība")},
    )
    distribution = Choice(
        label=gettext_lazy("Which distribution governs?"),
        choices=[
            ("lognormal", gettext_lazy("Lognormal, as is usual for a strength")),
            ("normal", gettext_lazy("Normal")),
        ],
        initial="lognormal",
        radio=True,
    )
    method = Choice(
        label=gettext_lazy("Which method governs?"),
        choices=[
            ("predictive", gettext_lazy("Predictive (Bayesian), as in EN 1990")),
            ("classical", gettext_lazy("Classical, at 75 % confidence")),
            ("prior", gettext_lazy("Predictive, with a prior from earlier tests")),
        ],
        initial="predictive",
        radio=True,
    )
    prior_mean = Number(label=gettext_lazy("Earlier mean m′"), over=0, required=False, **SIZES)
    prior_count = Number(
        label=gettext_lazy("How many results that mean is worth, n′"),
        help_text=gettext_lazy("Few or none, unless they came from this same structure."),
        least=0,
        most=1000,
        required=False,
    )
    prior_std = Number(
        label=gettext_lazy("Earlier standard deviation s′"), over=0, required=False, **SIZES
    )
    prior_freedom = Number(
        label=gettext_lazy("Its degrees of freedom ν′"),
        help_text=gettext_lazy("The number of results behind it, less one."),
        least=0,
        most=1000,
        required=False,
    )
    known_cov = Number(
        label=gettext_lazy("Known variation V"),
        help_text=gettext_lazy(
            "A fraction: an upper estimate from many earlier tests. If empty, the results’ own is "
            "used, and at least 0.10."
        ),
        required=False,
        **COVS,
    )

    field_order = ["tested", "results", "unit", *ROW_FIELDS]
    headings = {"relation": gettext_lazy("The element"), "distribution": gettext_lazy("Method")}
    asked_if = {
        "assumed_value": ("relation", "strength"),
        **dict.fromkeys(PRIOR_FIELDS, ("method", "prior")),
    }

    def check(self, values: Values) -> None:
        self.check_against_row(values, fmean(row["value"] for row in values["results"]))
        if values["method"] != "prior":
            return
        for value, weight in PRIOR_PARTS.items():
            if values[weight] and values[value] is None:
                self.add_error(value, _("Enter a number."))
            if values[value] and values[weight] is None:
                self.add_error(weight, _("Enter a number."))
        if values["known_cov"] and values["prior_freedom"]:
            message = _("Give a known variation or an earlier standard deviation, not both.")
            self.add_error("known_cov", message)
        if not self.errors and not (values["prior_count"] or values["prior_freedom"]):
            message = _("Give an earlier mean or standard deviation, with a weight over 0.")
            self.add_error("prior_mean", message)
