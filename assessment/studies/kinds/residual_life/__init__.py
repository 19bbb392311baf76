"""β and Λ projected from the wear between surveys, and when to survey next."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.studies.basis import Basis, Row, has_loads
from assessment.studies.blocks import Block
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.residual_life import history
from assessment.studies.kinds.residual_life.details import Details
from assessment.studies.kinds.residual_life.form import ResidualLifeForm
from assessment.studies.kinds.residual_life.verdict import Verdict
from assessment.studies.wear_inputs import SEED, limits_of
from assessment.studies.wear_words import calculated_light, has_caveat, is_worse_on_record
from registry.country import country
from registry.lights import Light
from registry.models import Role
from reliability import wear

SAMPLES = 4000
HORIZON = 100
YEARS = (0, 0.5, *range(1, 10), *range(10, 30, 2), *range(30, 51, 5))
INTERVAL_IN_DOUBT = 5
SHARE_OF_EARLIEST = 0.5  # so that a survey leaves time to repair


class ResidualLife(Kind):
    title = gettext_lazy("Residual life from wear")
    summary = gettext_lazy(
        "When the light will turn amber and red if wear goes on, and when to survey next."
    )
    group = Group.HOW_LONG
    subject = Subject.SURVEY
    form = ResidualLifeForm
    roles = (*Kind.roles, Role.OWNER)
    wants_history = True

    @classmethod
    def obstacle(cls, basis: Basis, element: Row | None) -> str:
        if any(map(has_loads, basis["elements"])):
            return ""
        return _("Every β in this survey was given, so there is no wear to project.")

    def calculate(self) -> Answer:
        basis, light = self.basis, calculated_light(self.basis)
        found = wear.project(
            history.element_types(basis, self.inputs),
            limits=limits_of(basis),
            surveyed=history.year_of(basis["surveyed_on"]),
            built=history.built(basis, self.inputs),
            years=YEARS,
            horizon=HORIZON,
            correlation=self.inputs["correlation"],
            rate_cov=self.inputs["rate_uncertainty_percent"] / 100,
            samples=SAMPLES,
            seed=SEED,
        )
        elements = list(map(self._element, basis["elements"], found.types))
        result = {
            "light": light,
            "is_complete": found.is_complete,
            "amber": self._crossing(found.to_amber),
            "red": self._crossing(found.to_red),
            "lambda_repair": self._crossing(found.index_to_repair),
            "lambda_unfit": self._crossing(found.index_to_unfit),
            "next_survey": self._next_survey(light, found, elements),
            "years": YEARS,
            "lambda": _path(found.index),
            "elements": elements,
            "horizon_years": HORIZON,
            "samples": SAMPLES,
            "seed": SEED,
        }
        return Answer(self._outcome(result), result)

    def _element(self, row: Row, found: wear.TypeProjection) -> dict[str, Any]:
        trend, basis = found.trend, self.basis
        is_new = bool(basis["history"]) and not history.earlier_rows(row, basis, self.inputs)
        return {
            "name": row["name"],
            "rate": trend and trend.rate,
            "source": trend.source if trend else "unknown" if has_loads(row) else "beta_given",
            "is_changed": bool(trend and trend.changed),
            "is_new": is_new and has_loads(row),
            "is_weaker": history.is_weaker(row, basis, self.inputs),
            "unfit": found.to_unfit and self._crossing(found.to_unfit),
            "floor": found.to_floor and self._crossing(found.to_floor),
            "beta": found.beta and _path(found.beta),
        }

    def _crossing(self, life: wear.Life) -> dict[str, Any]:
        return {estimate: self._moment(years) for estimate, years in asdict(life).items()}

    def _moment(self, years: float) -> dict[str, Any]:
        if math.isinf(years):
            return {"state": "beyond_horizon", "years": None, "year": None}
        day = history.day_after(self.basis["surveyed_on"], years)
        state = "ahead" if day.isoformat() > self.basis["today"] else "past"
        return {"state": state if years else "at_survey", "years": years, "year": day.year}

    def _next_survey(
        self, light: Light, found: wear.Projection, elements: list[dict[str, Any]]
    ) -> dict[str, Any]:
        surveyed, today = self.basis["surveyed_on"], self.basis["today"]
        if Light.RED in (light, self.basis["building_light"]):
            return {"date": today, "is_now": True, "reason": "red"}
        if any(item["source"] == "sudden" for item in elements):
            return {"date": today, "is_now": True, "reason": "sudden"}

        worsening = found.to_red if light == Light.AMBER else found.to_amber
        if worsening.earliest == 0:
            return {"date": today, "is_now": True, "reason": "near_limit"}
        days = {"longest_interval": _anniversary(surveyed, country().survey_interval)}
        if is_worse_on_record(self.basis, light) or any(
            item["rate"] is None or item["is_new"] or item["is_weaker"] for item in elements
        ):
            days["doubt"] = _anniversary(surveyed, INTERVAL_IN_DOUBT)
        if math.isfinite(worsening.earliest):
            days["worsening"] = history.day_after(surveyed, SHARE_OF_EARLIEST * worsening.earliest)
        reason = min(days, key=days.__getitem__)
        due = days[reason].isoformat()
        return {"date": max(due, today), "is_now": due <= today, "reason": reason}

    def _outcome(self, result: dict[str, Any]) -> Outcome:
        if result["light"] == Light.RED or result["red"]["best"]["state"] == "past":
            return Outcome.FAILS
        survey = result["next_survey"]
        is_routine = survey["reason"] == "longest_interval" and not survey["is_now"]
        if is_routine and result["light"] == Light.GREEN:
            is_in_doubt = has_caveat(self.basis, self.inputs, result["light"])
            return Outcome.CAUTION if is_in_doubt else Outcome.INFORMS
        return Outcome.CAUTION

    def verdict(self) -> list[str]:
        return list(Verdict(self).sentences())

    def blocks(self) -> Iterator[Block]:
        return Details(self).parts()


def _path(bands: Sequence[wear.Band]) -> dict[str, list[float]]:
    """Rounded down, so that no value reaches a limit that it misses."""
    return {
        end: [math.floor(getattr(band, end) * 1e4 + 1e-8) / 1e4 for band in bands]
        for end in ("low", "best", "high")
    }


def _anniversary(day: str, years: int) -> date:
    start = date.fromisoformat(day)
    is_leap_day = (start.month, start.day) == (2, 29)
    return start.replace(year=start.year + years, day=start.day - is_leap_day)
