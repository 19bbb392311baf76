"""β and Λ in the years after a survey, if wear goes on at its surveyed rate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability._bisection import bisect
from reliability._quantities import Floats, InputError, Range, number
from reliability.wear._sampling import SHARE, Band, Errors, band_around, ends, lognormal_factor
from reliability.wear._structure import Curve, ElementType, Limits, curves_of, index_of
from reliability.wear._trend import Span, Trend, years_of

HALVINGS = 14  # of 100 years, to within a day or so
FUTURE_RATE, LAST_SURVEY = 0, 1  # causes of error; each earlier survey is one more


@dataclass(frozen=True)
class Life:
    """Years from the survey until a limit is passed: 0 if it is already, ∞ if not by the horizon.

    `earliest` is the 5 % fractile, and never after `best`.
    """

    best: float
    earliest: float


@dataclass(frozen=True)
class TypeProjection:
    """With no `trend` there is no `beta`, and a life is None unless it is over already."""

    trend: Trend | None
    beta: tuple[Band, ...] | None
    to_unfit: Life | None
    to_floor: Life | None


@dataclass(frozen=True)
class Projection:
    """`index` and each type's `beta` have one band for each of `years`.

    Unless `is_complete`, some types have no trend and are held as surveyed. The building's lives
    and Λ are then upper bounds.
    """

    years: tuple[float, ...]
    index: tuple[Band, ...]
    types: tuple[TypeProjection, ...]
    index_to_repair: Life
    index_to_unfit: Life
    to_amber: Life
    to_red: Life

    @property
    def is_complete(self) -> bool:
        return all(of.trend for of in self.types)


@dataclass(frozen=True, eq=False)
class _Decline:
    """One type's strength and its yearly loss: first as recorded, and then as sampled."""

    curve: Curve
    trend: Trend | None
    strength: Floats
    loss: Floats

    def after(self, years: Floats | float) -> Floats:
        return self.strength - self.loss * years

    def years_to(self, limit: float) -> Floats:
        margin = self.strength - limit
        never = np.full_like(margin, np.inf)
        return np.where(margin < 0, 0, np.divide(margin, self.loss, never, where=self.loss > 0))


def project(
    types: Sequence[ElementType],
    *,
    limits: Limits,
    surveyed: float,
    built: float | None = None,
    years: Sequence[float] = (0, 10, 20, 30, 40, 50),
    horizon: float = 100,
    correlation: float = 0.5,
    rate_cov: float = 0.3,
    samples: int = 4000,
    seed: int = 0,
) -> Projection:
    """Let each type wear on in a straight line, Δ(t) = Δ + r·t, with r from `wear_trend`.

    This asks of β what Matchenko (2015) asks of a safety factor. `surveyed` and `built` are
    calendar years with fractions, and `years` and `horizon` count from `surveyed`.

    For the band, each reading gets its normal error, which moves both Δ and r, and the future
    rate a lognormal factor of variation `rate_cov`. Each of these errors has the same
    `correlation` between any two types. The weights are taken as exact.
    """
    times = tuple(number("years", year, Range(0, 10_000)) for year in years)
    number("horizon", horizon, Range(1, 200))
    number("rate_cov", rate_cov, SHARE)
    errors = Errors(correlation=correlation, samples=samples, seed=seed)
    curves = curves_of(types, limits)
    trends = [of.trend(surveyed=surveyed, built=built) for of in types]
    if not any(trends):
        raise InputError("no type has a rate of wear: give built, or an earlier reading")
    declines = _declines(curves, trends, errors, surveyed, rate_cov)

    def index_after(years: Floats | float) -> Floats:
        return index_of(curves, (decline.after(years) for decline in declines))

    start, end = np.zeros(errors.samples + 1), np.full(errors.samples + 1, float(horizon))
    at_start, at_end = index_after(start), index_after(end)

    def years_until_under(limit: float) -> Floats:
        found = bisect(lambda years: index_after(years) < limit, start, end, halvings=HALVINGS)
        return np.select([at_start < limit, at_end < limit], [0, found], np.inf)

    to_repair, to_unfit = years_until_under(limits.repair), years_until_under(limits.unfit)
    to_red, to_amber = to_unfit, to_repair
    for decline in declines:
        to_red = np.minimum(to_red, decline.years_to(decline.curve.floor))
        to_amber = np.minimum(to_amber, decline.years_to(decline.curve.unfit))
    return Projection(
        years=times,
        index=tuple(band_around(*_best_and_ends(index_after(time))) for time in times),
        types=tuple(_of_type(decline, times, horizon) for decline in declines),
        index_to_repair=_life(to_repair, horizon),
        index_to_unfit=_life(to_unfit, horizon),
        to_amber=_life(np.minimum(to_amber, to_red), horizon),
        to_red=_life(to_red, horizon),
    )


def _declines(
    curves: list[Curve], trends: list[Trend | None], errors: Errors, surveyed: float, cov: float
) -> list[_Decline]:
    causes: dict[float, int] = {}

    def drawn(position: int, cause: int) -> Floats:
        return np.append(0, errors.correlated(position, cause))

    def slope(position: int, span: Span) -> Floats:
        wears = []
        for reading in span:
            cause = LAST_SURVEY
            if reading is not span[1] or reading.year != surveyed:
                cause = causes.setdefault(reading.year, LAST_SURVEY + 1 + len(causes))
            error = reading.uncertainty * drawn(position, cause)
            wears.append(np.clip(reading.wear_percent + error, 0, 100))
        return np.asarray((wears[1] - wears[0]) / years_of(span))

    declines = []
    for position, (curve, trend) in enumerate(zip(curves, trends, strict=True)):
        rate = np.zeros(errors.samples + 1)
        if trend:
            for span in dict.fromkeys([trend.span, trend.long_run or trend.span]):
                rate = np.maximum(rate, slope(position, span))
            rate *= lognormal_factor(drawn(position, FUTURE_RATE), cov)
        strength = curve.strength(curve.uncertainty * drawn(position, LAST_SURVEY))
        declines.append(_Decline(curve, trend, strength, rate / 100))
    return declines


def _of_type(decline: _Decline, times: tuple[float, ...], horizon: float) -> TypeProjection:
    curve = decline.curve
    lives = [_life(decline.years_to(limit), horizon) for limit in (curve.unfit, curve.floor)]
    if decline.trend is None:
        return TypeProjection(None, None, *(life if life.best == 0 else None for life in lives))
    # β rises with strength, so the ends of its band are those of the strength's.
    betas = curve.beta(np.array([_best_and_ends(decline.after(time)) for time in times]))
    return TypeProjection(decline.trend, tuple(band_around(*row) for row in betas), *lives)


def _best_and_ends(values: Floats) -> Floats:
    return np.append(values[0], ends(values[1:]))


def _life(years: Floats, horizon: float) -> Life:
    best, earliest, _ = _best_and_ends(np.where(years > horizon, np.inf, years))
    return Life(best=float(best), earliest=float(min(best, earliest)))
