"""A limit state that is a Python function of the variables, by name."""

import inspect
import math
import time
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from reliability._budget import Budget
from reliability._quantities import Floats, InputError

LEAST_CHECKED = 200  # points in a call, for some to be tried singly as well


def names_taken(function: Callable[..., Any], names: Collection[str]) -> set[str]:
    """Those of the variables that the function has parameters for."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError as error:
        raise InputError("limit_state must take the variables by name") from error
    by_name = set()
    for item in parameters:
        if item.kind in (item.POSITIONAL_OR_KEYWORD, item.KEYWORD_ONLY):
            by_name.add(item.name)
        if item.kind is item.VAR_KEYWORD:
            by_name |= set(names)
        elif item.kind in (item.POSITIONAL_ONLY, item.VAR_POSITIONAL):
            raise InputError("limit_state must take the variables by name")
        elif item.default is item.empty and item.name not in names:
            raise InputError(f"limit_state takes {item.name!r}, which is not a variable")
    return by_name & set(names)


class NotForArraysError(Exception):
    """The function passed the trial with arrays, but has now mixed up their points."""


class Function:
    """Its methods take a row of x for each of `names`, and a column for each point.

    They return a row for each failure mode: one, unless the function returns a tuple of margins.
    """

    def __init__(
        self, function: Callable[..., Any], names: Sequence[str], constants: Mapping[str, float]
    ) -> None:
        self.names, self._function, self._constants = names, function, constants

    def margins(self, x: Floats) -> Floats:
        # A copy, in case the function works in place.
        result = np.array(np.broadcast_arrays(*self._call(x.copy())))
        if result.dtype.kind == "c":
            result = np.where(result.imag == 0, result.real, np.nan)
        return result.astype(np.float64)

    def margins_at(self, point: Floats) -> list[float]:
        return [_real(margin) for margin in self._call(point.tolist())]

    def _call(self, values: Iterable[Any]) -> Sequence[Any]:
        result = self._function(**self._constants, **dict(zip(self.names, values, strict=True)))
        return result if isinstance(result, tuple) and result else [result]


class Evaluator:
    """A function's calls in one solution: on arrays while that proves right, or point by point."""

    def __init__(self, function: Function, budget: Budget) -> None:
        self._function, self._budget = function, budget
        self.mode_count = 0
        self.first_error = ""

    def takes_arrays(self, x: Floats, *, work_each: float) -> bool:
        """Tried, not assumed: `np.max([a, b])` runs on arrays, but mixes up their points."""
        start = time.monotonic()
        singly = self.singly(x, work_each=0)
        seconds_each = (time.monotonic() - start) / x.shape[1]
        self._budget.spend(x.shape[1], 0)
        try:
            if _agree(self._function.margins(x), singly, tolerance=0):
                return True
        except Exception:  # whatever scalar code does with an array
            pass
        self._budget.fit_to_clock(seconds_each, work_each)
        return False

    def together(self, x: Floats) -> Floats:
        """The trial cannot show up a branch that only rare points take, so it goes on here."""
        try:
            margins = self._function.margins(x)
        except (ArithmeticError, ValueError, TypeError) as error:
            raise NotForArraysError from error
        if margins.shape != (self.mode_count, x.shape[1]):
            raise NotForArraysError
        if x.shape[1] >= LEAST_CHECKED and self._budget.affords(1) >= 3:
            least = margins.min(axis=0)
            chosen = [least.argmin(), 0, -1]
            tolerance = 1e-9 * np.abs(np.nan_to_num(least[:16], posinf=0, neginf=0)).max()
            if not _agree(margins[:, chosen], self.singly(x[:, chosen], work_each=0), tolerance):
                raise NotForArraysError
        return margins

    def singly(self, x: Floats, *, work_each: float) -> Floats:
        columns = []
        for point in x.T:
            self._budget.spend(1, work_each)
            try:
                columns.append(self._function.margins_at(point))
            except InputError:
                raise
            except (ArithmeticError, ValueError) as error:  # as `math` reports NumPy's NaN
                self.first_error = self.first_error or repr(error)[:200]
                columns.append([math.nan])
        # The first call settles the number of modes. A point with another gives each its least.
        count = self.mode_count = self.mode_count or max(map(len, columns), default=1)
        even = [own if len(own) == count else [np.min(own)] * count for own in columns]
        return np.reshape(even, (-1, count)).T


def _agree(together: Floats, singly: Floats, tolerance: float) -> bool:
    return together.shape == singly.shape and np.allclose(
        together.min(axis=0), singly.min(axis=0), rtol=1e-9, atol=tolerance, equal_nan=True
    )


def _real(margin: Any) -> float:
    if isinstance(margin, np.ndarray) and margin.size == 1:
        margin = margin.item()
    if isinstance(margin, complex):
        return math.nan if margin.imag else margin.real
    if isinstance(margin, bool) or not isinstance(margin, Real):
        raise InputError(
            "limit_state must return a number that is 0 or less at failure, or a tuple of them, "
            f"but returned a {type(margin).__name__}"
        )
    return float(margin)
