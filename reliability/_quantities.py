"""The range that each input may take, and the refusal of anything outside it."""

import math
import reprlib
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


class InputError(ValueError):
    """An input that the method is not defined for. The message names it."""


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    includes_low: bool = True

    def holds(self, values: Floats | float) -> Flags:
        above = np.greater_equal if self.includes_low else np.greater
        return np.asarray(above(values, self.low) & np.less_equal(values, self.high))

    def __str__(self) -> str:
        start = "at least" if self.includes_low else "over"
        return f"{start} {self.low:g} and at most {self.high:g}"


LARGEST = 1e15

RANGES = {
    "permanent_load": Range(0, LARGEST),
    "variable_load": Range(0, LARGEST),
    "resistance": Range(0, LARGEST, includes_low=False),
    "wear_percent": Range(0, 100),
    # The upper ends also catch a variation typed in percent.
    "cov_resistance": Range(0.01, 1),
    "cov_permanent": Range(0, 1),
    "cov_variable": Range(0, 2),
    "beta": Range(-5, 12),
    "weight": Range(0, 1),
    "collapse_volume": Range(0, LARGEST),
    "total_volume": Range(0, LARGEST, includes_low=False),
    "target": Range(0, 12, includes_low=False),
    "years": Range(1, 10_000),
}


def checked(name: str, values: ArrayLike) -> Floats:
    """Return a one-dimensional copy of the quantity, or refuse it by name."""
    try:
        array = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a number or a list of numbers") from error
    if array.ndim != 1:
        raise InputError(f"{name} must be a number or a flat list of numbers")
    outside = np.flatnonzero(~RANGES[name].holds(array))
    if outside.size:
        index = outside[0]
        raise InputError(f"{name} must be {RANGES[name]}, but is {array[index]:g} at index {index}")
    return array


def number(name: str, value: object, within: Range | None = None) -> float:
    """Return a single finite number, or refuse it by name."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} must be a number, but is {reprlib.repr(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{name} must be a finite number, but is {result}")
    if within and not within.holds(result):
        raise InputError(f"{name} must be {within}, but is {result:g}")
    return result


def whole_number(name: str, value: object, within: Range) -> int:
    if not number(name, value, within).is_integer():
        raise InputError(f"{name} must be a whole number, but is {value}")
    return value if isinstance(value, int) else int(number(name, value))


def flat_list(name: str, values: ArrayLike) -> Floats:
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a list of numbers") from error
    if array.ndim != 1 or not array.size:
        raise InputError(f"{name} must be a flat list of at least one number")
    return array
