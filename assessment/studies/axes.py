"""The range and the ticks of a plot's axis."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

from django.utils.formats import date_format

from assessment.figures import power_of_ten
from registry.figures import brief, local

MAX_TICKS = 5  # what a phone has room for
LOG_DECADES = 16


@dataclass(frozen=True)
class Axis:
    """It spans the data, unless an end is given. A date is given as `date.toordinal()`."""

    label: str
    scale: Literal["linear", "log", "date"] = "linear"
    low: float | None = None
    high: float | None = None


class Ruler:
    """An axis fitted to its data."""

    def __init__(self, axis: Axis, values: Iterable[float]) -> None:
        self.axis = axis
        data = [value for value in values if value > 0 or axis.scale != "log"]
        data += [end for end in (axis.low, axis.high) if end is not None]
        low = self._plain(min(data, default=1) if axis.low is None else axis.low)
        high = self._plain(max(data, default=1) if axis.high is None else axis.high)
        if axis.scale == "log":
            low = max(math.ceil(low) - 1, high - LOG_DECADES) if axis.low is None else low
            high = max(math.ceil(high), low + 1)
        else:
            is_point = high - low <= 1e-9 * abs(high)
            room = 2 if axis.scale == "date" else 0.1 * abs(high) or 1
            margin = room if is_point else 0.04 * (high - low)
            low -= margin if axis.low is None else 0
            high += margin if axis.high is None or is_point else 0
        self.low, self.high = low, high

    def share(self, value: float) -> float:
        """From 0 to 1 inside the range, and kept near enough to it to be drawn."""
        return min(max((self._plain(value) - self.low) / (self.high - self.low), -50), 50)

    def ticks(self) -> list[tuple[float, str]]:
        """Each is a share and a label."""
        if self.axis.scale == "log":
            powers = _round_numbers(self.low, self.high, least_step=1)
            return [(self.share(10**at), power_of_ten(int(at)) if at else "1") for at in powers]
        if self.axis.scale == "date":
            return [(self.share(day.toordinal()), label) for day, label in self._days()]
        return [(self.share(at), _short(at)) for at in _round_numbers(self.low, self.high)]

    def _plain(self, value: float) -> float:
        return math.log10(max(value, 1e-300)) if self.axis.scale == "log" else value

    def _days(self) -> list[tuple[date, str]]:
        def day_at(share: float) -> date:
            ordinal = round(self.low + share * (self.high - self.low))
            return date.fromordinal(min(max(ordinal, 1), date.max.toordinal()))

        first, last = day_at(0), day_at(1)
        if last.year - first.year >= 3:
            years = _round_numbers(first.year + 1, last.year, least_step=1)
            return [(date(int(year), 1, 1), str(int(year))) for year in years]
        days = dict.fromkeys(map(day_at, (0.14, 0.5, 0.86)))
        return [(day, date_format(day, "SHORT_DATE_FORMAT")) for day in days]


def _round_numbers(low: float, high: float, least_step: float = 0) -> list[float]:
    rough = (high - low) / MAX_TICKS
    decade = 10.0 ** math.floor(math.log10(rough))
    step = max(least_step, next(m * decade for m in (1, 2, 5, 10, 20) if m * decade >= rough))
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [index * step for index in range(first, last + 1)]


def _short(value: float) -> str:
    if value and not 1e-4 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.3e}".split("e")
        label = f"{local(mantissa.rstrip('0').rstrip('.'))}·{power_of_ten(int(exponent))}"
    else:
        label = brief(value + 0.0)
    return label.replace("-", "−")
