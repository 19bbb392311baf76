"""Numerical integration of R − E, or of any limit state of one or two random variables.

It is done in polar coordinates. Along a ray from the origin, the probability past a radius r is
exp(−r²/2), so only the crossings need finding. Simpson's rule, refined where needed, sums the rays.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from reliability._bisection import bisect
from reliability._methods.design_points import Search
from reliability._methods.estimate import WORST_UNDEFINED_SHARE, Event, undefined_warning
from reliability._quantities import Floats, InputError
from reliability._result import Result, Status, not_converged
from reliability._space import Space

RADII = np.concatenate([np.arange(0, 8, 0.025), np.arange(8, 37.1, 0.25)])
FIRST_SECTORS = 180
TOLERANCE = 1e-6
MAX_HALVINGS = 30
MAX_SECTORS = 2000

Margin = Callable[[Floats], Floats]


def integration(space: Space) -> Result:
    if space.size > 2:
        raise InputError(
            f"integration takes one or two random variables, but there are {space.size}"
        )
    search = Search(space)
    search.from_origin()
    search.everywhere()
    # A small region could slip between the rays, so one is aimed at each design point.
    aims = np.array([math.atan2(point.u[-1], point.u[0]) for point in search.points])
    # The side away from the origin is summed, so that a tiny probability keeps its digits.
    origin_fails = not search.side > 0
    event, has_undefined = Event(space, is_failure=not origin_fails), False

    def margin(u: Floats) -> Floats:
        nonlocal has_undefined
        values = event.margin(u)
        has_undefined |= bool(np.isinf(values).any())
        return values

    beyond = _probability(margin, space.size, aims)
    if math.isnan(beyond):
        return not_converged("The integral did not converge. Use auto.")
    if not 0 < beyond < 1:
        side = "safe" if origin_fails else "failing"
        return not_converged(
            f"No {side} point was found within {RADII[-1]:.0f} standard deviations."
        )
    pf, share = 1 - beyond if origin_fails else beyond, 0.0
    if has_undefined:
        share = _probability(lambda u: 1.0 - np.isnan(space.value(u)), space.size, aims) / pf
    warnings = (undefined_warning(share),) if share else ()
    if not share <= WORST_UNDEFINED_SHARE:
        return Result(status=Status.UNDEFINED, warnings=warnings)
    return Result(
        status=Status.CONVERGED,
        pf=pf,
        beta=float(ndtri(beyond)) * (1 if origin_fails else -1) + 0.0,
        design_points=search.described(),
        warnings=warnings,
    )


def _probability(margin: Margin, size: int, aims: Floats) -> float:
    """That the margin is 0 or less."""
    if size == 1:
        return float(_along(margin, np.array([[1.0, -1.0]]), lambda r: ndtr(-r)).sum())

    def rays(angles: Floats) -> Floats:
        directions = np.array([np.cos(angles), np.sin(angles)])
        return _along(margin, directions, lambda r: np.exp(-r * r / 2) / (2 * np.pi))

    edges = np.union1d(np.linspace(-np.pi, np.pi, FIRST_SECTORS + 1), aims)
    starts, width, total = edges[:-1], np.diff(edges), 0.0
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
        halves = ((starts, starts + width / 2), (left, middle), (early, late), (middle, right))
        starts, left, middle, right = (np.concatenate([a[rough], b[rough]]) for a, b in halves)
        width = np.tile(width[rough] / 2, 2)
    return math.nan


def _along(margin: Margin, directions: Floats, tail: Callable[[Floats], Floats]) -> Floats:
    """The probability inside, on each ray."""
    radii = np.tile(RADII, (directions.shape[1], 1))
    values = margin((directions[:, :, None] * radii).reshape(len(directions), -1))
    values = values.reshape(radii.shape)

    # Where the margin turns back short of 0, it may have crossed and returned between two nodes.
    sizes, stays = np.abs(values), np.diff(values > 0) == 0
    is_turn = (sizes[:, 1:-1] < sizes[:, :-2]) & (sizes[:, 1:-1] <= sizes[:, 2:])
    ray, cell = np.nonzero(is_turn & stays[:, :-1] & stays[:, 1:])
    if ray.size:
        sign, toward = np.where(values[ray, cell + 1] > 0, 1, -1), directions[:, ray]
        turns = bisect(
            lambda r: sign * margin(toward * (r + 1e-9)) > sign * margin(toward * r),
            RADII[cell],
            RADII[cell + 2],
            halvings=24,
        )
        radii[ray, cell + 1], values[ray, cell + 1] = turns, margin(toward * turns)

    inside = values <= 0
    result = inside[:, 0] * tail(RADII[:1])
    ray, cell = np.nonzero(inside[:, 1:] != inside[:, :-1])
    if ray.size:
        enters = inside[ray, cell + 1]
        crossings = bisect(
            lambda r: (margin(directions[:, ray] * r) <= 0) == enters,
            radii[ray, cell],
            radii[ray, cell + 1],
            halvings=36,
        )
        np.add.at(result, ray, np.where(enters, 1, -1) * tail(crossings))
    return np.asarray(result)
