from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import StudyForm, Values
from registry.fields import LineField

MOST_YEARS = 500


class ProofLoadForm(StudyForm):
    survived = Choice(
        label=gettext_lazy("What did the element survive?"),
        help_text=gettext_lazy("Do not count a test or years for which R₀ was already raised."),
        choices=[
            ("proof_load", gettext_lazy("A load test, in the state that the survey found")),
            ("service", gettext_lazy("Years of service, up to the survey")),
        ],
        initial="proof_load",
        radio=True,
    )
    load = Number(
        label=gettext_lazy("Proof load"),
        help_text=gettext_lazy("The largest effect that it carried, of the same kind as G and Q."),
        unit=gettext_lazy("row’s unit"),
        over=0,
        least=1e-9,
    )
    permanent_load = Choice(
        label=gettext_lazy("Does that figure include the permanent load?"),
        help_text=gettext_lazy("If you added G to the test load yourself, take it off and say no."),
        choices=[
            ("on_top", gettext_lazy("No: it came on top of all of G, which is still there")),
            ("included", gettext_lazy("Yes: it is the whole effect, and all of it was measured")),
        ],
        radio=True,
    )
    coverage = Choice(
        label=gettext_lazy("Which elements of this type were loaded?"),
        help_text=gettext_lazy("A test proves only the element that carried the load."),
        choices=[
            ("all", gettext_lazy("Every one, or the one that is clearly the weakest")),
            ("some", gettext_lazy("Only some of them")),
        ],
        radio=True,
    )
    years = Number(
        label=gettext_lazy("Years of service"),
        help_text=gettext_lazy("Count only the years with all of today’s permanent load."),
        least=1,
        most=MOST_YEARS,
        whole=True,
    )
    past_load_percent = Number(
        label=gettext_lazy("Variable load in those years, as a share of Q"),
        help_text=gettext_lazy(
            "Real loads are often well under the code’s. Give 100 only if the element really had "
            "the use that Q stands for."
        ),
        unit="%",
        least=0,
        most=100,
    )
    wear_years = Number(
        label=gettext_lazy("Years over which the wear grew"),
        help_text=gettext_lazy("If empty, all the years of service. Give 0 for recent damage."),
        least=0,
        most=MOST_YEARS,
        required=False,
    )
    harmed = Choice(
        label=gettext_lazy("Did the load leave cracks, lasting deflection or other harm?"),
        choices=[("no", gettext_lazy("No")), ("yes", gettext_lazy("Yes"))],
        radio=True,
    )
    evidence = LineField(
        label=gettext_lazy("How this is known"),
        help_text=gettext_lazy("Name the test report, or the records of use."),
        max_length=300,
    )

    asked_if = {
        **dict.fromkeys(("load", "permanent_load", "coverage"), ("survived", "proof_load")),
        **dict.fromkeys(("years", "past_load_percent", "wear_years"), ("survived", "service")),
    }

    def check(self, values: Values) -> None:
        if values["harmed"] == "yes":
            message = _("A load that did harm proves nothing. Record the damage in a new survey.")
            self.add_error("harmed", message)
        if not (built := self.basis["year_built"]):
            return
        age = max(date.fromisoformat(self.basis["surveyed_on"]).year - built, 0)
        for name in ("years", "wear_years"):
            if (values.get(name) or 0) > age:
                message = _("Must be at most %d, the building’s age at the survey.")
                self.add_error(name, message % age)
