"""The verdict on readings."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from assessment.studies.forms import Values
from assessment.studies.kinds.readings.judging import HORIZON_YEARS, Result
from registry.figures import significant


def written(iso: str) -> str:
    return date_format(date.fromisoformat(iso))


@dataclass(frozen=True)
class Words:
    inputs: Values
    result: Result
    today: str

    def amount(self, value: float, digits: int = 6) -> str:
        return f"{significant(value, digits)}\N{NO-BREAK SPACE}{self.inputs['unit']}"

    def verdict(self, warning: list[str]) -> list[str]:
        """Lists show only the first part, so a danger ahead comes before the state."""
        concerns = set(self.result["concerns"])
        state, course, dates = list(self._state()), list(self._course()), list(self._dates())
        if dates and concerns & {"overdue", "soon"}:
            paragraphs = [dates, state + course]
        elif dates and "speeding_up" in concerns:
            paragraphs = [course, state + dates]
        else:
            paragraphs = [state, course + dates]
        return [" ".join(part) for part in (*paragraphs, warning, list(self._advice())) if part]

    def _state(self) -> Iterator[str]:
        state = self.result["state"]
        shown = self.result["largest" if state == "reached_earlier" else "last"]
        words = {
            "value": self.amount(shown["value"]),
            "date": written(shown["date"]),
            "threshold": self.amount(self.inputs["threshold"]),
        }
        if state == "under":
            message = _(
                "The last reading, %(value)s on %(date)s, is within the threshold of %(threshold)s."
            )
        elif state == "reached":
            message = _(
                "The last reading, %(value)s on %(date)s, is at or past the threshold of "
                "%(threshold)s."
            )
        else:
            message = _(
                "An earlier reading, %(value)s on %(date)s, was at or past the threshold of "
                "%(threshold)s."
            )
        yield message % words
        if shown["value"] < 0:
            yield _("A negative reading counts by its size.")
        if state == "reached_earlier":
            yield _(
                "The last one is back within it, at %s, but that does not show that the cause "
                "has gone."
            ) % self.amount(self.result["last"]["value"])

    def _course(self) -> Iterator[str]:
        trend = self.result["trend"]
        if not trend:
            yield _("Readings from one day show no trend.")
            return
        sentences = {
            "growing": _("The readings are growing by %(rate)s a year."),
            "shrinking": _("The readings are moving back towards zero by %(rate)s a year."),
            "flat": _("The trend is flat."),
            "unclear": _("The trend is too small to tell from the scatter and rounding."),
            "speeding_up": _(
                "The movement seems to be speeding up, so a line through all the readings would "
                "give too late a date. The rate since %(since)s is used: %(rate)s a year."
            ),
        }
        rate = self.amount(abs(trend["rate_per_year"]), 2)
        yield sentences[trend["course"]] % {"rate": rate, "since": written(trend["since"])}

    def _dates(self) -> Iterator[str]:
        result, trend = self.result, self.result["trend"]
        if not trend or result["state"] != "under":
            return
        expected, earliest = result["crossing_on"], result["earliest_crossing_on"]
        if expected and expected <= self.today:
            yield _(
                "By their trend, the readings should already have reached the threshold, on %s."
            ) % written(expected)
            return
        if earliest and earliest <= self.today:
            yield _("Allowing for uncertainty, the threshold could have been reached already.")
        elif earliest and earliest != expected:
            message = _("Allowing for uncertainty, the threshold could be reached as early as %s.")
            yield message % written(earliest)
        if not expected:
            if trend["course"] == "growing":
                yield _("The trend does not reach the threshold within %d years.") % HORIZON_YEARS
        elif trend["rate_per_year"] * result["last"]["value"] < 0:
            message = _("The trend reaches the threshold in the other direction on about %s.")
            yield message % written(expected)
        else:
            yield _("The trend reaches the threshold on about %s.") % written(expected)

    def _advice(self) -> Iterator[str]:
        concerns, is_under = self.result["concerns"], self.result["state"] == "under"
        if "too_few" in concerns and self.result["trend"]:
            yield _("Readings from two days do not show how sure the trend is.")
        if "old" in concerns:
            yield _("The last reading is over a year old.")
        if "unit_in_doubt" in concerns:
            yield _("The threshold is over 100 times any reading. Check that they share a unit.")
        if not is_under:
            yield _("Have an engineer find the cause and check the structure.")
            return
        if "short_record" in concerns:
            yield _("The readings cover under three months, which is too short to rely on.")
        if "speeding_up" in concerns:
            yield _("If it goes on speeding up, the threshold will be reached sooner.")
        if {"overdue", "soon", "speeding_up"} & set(concerns):
            yield _("Show the readings to an engineer.")
        if {"overdue", "old"} & set(concerns):
            yield _("Take a new reading now.")
        elif {"too_few", "short_record", "soon"} & set(concerns):
            yield _("Take another reading soon.")
