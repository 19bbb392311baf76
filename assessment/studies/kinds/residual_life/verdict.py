"""The answer of a projection of wear, in a few sentences."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies.kind import Kind
from assessment.studies.wear_words import some_of, with_caveats
from registry.lights import Light

LIGHTS = {"amber": gettext_lazy("An amber light"), "red": gettext_lazy("A red light")}
WHY_THEN = {
    "red": gettext_lazy("A red light calls for action, not for waiting."),
    "sudden": gettext_lazy("The cause of the sudden wear must be found."),
    "near_limit": gettext_lazy("The survey is too near a limit to be sure. Test more closely."),
    "worsening": gettext_lazy("It is due halfway to the earliest plausible worsening."),
    "doubt": gettext_lazy("It is due after 5 years, since not every rate of wear is known well."),
    "longest_interval": gettext_lazy("Surveys should be at most 10 years apart."),
}


class Verdict:
    def __init__(self, kind: Kind) -> None:
        self.basis, self.inputs, self.result = kind.basis, kind.inputs, kind.result

    def sentences(self) -> Iterator[str]:
        yield from with_caveats(self._lights(), self.basis, self.inputs, self.result["light"])
        yield from self._elements()
        survey = self.result["next_survey"]
        if survey["is_now"]:
            yield _("Survey the building again now.")
        else:
            day = date_format(date.fromisoformat(survey["date"]))
            yield _("Survey the building again by %s.") % day

    def _lights(self) -> Iterator[str]:
        result = self.result
        if result["light"] == Light.RED:
            yield _("The calculated light is already red, so no residual life is left.")
        elif result["red"]["best"]["state"] == "past":
            yield self._crossing("red")
        else:
            if not result["is_complete"]:
                yield _("The residual life is not known, since only some types can be projected.")
            elif self._named(lambda item: item["source"] == "sudden"):
                yield _("Wear has risen suddenly, so the years below cannot be relied on.")
            elif self._named(lambda item: item["is_weaker"]):
                yield _(
                    "Resistance has been lowered since an earlier survey, so the years below may "
                    "be too late."
                )
            if result["light"] == Light.AMBER:
                yield _("The calculated light is already amber, so repair is needed.")
            for light in ("red",) if result["light"] == Light.AMBER else ("amber", "red"):
                # Of a part of the structure, “not expected” would be false comfort.
                if result["is_complete"] or result[light]["best"]["year"]:
                    yield self._crossing(light)

    def _crossing(self, light: str) -> str:
        best, earliest = self.result[light]["best"], self.result[light]["earliest"]
        words = {
            "light": LIGHTS[light],
            "year": best["year"],
            "earliest": earliest["year"],
            "horizon": self.result["horizon_years"],
        }
        if best["state"] in ("past", "at_survey"):
            return _("%(light)s has probably been due since %(year)s, as wear has gone on.") % words
        if best["state"] == earliest["state"] == "ahead" and best["year"] == earliest["year"]:
            return _("%(light)s is expected in about %(year)s.") % words
        sentences = {
            ("ahead", "ahead"): _(
                "%(light)s is expected in about %(year)s, and could come as early as %(earliest)s."
            ),
            ("ahead", "past"): _(
                "%(light)s is expected in about %(year)s, but may be due already."
            ),
            ("beyond_horizon", "ahead"): _(
                "%(light)s is not expected within %(horizon)s years, but could come as early as "
                "%(earliest)s."
            ),
            ("beyond_horizon", "past"): _(
                "%(light)s is not expected from further wear, but may be due already."
            ),
            ("beyond_horizon", "beyond_horizon"): _(
                "%(light)s is not expected from wear within %(horizon)s years."
            ),
        }
        return sentences[best["state"], earliest["state"].replace("at_survey", "past")] % words

    def _elements(self) -> Iterator[str]:
        if names := self._named(lambda item: _state(item["floor"]) == "at_survey"):
            yield _("Already under the minimum β: %s.") % names
        if names := self._named(lambda item: item["rate"] is None):
            yield (
                _("These cannot be projected, and may make every limit fall sooner: %s.") % names
            )
        if names := self._named(lambda item: item["is_new"] and item["rate"] is not None):
            yield (
                _("These are in no earlier survey, so their recent wear may be faster: %s.") % names
            )
        if names := self._named(lambda item: item["source"] == "sudden"):
            yield _("These lost more within one year than measuring can explain: %s.") % names
        if names := self._named(lambda item: item["is_weaker"]):
            yield (
                _("These have a lower original resistance, which is not counted as wear: %s.")
                % names
            )
        elif all(item["rate"] == 0 for item in self.result["elements"]):
            yield _(
                "No loss has been measured, so this method sets no limit. That does not mean that "
                "there is none."
            )

    def _named(self, holds: Callable[[dict[str, Any]], bool]) -> str:
        return some_of([item["name"] for item in self.result["elements"] if holds(item)])


def _state(crossing: dict[str, Any] | None) -> str | None:
    return crossing["best"]["state"] if crossing else None
