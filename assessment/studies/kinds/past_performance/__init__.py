"""Acceptance on satisfactory past performance (SAMCO 4.4, after ISO 13822)."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.reasons import Reason, in_words
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.past_performance.form import CONDITIONS, PastPerformanceForm
from assessment.studies.plots import Bar, BarPlot, Tone
from registry.country import country
from registry.lights import Light

OPEN_QUESTIONS = ("study_needed", "check_flagged")  # reasons that leave a light green
# The sources say only “long” and “careful”. Beyond these, a person should look at a pass again.
LEAST_AGE = 20

AIMS = {"safety": gettext_lazy("Safety"), "serviceability": gettext_lazy("Serviceability")}
STATES = {
    "met": gettext_lazy("Met"),
    "not_met": gettext_lazy("Not met"),
    "unknown": gettext_lazy("Not known"),
}
TONES: dict[str, Tone] = {"met": "main", "not_met": "red", "unknown": "third"}
ANSWERS = {"met": "yes", "not_met": "no", "unknown": "unknown"}
AGREEMENT = {
    "agrees": gettext_lazy("Yes"),
    "contradicts": gettext_lazy("No"),
    "unconfirmed": gettext_lazy("Not known"),
}
SHORTFALLS = {
    ("safety", "not_met"): gettext_lazy(
        "A condition for safety is not met, so it needs a calculation or a test."
    ),
    ("safety", "unknown"): gettext_lazy(
        "A condition for safety is not known. Find it out, or make a calculation."
    ),
    ("serviceability", "not_met"): gettext_lazy("A condition for serviceability is not met."),
    ("serviceability", "unknown"): gettext_lazy("A condition for serviceability is not known."),
}
CAUTIONS = {
    "young": gettext_lazy(
        "The building is less than %(age)d years old, so it may not have met extreme loads yet."
    ),
    "old_survey": gettext_lazy("The latest survey is more than %(survey)d years old."),
}


class PastPerformance(Kind):
    title = gettext_lazy("Past performance")
    summary = gettext_lazy(
        "A checklist for accepting a structure without calculation, because it has served well "
        "for a long time."
    )
    group = Group.HOW_BAD
    subject = Subject.BUILDING
    form = PastPerformanceForm

    def calculate(self) -> Answer:
        result: dict[str, Any] = {aim: self._tally(names) for aim, names in CONDITIONS.items()}
        result["cautions"] = cautions = self._cautions()
        result["record"] = record = self._record(cautions)
        safety, serviceability = (result[aim]["state"] for aim in CONDITIONS)
        if record == "contradicts" or safety == "not_met":
            outcome = Outcome.FAILS
        elif safety == "unknown" and serviceability != "not_met":
            outcome = Outcome.NO_ANSWER
        elif (safety, serviceability, record) == ("met", "met", "agrees") and not cautions:
            outcome = Outcome.PASSES
        else:
            outcome = Outcome.CAUTION
        return Answer(outcome, result)

    def verdict(self) -> list[str]:
        states = [(aim, self.result[aim]["state"]) for aim in AIMS]
        years = {"age": LEAST_AGE, "survey": country().survey_interval}
        has_warnings = self._warnings or self.basis["building_light"] == Light.GREY
        return [
            self._conclusion(),
            *(in_words(self._warnings) if has_warnings else []),
            *(CAUTIONS[code] % years for code in self.result["cautions"]),
            *(str(SHORTFALLS[state]) for state in states if state in SHORTFALLS),
            _("This checklist does not cover accidents or earthquakes."),
        ]

    def blocks(self) -> Iterator[blocks.Block]:
        counts = {aim: len(self.result[aim]["met"]) for aim in AIMS}
        yield blocks.figures(
            *(
                (str(name), f"{counts[aim]} / {len(CONDITIONS[aim])}", _("Conditions met"))
                for aim, name in AIMS.items()
            ),
            (_("Do the surveys support acceptance?"), str(AGREEMENT[self.result["record"]]), ""),
        )
        yield blocks.plot(
            BarPlot(
                description=_("How many conditions are met, not met and not known."),
                axis=Axis(_("Conditions"), low=0, high=max(map(len, CONDITIONS.values()))),
                bars=[
                    Bar(f"{name}, {str(words).lower()}", count, str(count), TONES[state])
                    for aim, name in AIMS.items()
                    for state, words in STATES.items()
                    if (count := len(self.result[aim][state]))
                ],
            )
        )
        for state in ("not_met", "unknown"):
            if names := dict.fromkeys(name for aim in AIMS for name in self.result[aim][state]):
                yield blocks.heading(str(STATES[state]))
                yield blocks.bullets(str(self.form.base_fields[name].label) for name in names)
        yield blocks.text(
            _(
                "The conditions are those of SAMCO 4.4 and ISO 13822. Every one must be met, and "
                "the registry’s own surveys must not say otherwise. How long is long enough is "
                "the engineer’s judgement."
            )
        )

    def _tally(self, names: tuple[str, ...]) -> dict[str, Any]:
        found = {
            state: [name for name in names if self.inputs[name] == answer]
            for state, answer in ANSWERS.items()
        }
        return {"state": next(s for s in ("not_met", "unknown", "met") if found[s]), **found}

    def _cautions(self) -> list[str]:
        today, built = date.fromisoformat(self.basis["today"]), self.basis["year_built"]
        days = [item.get("surveyed_on", "") for item in self.basis["building_reasons"]]
        oldest_allowed = f"{today.year - country().survey_interval}-{today:%m-%d}"
        cautions = {
            "young": built is not None and today.year - built < LEAST_AGE,
            "old_survey": any(days) and max(days) < oldest_allowed,
        }
        return [code for code, applies in cautions.items() if applies]

    def _record(self, cautions: list[str]) -> str:
        lights = {self.basis["building_light"], *(item["light"] for item in self._warnings)}
        if lights & {Light.RED, Light.AMBER}:
            return "contradicts"
        is_open = self._warnings or Light.GREY in lights or "old_survey" in cautions
        return "unconfirmed" if is_open else "agrees"

    @property
    def _warnings(self) -> list[Reason]:
        return [
            item
            for item in self.basis["building_reasons"]
            if item["light"] != Light.GREEN or item["code"] in OPEN_QUESTIONS
        ]

    def _conclusion(self) -> str:
        safety, record = self.result["safety"]["state"], self.result["record"]
        if record == "contradicts":
            return _(
                "The structure cannot be accepted on its past performance, because the "
                "registry’s own record speaks against it."
            )
        if safety == "not_met":
            return _("The structure cannot be accepted as safe on its past performance.")
        if safety == "unknown":
            return _("Past performance does not yet show whether the structure is safe.")
        if record == "unconfirmed":
            return _("The answers meet the conditions for safety, but no survey confirms them.")
        if self.study.outcome == Outcome.CAUTION:
            return _("The answers meet the conditions for safety, but that is not a full pass.")
        return _("Past performance supports both safety and serviceability under ordinary loads.")
