"""From dated readings to the study's result: its state, its trend, and what stops a pass."""

import math
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from assessment.studies.forms import Values
from reliability.monitoring import Forecast, Trend, forecast_crossing

YEAR = 365.25
HORIZON_YEARS = 50  # no date is given beyond it
SOON_DAYS = 365
OLD_DAYS = 365
SHORT_RECORD_DAYS = 90
PLAUSIBLE_RATIO = 100  # of the threshold to the largest reading; µm for mm are beyond it
CURVE_POINTS = 25

Result = dict[str, Any]


class Reading(NamedTuple):
    day: int  # as `date.toordinal` gives it
    value: float

    def stored(self) -> Values:
        return {"date": _iso(self.day), "value": self.value}


def judge(inputs: Values, *, today: date) -> Result:
    threshold, now = inputs["threshold"], today.toordinal()
    # Within a day the largest comes last, so it is that day's reading.
    readings = sorted(
        (Reading(ordinal(row["date"]), row["value"]) for row in inputs["readings"]),
        key=lambda reading: (reading.day, abs(reading.value), reading.value),
    )
    first, last = readings[0], readings[-1]
    largest = max(reversed(readings), key=lambda reading: abs(reading.value))
    reached = [reading for reading in readings if abs(reading.value) >= threshold]
    days, values = zip(*readings, strict=True)
    # A crack that closes stops at 0, unless negative readings show that the gauge does not.
    either_direction = inputs["quantity"] != "crack_width" or min(values) < 0
    resolution = _resolution(values if any(values) else (threshold,))

    forecast = None
    if first.day < last.day:
        forecast = forecast_crossing(
            days,
            values,
            threshold=threshold,
            either_direction=either_direction,
            resolution=resolution,
        )
    expected = earliest = None
    if forecast and not reached:
        expected, earliest = (_day(time, last) for time in (forecast.expected, forecast.earliest))
    soonest = min(filter(None, (expected, earliest)), default=math.inf)
    concerns = {
        "overdue": soonest <= now,
        "soon": now < soonest <= now + SOON_DAYS,
        "speeding_up": forecast and forecast.is_speeding_up,
        "too_few": len(set(days)) < 3,
        "short_record": len(set(days)) >= 3 and last.day - first.day < SHORT_RECORD_DAYS,
        "old": now - last.day > OLD_DAYS,
        "unit_in_doubt": 0 < abs(largest.value) * PLAUSIBLE_RATIO < threshold,
    }
    shown_until = last.day if reached else _shown_until(first, last, expected, now)
    return {
        "state": "reached" if last in reached else "reached_earlier" if reached else "under",
        "concerns": [code for code, holds in concerns.items() if holds],
        "last": last.stored(),
        "largest": largest.stored(),
        "first_read_on": _iso(first.day),
        "days_read": len(set(days)),
        "either_direction": either_direction,
        "resolution": resolution,
        "reached_on": _iso(reached[0].day) if reached else None,
        "crossing_on": _iso(expected) if expected else None,
        "earliest_crossing_on": _iso(earliest) if earliest else None,
        "trend": _trend(forecast, shown_until, either_direction) if forecast else None,
    }


def ordinal(iso: str) -> int:
    return date.fromisoformat(iso).toordinal()


def _trend(forecast: Forecast, until: int, either_direction: bool) -> Values:
    trend, margin = forecast.trend, forecast.trend.rate_margin()
    if forecast.is_speeding_up:
        course = "speeding_up"
    elif not trend.rate:
        course = "flat"
    elif margin is not None and abs(trend.rate) <= margin:
        course = "unclear"
    else:
        side = trend.at(trend.end) if either_direction else 1
        course = "growing" if trend.rate * side > 0 else "shrinking"
    return {
        "course": course,
        "since": _iso(int(trend.start)),
        "days_read": trend.count,
        "rate_per_year": trend.rate * YEAR,
        "rate_margin_per_year": None if margin is None else margin * YEAR,
        "overall_rate_per_year": forecast.overall.rate * YEAR,
        "scatter": trend.scatter,
        "curve": _curve(trend, until),
    }


def _curve(trend: Trend, until: int) -> list[Values]:
    days = np.unique(np.linspace(trend.start, until, CURVE_POINTS).round())
    margins = trend.margin(days)
    return [
        {
            "date": _iso(int(day)),
            "value": float(trend.at(day)),
            "margin": None if margins is None else float(margins[index]),
        }
        for index, day in enumerate(days)
    ]


def _shown_until(first: Reading, last: Reading, expected: int | None, now: int) -> int:
    """Past the crossing, unless that would squeeze the readings into a corner."""
    span = last.day - first.day
    if expected and expected <= max(last.day + 4 * span, now):
        return expected + math.ceil((expected - first.day) / 12)
    return last.day + span


def _resolution(values: tuple[float, ...]) -> float:
    """The finest decimal place in use."""
    places = (Decimal(repr(value)).normalize().as_tuple().exponent for value in values)
    return float(10.0 ** min(0, *map(int, places)))


def _day(time: float | None, last: Reading) -> int | None:
    if time is None or time > last.day + HORIZON_YEARS * YEAR:
        return None
    return math.floor(round(time, 6))


def _iso(day: int) -> str:
    return date.fromordinal(day).isoformat()
