"""A limit state that is a Python function of the variables, by name."""

import inspect
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from reliability._quantities import Floats, InputError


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


class Function:
    """Its methods take a row of x for each of `names`, and a column for each point."""

    def __init__(
        self, function: Callable[..., Any], names: Sequence[str], constants: Mapping[str, float]
    ) -> None:
        self.names, self._function, self._constants = names, function, constants

    def takes_arrays(self, x: Floats) -> bool:
        """Tried, not assumed: `np.max([a, b])` runs on arrays, but mixes up their points."""
        singly = [self.value_at(point) for point in x.T]
        try:
            together = self.value(x)
        except Exception:  # whatever scalar code does with an array
            return False
        return together.shape == x.shape[1:] and np.allclose(
            together, singly, rtol=1e-9, atol=0, equal_nan=True
        )

    def value(self, x: Floats) -> Floats:
        # A copy, in case the function works in place.
        arguments = dict(zip(self.names, x.copy(), strict=True))
        result = np.asarray(self._function(**self._constants, **arguments))
        if result.dtype.kind == "c":
            result = np.where(result.imag == 0, result.real, np.nan)
        return result.astype(np.float64)

    def value_at(self, point: Floats) -> float:
        arguments = dict(zip(self.names, point.tolist(), strict=True))
        try:
            result = self._function(**self._constants, **arguments)
        except (ArithmeticError, ValueError):  # as `math` reports what NumPy gives NaN for
            return math.nan
        if isinstance(result, np.ndarray) and result.size == 1:
            result = result.item()
        if isinstance(result, complex):
            return math.nan if result.imag else result.real
        if isinstance(result, bool) or not isinstance(result, Real):
            raise InputError(
                "limit_state must return a number that is 0 or less at failure, "
                f"but returned a {type(result).__name__}"
            )
        return float(result)
