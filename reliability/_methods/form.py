"""FORM and SORM at the nearest design point (SAMCO F08a, annex B)."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import bdtr, bdtrc, log_ndtr, ndtr, ndtri_exp

from reliability._methods.curvature import curvatures
from reliability._methods.design_points import Search
from reliability._quantities import Floats
from reliability._result import Result, Status, not_converged
from reliability._space import Space

# Samples about the origin, and about the design point. They show up only a gross error.
GLANCE, CLOSER_LOOK = 64, 512
GROSS_FACTOR = 1.5
IGNORES_UNDEFINED = "g has no value at some likely points, which this method ignores. Use auto."
NO_DESIGN_POINT = (
    "No design point was found: the search did not converge, or the limit state is never crossed."
)


def form(space: Space, correction: Callable[[float, Floats], float] | None = None) -> Result:
    """With a `correction` from `curvature`, it is SORM."""
    search = Search(space)
    if math.isnan(search.side):
        return Result(status=Status.UNDEFINED, warnings=("g has no value at the medians.",))
    search.from_origin()
    if search.points:
        search.around_nearest()
    else:
        search.everywhere()
    if not search.points:
        return not_converged(NO_DESIGN_POINT)

    nearest, warnings = search.points[0], []
    distance = nearest.distance
    if correction is not None:
        if nearest.is_corner:
            return not_converged("SORM does not apply: the design point is a corner. Use auto.")
        kappa = curvatures(space, nearest)
        distance = -ndtri_exp(log_ndtr(-distance) + correction(distance, kappa))
        # As β·κ nears −1 the formulas grow without bound, and give any number at all.
        if not (math.isfinite(distance) and (1 + nearest.distance * kappa).min() > 0.01):
            return not_converged("SORM does not apply: the surface is too curved. Use auto.")
    elif nearest.is_corner:
        warnings.append("The design point is a corner, where FORM can be far off. Use auto.")
    if (count := search.count_within()) > 1:
        warnings.append(
            f"There are {count} design points, and only the nearest is counted. Use auto."
        )
    beta = float(search.side * distance) + 0.0
    pf = float(ndtr(-beta))
    return Result(
        status=Status.CONVERGED,
        pf=pf,
        beta=beta,
        design_points=search.described(),
        warnings=tuple(warnings + (_glance(space, pf) or _closer_look(search, distance))),
    )


def _glance(space: Space, pf: float) -> list[str]:
    values = space.value(space.normal(GLANCE))
    failures = int((values <= 0).sum())
    if np.isnan(values).any():
        return [IGNORES_UNDEFINED]
    if min(bdtr(failures, GLANCE, pf), bdtrc(failures - 1, GLANCE, pf)) < 1e-6:
        return [f"This Pf is wrong: {failures} of {GLANCE} random samples fail. Use auto."]
    return []


def _closer_look(search: Search, distance: float) -> list[str]:
    """Importance sampling at the design point, if g is cheap, against the claimed Φ(−distance)."""
    space, nearest = search.space, search.points[0]
    if not space.takes_arrays or space.left < CLOSER_LOOK or nearest.distance > 40:
        return []
    z = space.normal(CLOSER_LOOK)
    values = space.value(nearest.u[:, None] + z)
    if np.isnan(values).any():
        return [IGNORES_UNDEFINED]
    z = z[:, (values > 0) != (search.side > 0)]
    if not z.size:
        return ["Samples about the design point do not confirm this Pf. Use auto."]
    ratios = np.exp(-nearest.u @ z - nearest.distance**2 / 2 - log_ndtr(-distance))
    ratio = ratios.sum() / CLOSER_LOOK
    cov = np.sqrt(max(ratios @ ratios / ratios.sum() ** 2 - 1 / CLOSER_LOOK, 0))
    if abs(np.log(ratio)) > max(math.log(GROSS_FACTOR), 3.5 * cov):
        name = "Pf" if search.side > 0 else "1 − Pf"
        return [f"A rough check by sampling gives {ratio:.2g} times this {name}. Use auto."]
    return []
