"""Levels 2 and 3: K_FI·(γ_G·G + γ_Q·Q) ≤ R / γ_R (SAMCO 4.2.1)."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.figures import above_limit
from assessment.models import Outcome
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.basis import worn_resistance
from assessment.studies.fields import Choice, Number
from assessment.studies.forms import StudyForm, Values
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.plots import Bar, BarPlot, Tone
from registry.fields import LineField
from registry.figures import brief, significant
from reliability.partial_factors import CLASS_FACTORS, check_partial_factors

PLAUSIBLE_RATIO = 3  # of a measured value to the survey's; tonnes for kilonewtons are beyond it
MEASURED = ("measured_resistance", "measured_permanent_load")


class PartialFactorForm(StudyForm):
    gamma_permanent = Number(
        label=gettext_lazy("Factor on permanent load γ_G"), initial=1.35, least=1, most=3
    )
    gamma_variable = Number(
        label=gettext_lazy("Factor on variable load γ_Q"), initial=1.5, least=1, most=3
    )
    gamma_resistance = Number(
        label=gettext_lazy("Factor on resistance γ_R"),
        help_text=gettext_lazy(
            "From the material’s code: for instance 1.5 where concrete governs, 1.15 where "
            "reinforcement does, and 1.0 for a steel section."
        ),
        least=1,
        most=5,
    )
    properties = Choice(
        label=gettext_lazy("Where do the element’s properties come from?"),
        choices=[
            ("documents", gettext_lazy("Documents, as in the survey (level 2)")),
            ("measured", gettext_lazy("Measurements (level 3)")),
        ],
        initial="documents",
        radio=True,
    )
    measured_resistance = Number(
        label=gettext_lazy("Measured resistance"),
        help_text=gettext_lazy("The characteristic value today, with the wear taken off."),
        unit=gettext_lazy("row’s unit"),
        over=0,
        required=False,
    )
    measured_permanent_load = Number(
        label=gettext_lazy("Measured permanent load"),
        unit=gettext_lazy("row’s unit"),
        over=0,
        required=False,
    )
    evidence = LineField(label=gettext_lazy("How they were measured"), max_length=300)

    asked_if = dict.fromkeys((*MEASURED, "evidence"), ("properties", "measured"))

    def check(self, values: Values) -> None:
        assert self.element
        resistance, load = (values.get(name) for name in MEASURED)
        if values["properties"] == "measured" and not (resistance or load):
            self.add_error("measured_resistance", _("Give at least one measured value."))
        advice = _("That is far from the survey’s %s. Check the unit, or correct the survey.")
        if resistance and resistance > PLAUSIBLE_RATIO * self.element["resistance"]:
            self.add_error("measured_resistance", advice % brief(self.element["resistance"]))
        if load and load * PLAUSIBLE_RATIO < self.element["permanent_load"]:
            self.add_error(
                "measured_permanent_load", advice % brief(self.element["permanent_load"])
            )


class PartialFactors(Kind):
    title = gettext_lazy("Partial-factor check")
    summary = gettext_lazy(
        "The code’s check of factored load against factored resistance, on documents or on "
        "measured properties."
    )
    group = Group.HOW_BAD
    subject = Subject.LOADED_ELEMENT
    form = PartialFactorForm
    level = 2

    def level_reached(self) -> int:
        return 3 if self.inputs["properties"] == "measured" else 2

    def calculate(self) -> Answer:
        row, inputs = self.row, self.inputs
        used = {
            "permanent_load": inputs.get("measured_permanent_load") or row["permanent_load"],
            "variable_load": row["variable_load"],
            "resistance": inputs.get("measured_resistance") or worn_resistance(row),
            "class_factor": CLASS_FACTORS[self.basis["consequence_class"]],
        }
        factors = {name: value for name, value in inputs.items() if name.startswith("gamma_")}
        check = check_partial_factors(**used, **factors)
        outcome = Outcome.PASSES if check.passes else Outcome.FAILS
        if check.passes and self.is_unfit:
            outcome = Outcome.CAUTION
        return Answer(outcome, used | vars(check))

    def verdict(self) -> list[str]:
        if self.result["utilisation"] is None:
            return [_("The element has no resistance left.")]
        words = {"percent": self._percent}
        if self.study.outcome == Outcome.FAILS:
            return [_("The factored load is %(percent)s of what the element may carry.") % words]
        return [
            _("The factored load is within what the element may carry, at %(percent)s.") % words,
            *self.unfit_warning,
        ]

    def blocks(self) -> Iterator[blocks.Block]:
        result, unit = self.result, self.row["unit"]
        load, resistance = (
            significant(result[key]) for key in ("design_load", "design_resistance")
        )
        yield blocks.figures(
            (_("Utilisation"), self._percent, _("It passes up to 100 %.")),
            (_("Design load"), load, unit),
            (_("Design resistance"), resistance, unit),
        )
        tone: Tone = "red" if self.study.outcome == Outcome.FAILS else "second"
        yield blocks.plot(
            BarPlot(
                description=_("The design load beside the design resistance."),
                axis=Axis(unit, low=0),
                bars=[
                    Bar(_("Design load"), result["design_load"], load, tone),
                    Bar(_("Design resistance"), result["design_resistance"], resistance, "main"),
                ],
            )
        )
        yield blocks.text(
            _("The check is K_FI · (γ_G · G + γ_Q · Q) ≤ R / γ_R, with these values.")
        )
        yield blocks.facts(
            [
                (_("Permanent load G"), brief(result["permanent_load"])),
                (_("Variable load Q"), brief(result["variable_load"])),
                (_("Resistance today R"), brief(result["resistance"])),
                (_("Factor for the consequence class K_FI"), brief(result["class_factor"])),
            ]
        )

    @property
    def _percent(self) -> str:
        share = self.result["utilisation"]
        return "–" if share is None else f"{above_limit(100 * share, 100, places=0)} %"
