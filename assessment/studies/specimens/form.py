"""The questions that tie test results to an element, and the guard against a unit slip."""

import math
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.basis import Row, has_loads, worn_resistance
from assessment.studies.fields import Choice, Number
from assessment.studies.forms import RowForm, StudyForm, Values
from registry.fields import LineField
from registry.figures import significant
from registry.tables.units import unit_key

SIZES: dict[str, Any] = {"least": 1e-9, "most": 1e12}
COVS: dict[str, Any] = {"least": 0.01, "most": 1}
ROW_FIELDS = ("relation", "assumed_value", "if_far_off")
PLAUSIBLE_RATIO = 3
# Tonnes for kilonewtons, or kgf/cm² for MPa, are beyond it. No confirmation lifts a row so far.
HIGHEST_RATIO = 6


class ResultForm(RowForm):
    value = Number(label=gettext_lazy("Result"), over=0, **SIZES)


class SpecimenForm(StudyForm):
    unit = LineField(
        label=gettext_lazy("Unit of the results"),
        help_text=gettext_lazy("Such as MPa or kN. Nothing is converted."),
        max_length=20,
    )
    relation = Choice(
        label=gettext_lazy("What do the results measure?"),
        choices=[
            ("resistance", gettext_lazy("The element’s resistance today, in its row’s unit")),
            ("strength", gettext_lazy("A strength that its resistance R₀ is proportional to")),
        ],
        radio=True,
    )
    assumed_value = Number(
        label=gettext_lazy("Strength assumed in R₀"),
        help_text=gettext_lazy(
            "The characteristic value, not the design value, in the results’ unit. If R₀ already "
            "rests on tests, give their value. R₀ must depend on this strength alone: a slab in "
            "bending gains little from stronger concrete."
        ),
        over=0,
        **SIZES,
    )
    if_far_off = Choice(
        label=gettext_lazy("If the results are over 3 times higher or lower than the survey’s"),
        choices=[
            ("stop", gettext_lazy("Stop, so that I can check the units")),
            ("use", gettext_lazy("Use them: I have checked the units")),
        ],
        initial="stop",
        radio=True,
    )

    def prepare(self) -> None:
        if self.element and has_loads(self.element):
            return
        for name in ROW_FIELDS:
            del self.fields[name]
        asked_if = {name: rule for name, rule in self.asked_if.items() if name in self.fields}
        self.asked_if = asked_if  # type: ignore[misc]

    def check_against_row(self, values: Values, mean: float) -> None:
        if "relation" not in values:
            return
        assert self.element
        unit, assumed = self.element["unit"], assumed_value(values, self.element)
        if not assumed:
            message = _("The survey has this element fully worn. Correct its wear there first.")
            self.add_error("relation", message)
            return
        is_resistance = values["relation"] == "resistance"
        if is_resistance and unit and unit_key(unit) != unit_key(values["unit"]):
            self.add_error("unit", _("The element’s resistance is in %s. Use that unit.") % unit)
            return
        if not is_resistance and (message := self._counted_before(assumed)):
            self.add_error("assumed_value", message)
            return
        words = {"mean": significant(mean), "assumed": significant(assumed)}
        if mean > HIGHEST_RATIO * assumed:
            message = _(
                "The tests give about %(mean)s, where the survey assumes %(assumed)s. So large a "
                "gain cannot be used. Check the units, or correct the survey."
            )
            self.add_error("unit", message % words)
        elif is_far_off(mean / assumed) and values["if_far_off"] == "stop":
            message = _(
                "The tests give about %(mean)s, where the survey assumes %(assumed)s. Check the "
                "units. If they are right, choose to use the results."
            )
            self.add_error("if_far_off", message % words)

    def _counted_before(self, assumed: float) -> str:
        """Scaling R₀ from a strength that it no longer assumes would count the tests twice."""
        if not (source := self.basis.get("source")):
            return ""
        if source["strength"] is None:
            message = _(
                "R₀ comes from study %d, and no longer from an assumed strength. Test the "
                "resistance itself, or first correct the survey back to its earlier R₀."
            )
            return message % source["study"]
        if math.isclose(assumed, source["strength"], rel_tol=0.001):
            return ""
        message = _(
            "R₀ already rests on study %(number)d. Give the value that it found: %(value)s."
        )
        return message % {"number": source["study"], "value": significant(source["strength"])}


def assumed_value(inputs: Values, row: Row) -> float:
    """What the survey takes for the value that was tested."""
    return inputs["assumed_value"] if inputs["relation"] == "strength" else worn_resistance(row)


def is_far_off(ratio: float) -> bool:
    return not 1 / PLAUSIBLE_RATIO <= ratio <= PLAUSIBLE_RATIO
