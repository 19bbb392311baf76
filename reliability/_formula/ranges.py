"""Interval arithmetic, which can prove that a formula never fails, or always does."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from reliability._formula.operations import Operation
from reliability._formula.program import Program, Step

Span = tuple[float, float]
EVERYTHING: Span = (-math.inf, math.inf)


class _MayBeUndefinedError(Exception):
    pass


def proven_outcome(program: Program, supports: Mapping[str, Span]) -> bool | None:
    """True if g ≤ 0 is certain, false if it has no probability, and None if neither is proved."""
    stack: list[Span] = []
    # Without a kink, a formula that is not 0 everywhere is 0 with no probability.
    may_have_kink = False
    for index, step in enumerate(program.steps):
        if not isinstance(step, Operation):
            stack.append(supports[step] if isinstance(step, str) else (step, step))
            continue
        operands = stack[-step.arity :]
        if step.name == "*" and _is_one_variable(*program.steps[index - 2 : index]):
            operands = [_magnitude(operands[0])] * 2
        may_have_kink |= step.name in ("abs", "min", "max", "sqrt")
        may_have_kink |= step.name == "**" and not _is_whole(operands[1])
        try:
            low, high = RULES[step.name](*operands)
        except _MayBeUndefinedError:
            return None
        stack[-step.arity :] = [(low, high) if low <= high else EVERYTHING]

    low, high = stack[0]
    if high <= 0:
        return True
    if low > 0 or (low == 0 and not may_have_kink and _is_positive_inside(program, supports)):
        return False
    return None


def _is_positive_inside(program: Program, supports: Mapping[str, Span]) -> bool:
    ends = np.clip(np.reshape([supports[name] for name in program.names], (-1, 2)), -1e3, 1e3)
    return bool(program.value(ends @ np.array([[0.382], [0.618]]))[0] > 0)


def _is_one_variable(first: Step, second: Step) -> bool:
    return isinstance(first, str) and isinstance(second, str) and first == second


def _is_whole(span: Span) -> bool:
    return span[0] == span[1] and float(span[0]).is_integer()


def _product(a: Span, b: Span) -> Span:
    corners = [x * y if x and y else 0.0 for x in a for y in b]
    return min(corners), max(corners)


def _reciprocal(a: Span) -> Span:
    if a[0] < 0 < a[1] or a[0] == a[1] == 0:
        raise _MayBeUndefinedError
    return 1 / a[1] if a[1] else -math.inf, 1 / a[0] if a[0] else math.inf


def _magnitude(a: Span) -> Span:
    return max(a[0], -a[1], 0.0), max(-a[0], a[1])


def _rising(function: np.ufunc, *, start: float = -math.inf) -> Callable[[Span], Span]:
    def rule(a: Span) -> Span:
        if a[0] < start:
            raise _MayBeUndefinedError
        return function(a[0]), function(a[1])

    return rule


def _power(base: Span, exponent: Span) -> Span:
    if not _is_whole(exponent):
        return RULES["exp"](_product(RULES["log"](base), exponent))
    if exponent[0] < 0:
        return _reciprocal(_power(base, (-exponent[0], -exponent[0])))
    low, high = np.power(base if exponent[0] % 2 else _magnitude(base), exponent[0])
    return low, high


RULES: dict[str, Callable[..., Span]] = {
    "+": lambda a, b: (a[0] + b[0], a[1] + b[1]),
    "-": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "*": _product,
    "/": lambda a, b: _product(a, _reciprocal(b)),
    "**": _power,
    "negation": lambda a: (-a[1], -a[0]),
    "sqrt": _rising(np.sqrt, start=0),
    "exp": _rising(np.exp),
    "log": _rising(np.log, start=0),
    "sin": lambda a: (-1.0, 1.0),
    "cos": lambda a: (-1.0, 1.0),
    "tan": lambda a: EVERYTHING,
    "abs": _magnitude,
    "min": lambda a, b: (min(a[0], b[0]), min(a[1], b[1])),
    "max": lambda a, b: (max(a[0], b[0]), max(a[1], b[1])),
}
