"""When readings reach a threshold: assessment at level 1 (SAMCO F08a)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability._quantities import LARGEST, Floats, Range, number
from reliability.monitoring._speeding import last_bend
from reliability.monitoring._trend import Trend, band_reaches, fit_trend, line_reaches, readings


@dataclass(frozen=True)
class Forecast:
    """Neither time is before the last reading, and each is None if it never comes.

    `earliest` is also None if too few readings leave it unknown. `trend.scatter` is then None too.
    """

    expected: float | None  # when the trend reaches the threshold
    earliest: float | None  # when a reading plausibly could
    trend: Trend  # which gave them
    overall: Trend  # of all the readings

    @property
    def is_speeding_up(self) -> bool:
        """If so, `trend` is that of the recent readings only."""
        return self.trend.start > self.overall.start


def forecast_crossing(
    times: ArrayLike,
    values: ArrayLike,
    *,
    threshold: float,
    either_direction: bool = True,
    resolution: float = 0,
    confidence: float = 0.95,
) -> Forecast:
    """When the trend, and the edge of its band, reach `threshold` or −`threshold`.

    Without `either_direction`, only a rise counts. Of several readings at one time the largest in
    size is used, as repeats say nothing more about a trend. Whether a reading has passed the
    threshold already is for the caller to check.

    If a line with a bend fits significantly better and reaches the threshold sooner, the readings
    since the bend are used. Up to five readings are too few for that test, so it is enough that
    each rate is above the one before. See `fit_trend` for `resolution` and serial correlation.
    """
    threshold = number("threshold", threshold, Range(0, LARGEST, includes_low=False))
    t, y = _one_at_each_time(*readings(times, values))
    directions = (1, -1) if either_direction else (1,)
    overall = fit_trend(t, y, resolution=resolution, serial_correlation=True)

    def expected(trend: Trend) -> float | None:
        return _first(line_reaches(trend, threshold, way) for way in directions)

    def urgency(trend: Trend) -> float:
        return math.inf if (time := expected(trend)) is None else time

    recent = [trend for way in directions if (trend := _recent(t, y, way, overall.resolution))]
    trend = min([overall, *recent], key=urgency)
    # A bend may be chance, so it never puts the earliest time later than a plain line does.
    bands = [trend, fit_trend(t, y, resolution=resolution)]
    earliest = _first(
        band_reaches(band, threshold, way, confidence) for band in bands for way in directions
    )
    best = expected(trend)
    if trend.scatter is None and (earliest is None or (best is not None and earliest >= best)):
        earliest = None
    return Forecast(best, earliest, trend, overall)


def _recent(times: Floats, values: Floats, direction: int, resolution: float) -> Trend | None:
    bend = last_bend(times, direction * values, resolution)
    if bend is None:
        return None
    since = slice(bend.start, None)
    trend = fit_trend(times[since], values[since], resolution=resolution, serial_correlation=True)
    if trend.scatter is None:
        trend = replace(trend, scatter=bend.scatter, degrees_of_freedom=bend.degrees_of_freedom)
    return trend if direction * trend.rate > 0 else None


def _one_at_each_time(times: Floats, values: Floats) -> tuple[Floats, Floats]:
    order = np.lexsort((-values, -np.abs(values), times))
    distinct, first = np.unique(times[order], return_index=True)
    return distinct, values[order][first]


def _first(times: Iterable[float | None]) -> float | None:
    return min((time for time in times if time is not None), default=None)
