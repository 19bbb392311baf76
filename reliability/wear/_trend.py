"""The rate of wear that the surveys of one element type show."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from reliability._quantities import RANGES, InputError, Range, number

UNCERTAINTY = Range(0, 100)
SHORTEST_SPAN = 1.0  # years; over less, a slope is mostly the error of measuring
CALENDAR_SLACK = 0.003  # years; 365 days are a year too
SETTLING_YEARS = 10.0
BEYOND_ERROR = 1.645  # standard deviations


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One survey of one type. `year` has a fraction, and `resistance` is R₀.

    `uncertainty` is the standard deviation of the wear, in percentage points.
    """

    year: float
    wear_percent: float
    resistance: float
    uncertainty: float = 0.0

    def __post_init__(self) -> None:
        number("year", self.year)
        number("wear_percent", self.wear_percent, RANGES["wear_percent"])
        number("resistance", self.resistance, RANGES["resistance"])
        number("uncertainty", self.uncertainty, UNCERTAINTY)


Span = tuple[Reading, Reading]
Source = Literal["since_built", "between_surveys", "recent", "sudden", "before_change"]


@dataclass(frozen=True)
class Trend:
    """`rate` is in percentage points of R₀ a year, and is the slope over `span`.

    `source` says which span that is. `long_run` is the longest span with no change in it, if
    there is one. `changed` means that the wear fell or R₀ changed at some survey.
    """

    rate: float
    source: Source
    span: Span
    long_run: Span | None
    changed: bool


def wear_trend(readings: Sequence[Reading], *, built: float | None = None) -> Trend | None:
    """The steepest slope from any earlier reading to the last, or None if there is no slope.

    A fitted line would average away wear that has sped up. `built` adds a reading of no wear.

    - A reading under a year before the last is passed over, unless the wear has risen by more
      than the error of measuring. Such a rise is "sudden", and counts as one year's wear.
    - A fall in wear or a change of R₀ is a repair or a test, and need not have removed the cause.
      So the rate from before it also counts, until the readings since cover 10 years.
    """
    ordered = sorted(readings, key=lambda reading: reading.year)
    if not ordered:
        raise InputError("readings must not be empty")
    if built is None:
        return _trend(ordered, None)
    if number("built", built) > ordered[0].year:
        raise InputError(f"built must not be after the first reading, but is {built:g}")
    origin = Reading(year=built, wear_percent=0, resistance=ordered[0].resistance)
    return _trend([origin, *ordered], origin)


def years_of(span: Span) -> float:
    return max(span[1].year - span[0].year, SHORTEST_SPAN)


def _trend(readings: list[Reading], origin: Reading | None) -> Trend | None:
    last = readings[-1]
    changes = [i for i, span in enumerate(pairwise(readings), 1) if _is_change(span)]
    since = changes[-1] if changes else 0
    unbroken = [(start, last) for start in readings[since:-1] if _is_telling((start, last))]
    # Across a repair, only a rise says anything about the rate.
    across = [(start, last) for start in readings[:since] if _rise((start, last)) > 0]
    spans = unbroken + [span for span in across if _is_telling(span)]
    is_unsettled = changes and last.year - readings[since].year < SETTLING_YEARS
    if is_unsettled and (before := _ageing(readings[:since], origin)):
        spans.append(before.span)
    if not spans:
        return None

    # Of equal slopes the first is taken, which is the longest and so the surest.
    span = max(spans, key=lambda span: round(_slope(span), 9))
    long_run = unbroken[0] if unbroken else None
    source: Source = "between_surveys"
    if span[1] is not last:
        source = "before_change"
    elif _is_short(span):
        source = "sudden"
    elif span[0] is origin:
        source = "since_built"
    elif long_run and span[0].year > long_run[0].year:
        source = "recent"
    return Trend(_slope(span), source, span, long_run, changed=bool(changes))


def _ageing(readings: list[Reading], origin: Reading | None) -> Trend | None:
    """Sudden damage that has since been repaired is no guide to the future."""
    trend = _trend(readings, origin)
    return _ageing(readings[:-1], origin) if trend and trend.source == "sudden" else trend


def _rise(span: Span) -> float:
    return span[1].wear_percent - span[0].wear_percent


def _slope(span: Span) -> float:
    return _rise(span) / years_of(span)


def _is_change(span: Span) -> bool:
    return _rise(span) < 0 or not math.isclose(span[0].resistance, span[1].resistance)


def _is_short(span: Span) -> bool:
    return span[1].year - span[0].year < SHORTEST_SPAN - CALENDAR_SLACK


def _is_telling(span: Span) -> bool:
    error = math.hypot(span[0].uncertainty, span[1].uncertainty)
    return not _is_short(span) or _rise(span) > BEYOND_ERROR * error
