"""What was measured, its threshold, and the dated readings."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.fields import Choice, Day, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from assessment.studies.series import SeriesField
from registry.fields import LineField

MAX_READINGS = 2000
QUANTITIES = {
    "crack_width": gettext_lazy("Crack width"),
    "deflection": gettext_lazy("Deflection"),
    "tilt": gettext_lazy("Tilt"),
    "other": gettext_lazy("Something else"),
}
# A file may hold several quantities, so none of them is taken by its heading alone.
HEADINGS = {
    "date": ["measured on", "reading date", "timestamp", "datums", "mērījuma datums"],
    "value": ["reading", "measurement", "mērījums", "rādījums", "vērtība"],
}


class ReadingForm(RowForm):
    date = Day(label=gettext_lazy("Date"))
    value = Number(label=gettext_lazy("Value"))


class ReadingsForm(StudyForm):
    quantity = Choice(
        label=gettext_lazy("What was measured?"), choices=QUANTITIES.items(), radio=True
    )
    quantity_name = LineField(
        label=gettext_lazy("Name of the quantity"),
        help_text=gettext_lazy(
            "A larger value must be worse. For a thickness or a bearing length, give the loss."
        ),
        max_length=40,
    )
    place = LineField(
        label=gettext_lazy("Where it was measured"),
        help_text=gettext_lazy("One point or gauge. Make a study for each."),
        max_length=200,
    )
    unit = LineField(
        label=gettext_lazy("Unit"),
        help_text=gettext_lazy("Of the threshold and the readings alike, such as mm or mm/m."),
        max_length=12,
    )
    threshold = Number(
        label=gettext_lazy("Threshold"),
        help_text=gettext_lazy(
            "The size at which to act, in either direction. Take it from the design code or from "
            "an engineer."
        ),
        over=0,
    )
    readings = SeriesField(
        ReadingForm,
        label=gettext_lazy("Readings"),
        help_text=gettext_lazy(
            "A date and a value on each line, as in “2025-04-30; 0.25”. Give the whole value, "
            "not the change since the reading before."
        ),
        row_label=gettext_lazy("Reading"),
        max_rows=MAX_READINGS,
        headings=HEADINGS,
    )

    asked_if = {"quantity_name": ("quantity", "other")}

    def check(self, values: Values) -> None:
        latest = max(reading["date"] for reading in values["readings"])
        if latest > self.basis["today"]:
            message = _("A reading is dated %s, which is in the future. Correct the date.")
            self.add_error("readings", message % date_format(date.fromisoformat(latest)))
