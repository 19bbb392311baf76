"""The whitelist: every operation that a formula can hold, with its exact derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Operation:
    """`slopes` and `bends` take the result and then the operands.

    `bends` gives the second derivative, or those by (a, a), (a, b) and (b, b). It is None for an
    operation that is linear, or linear in pieces.
    """

    name: str
    arity: int
    value: Callable[..., Any]
    slopes: Callable[..., tuple[Any, ...]]
    bends: Callable[..., tuple[Any, ...]] | None = None
    cost: int = 1  # the time of `value`, roughly, in additions


def _fixed_power(base: Any, exponent: Any) -> Any:
    if exponent not in (2, 3, 4, 5, 6):
        return np.power(base, exponent)
    result = base * base
    for _ in range(int(exponent) - 2):
        result *= base
    return result


def _power_slopes(v: Any, a: Any, b: Any) -> tuple[Any, Any]:
    return b * a ** (b - 1), np.where(v == 0, 0, v * np.log(a))


def _power_bends(v: Any, a: Any, b: Any) -> tuple[Any, Any, Any]:
    log = np.log(a)
    return b * (b - 1) * a ** (b - 2), a ** (b - 1) * (1 + b * log), v * log * log


OPERATORS = {
    operation.name: operation
    for operation in (
        Operation("+", 2, np.add, lambda v, a, b: (1.0, 1.0)),
        Operation("-", 2, np.subtract, lambda v, a, b: (1.0, -1.0)),
        Operation("*", 2, np.multiply, lambda v, a, b: (b, a), lambda v, a, b: (0.0, 1.0, 0.0)),
        Operation(
            "/",
            2,
            np.divide,
            lambda v, a, b: (1 / b, -v / b),
            lambda v, a, b: (0.0, -1 / b / b, 2 * v / b / b),
            cost=2,
        ),
        Operation("**", 2, np.power, _power_slopes, _power_bends, cost=20),
    )
}


def power_of(exponent: float) -> Operation:
    """The quicker form of ** for an exponent that is a number."""
    if exponent == 2:
        return Operation(
            "**", 2, _fixed_power, lambda v, a, b: (a + a, 0), lambda v, a, b: (2, 0, 0)
        )
    return Operation(
        "**",
        2,
        _fixed_power,
        lambda v, a, b: (b and b * a ** (b - 1), 0),
        lambda v, a, b: (b * (b - 1) and b * (b - 1) * a ** (b - 2), 0, 0),
        cost=4 if exponent in (3, 4, 5, 6) else 20,
    )


NEGATION = Operation("negation", 1, np.negative, lambda v, a: (-1.0,))

FUNCTIONS = {
    operation.name: operation
    for operation in (
        Operation("sqrt", 1, np.sqrt, lambda v, a: (0.5 / v,), lambda v, a: (-0.25 / v / a,), 3),
        Operation("exp", 1, np.exp, lambda v, a: (v,), lambda v, a: (v,), 8),
        Operation("log", 1, np.log, lambda v, a: (1 / a,), lambda v, a: (-1 / a / a,), 8),
        Operation("sin", 1, np.sin, lambda v, a: (np.cos(a),), lambda v, a: (-v,), 20),
        Operation("cos", 1, np.cos, lambda v, a: (-np.sin(a),), lambda v, a: (-v,), 20),
        Operation(
            "tan", 1, np.tan, lambda v, a: (1 + v * v,), lambda v, a: (2 * v * (1 + v * v),), 20
        ),
        # At a kink, the slope is that of one of the sides.
        Operation("abs", 1, np.abs, lambda v, a: (np.copysign(1.0, a),)),
        Operation("min", 2, np.minimum, lambda v, a, b: (1.0 * (a <= b), 1.0 * (a > b))),
        Operation("max", 2, np.maximum, lambda v, a, b: (1.0 * (a >= b), 1.0 * (a < b))),
    )
}
