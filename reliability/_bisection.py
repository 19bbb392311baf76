"""Bisection of many brackets at once. It is sure at kinks and jumps, and takes a fixed time."""

from collections.abc import Callable

import numpy as np

from reliability._quantities import Flags, Floats


def bisect(
    is_past: Callable[[Floats], Flags], before: Floats, past: Floats, *, halvings: int = 52
) -> Floats:
    """The points between `before` and `past` at which `is_past` turns true."""
    for _ in range(halvings):
        middle = (before + past) / 2
        has_turned = is_past(middle)
        before, past = np.where(has_turned, before, middle), np.where(has_turned, middle, past)
    return (before + past) / 2
