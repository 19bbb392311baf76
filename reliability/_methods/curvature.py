"""Second-order corrections at a design point.

Each takes the distance β and the principal curvatures κ, which are positive where the surface
bends away from the origin. It gives the probability beyond the surface over Φ(−β), as a
logarithm, or NaN where the formula does not hold.
"""

import math

import numpy as np
from scipy.special import erfcx

from reliability._methods.design_points import Point
from reliability._quantities import Floats
from reliability._space import Space


def curvatures(space: Space, point: Point) -> Floats:
    """They come with an extra 0, for the normal, which changes no formula."""
    hessian = space.hessian(point.u) / -(space.gradient(point.u[:, None])[1][:, 0] @ point.outward)
    along = np.eye(space.size) - np.outer(point.outward, point.outward)
    if point.is_corner or not np.isfinite(hessian).all():
        return np.full(space.size, np.nan)
    return np.asarray(np.linalg.eigvalsh(along @ hessian @ along), dtype=np.float64)


def breitung(beta: float, kappa: Floats) -> float:
    """Π(1 + β·κ)^−½."""
    return float(-0.5 * np.log1p(beta * kappa).sum())


def hohenbichler(beta: float, kappa: Floats) -> float:
    """Π(1 + κ·φ(β)/Φ(−β))^−½."""
    return breitung(_hazard(beta), kappa)


def tvedt(beta: float, kappa: Floats) -> float:
    """Tvedt's three terms, with P(b) = Π(1 + b·κ)^−½ and c = β − φ(β)/Φ(−β).

    P(β) + c·(P(β) − P(β + 1)) + (β + 1)·c·(P(β) − Re P(β + i))
    """
    first = breitung(beta, kappa)
    second = np.exp(breitung(beta + 1, kappa) - first)
    third = np.exp(-0.5 * np.log(1 + (beta + 1j) * kappa).sum() - first).real
    c = beta - _hazard(beta)
    return float(first + np.log(1 + c * (1 - second) + (beta + 1) * c * (1 - third)))


def _hazard(beta: float) -> float:
    return math.sqrt(2 / math.pi) / float(erfcx(beta / math.sqrt(2)))
