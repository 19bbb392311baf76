"""A straight line through readings, and the band in which a further reading is expected."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability._quantities import LARGEST, Floats, InputError, Range, flat_list, number

CONFIDENCE = Range(0.5, 0.9999, includes_low=False)
FEWEST_FOR_CORRELATION = 10
ROUNDING_NOISE = 1e-12


@dataclass(frozen=True)
class Trend:
    """The line y = mean + rate·(t − centre), fitted to `count` readings from `start` to `end`.

    `scatter` is the standard deviation about the line, which two readings leave unknown.
    """

    count: int
    start: float
    end: float
    centre: float
    mean: float
    rate: float
    time_spread: float  # Σ(t − centre)²
    scatter: float | None
    degrees_of_freedom: float
    independent_count: float  # under `count` where each reading's error follows the one before
    resolution: float

    @property
    def rate_error(self) -> float | None:
        """The standard error of the rate, from the scatter alone."""
        return None if self.scatter is None else self.scatter * math.sqrt(self._rate_leverage)

    def at(self, times: ArrayLike) -> Floats:
        return self.mean + self.rate * (np.asarray(times, dtype=np.float64) - self.centre)

    def rate_margin(self, *, confidence: float = 0.95) -> float | None:
        """How far the true rate may be above `rate`, or below it. Each bound is one-sided."""
        reach = self._reach(confidence)
        return None if reach is None else reach * math.sqrt(self._rate_leverage)

    def margin(self, times: ArrayLike, *, confidence: float = 0.95) -> Floats | None:
        """How far a reading may be above the line, or below it. Each bound is one-sided.

        This is the prediction interval of least squares: Student's fractile, times the scatter,
        times √(1 + 1/n + (t − centre)²/Σ(t − centre)²).
        """
        if (reach := self._reach(confidence)) is None:
            return None
        offsets = np.asarray(times, dtype=np.float64) - self.centre
        return reach * np.sqrt(1 + 1 / self.independent_count + offsets**2 * self._rate_leverage)

    @property
    def _rate_leverage(self) -> float:
        return self.count / self.independent_count / self.time_spread

    def _reach(self, confidence: float) -> float | None:
        confidence = number("confidence", confidence, CONFIDENCE)
        if self.scatter is None:
            return None
        return error_bound(self.scatter, self.degrees_of_freedom, self.resolution, confidence)


def fit_trend(
    times: ArrayLike, values: ArrayLike, *, resolution: float = 0, serial_correlation: bool = False
) -> Trend:
    """Fit by least squares. The readings need two different times, and may come in any order.

    `resolution` is the step that they are rounded to. Readings that lie exactly on a line are still
    uncertain by that rounding, whose standard deviation is resolution/√12.

    With `serial_correlation`, residuals whose correlation ρ from one to the next is significant
    count as n·(1 − ρ)/(1 + ρ) independent readings, and at least three.
    """
    t, y = readings(times, values)
    resolution = number("resolution", resolution, Range(0, LARGEST))
    offsets, rises = t - t.mean(), y - y[0]
    spread = float(offsets @ offsets)
    if t[0] == t[-1] or not spread:
        raise InputError("a trend needs readings at two different times")
    rate = float(offsets @ rises) / spread
    if abs(rate) * (t[-1] - t[0]) <= ROUNDING_NOISE * np.abs(y).max():
        rate = 0.0
    residuals = rises - rises.mean() - rate * offsets
    if np.abs(residuals).max() <= ROUNDING_NOISE * np.abs(y).max():
        residuals = np.zeros_like(residuals)
    independent = _independent_count(residuals) if serial_correlation else t.size
    return Trend(
        count=t.size,
        start=float(t[0]),
        end=float(t[-1]),
        centre=float(t.mean()),
        mean=float(y[0] + rises.mean()),
        rate=rate,
        time_spread=spread,
        scatter=math.sqrt(residuals @ residuals / (t.size - 2)) if t.size > 2 else None,
        degrees_of_freedom=independent - 2,
        independent_count=independent,
        resolution=resolution,
    )


def line_reaches(trend: Trend, level: float, direction: int) -> float | None:
    """The first time from the last reading on at which direction·line ≥ level."""
    gap, rate = level - direction * float(trend.at(trend.end)), direction * trend.rate
    if gap <= 0:
        return trend.end
    return trend.end + gap / rate if rate > 0 else None


def band_reaches(trend: Trend, level: float, direction: int, confidence: float) -> float | None:
    """The same for the edge of the band: the root of gap − rate·x = √(floor + widening·x²)."""
    margins = trend.margin([trend.centre, trend.end], confidence=confidence)
    rate_margin = trend.rate_margin(confidence=confidence)
    if margins is None or rate_margin is None:
        return None
    if direction * trend.at(trend.end) + margins[1] >= level:
        return trend.end
    gap, rate = level - direction * trend.mean, direction * trend.rate
    if rate + rate_margin <= 0:
        return None
    floor, widening = float(margins[0]) ** 2, rate_margin**2
    root = math.sqrt(max(0, widening * gap**2 + floor * (rate**2 - widening)))
    # Each form of the root is free of cancellation on its own side.
    if rate > 0:
        return trend.centre + (gap**2 - floor) / (gap * rate + root)
    return trend.centre + (root - gap * rate) / (widening - rate**2)


def error_bound(scatter: float, freedom: float, resolution: float, confidence: float) -> float:
    """The error of one reading that is not exceeded: from the scatter, or else from rounding."""
    from_scatter = special.stdtrit(freedom, confidence) * scatter
    return float(max(from_scatter, special.ndtri(confidence) * resolution / math.sqrt(12)))


def readings(times: ArrayLike, values: ArrayLike) -> tuple[Floats, Floats]:
    """Checked, and in order of time."""
    t, y = _series("times", times), _series("values", values)
    if t.size != y.size:
        raise InputError(f"there are {t.size} times but {y.size} values")
    order = np.lexsort((y, t))
    return t[order], y[order]


def _series(name: str, values: ArrayLike) -> Floats:
    array = flat_list(name, values)
    if not (within := Range(-LARGEST, LARGEST)).holds(array).all():
        raise InputError(f"{name} must each be {within}")
    return array


def _independent_count(residuals: Floats) -> float:
    count, squares = residuals.size, float(residuals @ residuals)
    if count < FEWEST_FOR_CORRELATION or not squares:
        return count
    correlation = float(residuals[1:] @ residuals[:-1]) / squares
    if correlation * math.sqrt(count) <= special.ndtri(0.95):
        return count
    return max(3, count * (1 - correlation) / (1 + correlation))
