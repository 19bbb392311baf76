"""Numerical integration of R − E, or of any limit state of one or two random variables.

It is done in polar coordinates. Along a ray from the origin, the probability past a radius r is
exp(−r²/2), so only the crossings need finding. Simpson's rule, refined where needed, sums the rays.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from reliability._bisection import bisect
from reliability._methods.estimate import WORST_UNDEFINED_SHARE, undefined_warning
from reliability._quantities import Flags, Floats, InputError
from reliability._result import Result, Status, not_converged
from reliability._space import Space

RADII = np.concatenate([np.arange(0, 8, 0.025), np.arange(8, 37.1, 0.25)])
FIRST_SECTORS = 180
TOLERANCE = 1e-6
MAX_HALVINGS = 30
MAX_SECTORS = 2000


def integration(space: Space) -> Result:
    if space.size > 2:
        raise InputError(
            f"integration takes one or two random variables, but there are {space.size}"
        )
    has_undefined = False

    def fails(u: Floats) -> Flags:
        nonlocal has_undefined
        values = space.value(u)
        has_undefined |= bool(np.isnan(values).any())
        return ~(values > 0)

    # The side away from the origin is summed, so that a tiny probability keeps its digits.
    origin_fails = bool(fails(np.zeros((space.size, 1)))[0])
    beyond = _probability(lambda u: fails(u) != origin_fails, space.size)
    if math.isnan(beyond):
        return not_converged("The integral did not converge. Use auto.")
    if not 0 < beyond < 1:
        side = "safe" if origin_fails else "failing"
        return not_converged(
            f"No {side} point was found within {RADII[-1]:.0f} standard deviations."
        )
    pf = 1 - beyond if origin_fails else beyond
    share = (
        _probability(lambda u: np.isnan(space.value(u)), space.size) / pf if has_undefined else 0
    )
    warnings = (undefined_warning(share),) if share else ()
    if not share <= WORST_UNDEFINED_SHARE:
        return Result(status=Status.UNDEFINED, warnings=warnings)
    beta = float(ndtri(beyond)) * (1 if origin_fails else -1) + 0.0
    return Result(status=Status.CONVERGED, pf=pf, beta=beta, warnings=warnings)


def _probability(is_inside: Callable[[Floats], Flags], size: int) -> float:
    if size == 1:
        return float(_along(is_inside, np.array([[1.0, -1.0]]), lambda r: ndtr(-r)).sum())

    def rays(angles: Floats) -> Floats:
        directions = np.array([np.cos(angles), np.sin(angles)])
        return _along(is_inside, directions, lambda r: np.exp(-r * r / 2) / (2 * np.pi))

    width, total = 2 * np.pi / FIRST_SECTORS, 0.0
    starts: Floats = width * np.arange(FIRST_SECTORS, dtype=np.float64)
    left, middle = rays(starts), rays(starts + width / 2)
    right = np.roll(left, -1)
    for _ in range(MAX_HALVINGS):
        early, late = rays(starts + width / 4), rays(starts + 3 * width / 4)
        coarse = width / 6 * (left + 4 * middle + right)
        fine = width / 12 * (left + 4 * early + 2 * middle + 4 * late + right)
        rough = np.abs(fine - coarse) > TOLERANCE * (total + fine.sum()) / FIRST_SECTORS
        total += fine[~rough].sum()
        if not rough.any():
            return float(total)
        if rough.sum() > MAX_SECTORS:
            break
        width /= 2
        halves = ((starts, starts + width), (left, middle), (early, late), (middle, right))
        starts, left, middle, right = (np.concatenate([a[rough], b[rough]]) for a, b in halves)
    return math.nan


def _along(
    is_inside: Callable[[Floats], Flags], directions: Floats, tail: Callable[[Floats], Floats]
) -> Floats:
    """The probability inside, on each ray."""
    points = directions[:, :, None] * RADII
    inside = is_inside(points.reshape(len(directions), -1)).reshape(-1, len(RADII))
    result = inside[:, 0] * tail(RADII[:1])
    ray, cell = np.nonzero(inside[:, 1:] != inside[:, :-1])
    if ray.size:
        enters = inside[ray, cell + 1]
        crossings = bisect(
            lambda r: is_inside(directions[:, ray] * r) == enters,
            RADII[cell],
            RADII[cell + 1],
            halvings=36,
        )
        np.add.at(result, ray, np.where(enters, 1, -1) * tail(crossings))
    return np.asarray(result)
