"""A design point where several surfaces meet, which no gradient points at.

Kelley's cutting planes: the next point is the nearest that lies beyond all the tangent planes met
so far. It counts only once the planes that hold it were all taken right beside it.
"""

import numpy as np

from reliability._methods.descent import GAP_TOLERANCE, length
from reliability._quantities import Floats
from reliability._space import Space

BESIDE = 1e-2


def find_corner(space: Space, start: Floats, side: float, *, until: float) -> Floats | None:
    """`side` is the sign of g at the origin. It gives up when the counted work reaches `until`."""
    u = start
    normals, touched = np.empty((0, space.size)), np.empty((0, space.size))
    offsets, is_settled = np.empty(0), False
    for _ in range(40 + 2 * space.size):
        if space.budget.work > until:
            break
        space.budget.work += 100_000 + 30 * len(offsets) ** 2 * space.size
        # Where u is on a kink, the nudge picks the side of it that the search began on.
        value, gradient = space.gradient((u + 1e-10 * (start - u))[:, None])
        steepness = side * length(gradient)[0]
        outward, gap = -gradient[:, 0] / steepness, value[0] / steepness
        if not np.isfinite(gap + outward.sum()):
            return None
        if abs(gap) < GAP_TOLERANCE * (1 + np.linalg.norm(u)) and offsets.size:
            is_beside = np.linalg.norm(touched - u, axis=1) < BESIDE
            if is_beside.all() or is_settled:
                return u
            if (nearest := _nearest_around(space, u, touched, side)) is None:
                return None
            normals, offsets, touched, moved = nearest
            is_settled, u = bool(np.linalg.norm(moved - u) < BESIDE / 10), moved
            continue
        normals, touched = np.vstack([normals, outward]), np.vstack([touched, u])
        offsets = np.append(offsets, outward @ u + gap)
        solved = _nearest_beyond(normals, offsets)
        # Where the planes enclose nothing, the surface bends away from the oldest.
        while solved is None and len(offsets) > 1:
            normals, offsets, touched = normals[1:], offsets[1:], touched[1:]
            solved = _nearest_beyond(normals, offsets)
        if solved is None:
            return None
        is_settled = is_settled and bool(np.linalg.norm(solved[0] - u) < BESIDE / 10)
        u, holds = solved
        normals, offsets, touched = normals[holds], offsets[holds], touched[holds]
    return None


def _nearest_around(
    space: Space, u: Floats, touched: Floats, side: float
) -> tuple[Floats, Floats, Floats, Floats] | None:
    """Take each plane again from beside u, on the side from which it was first taken."""
    away = (touched - u).T
    beside = u[:, None] + np.nan_to_num(away / length(away)) * BESIDE / 100
    value, gradient = space.gradient(beside)
    steepness = side * length(gradient)
    normals = (-gradient / steepness).T
    offsets = (normals * beside.T).sum(axis=1) + value / steepness
    solved = _nearest_beyond(normals, offsets) if np.isfinite(offsets).all() else None
    return None if solved is None else (normals, offsets, beside.T, solved[0])


def _nearest_beyond(normals: Floats, offsets: Floats) -> tuple[Floats, np.ndarray] | None:
    """The least |u| with normals·u ≥ offsets, and the planes that hold it (Lawson and Hanson)."""
    from scipy.optimize import nnls  # half a second to import, and seldom needed

    matrix = np.vstack([normals.T, offsets])
    target = np.eye(1, len(matrix), len(matrix) - 1)[0]
    try:
        weights, residual = nnls(matrix, target)
    except RuntimeError:
        return None
    if residual < 1e-3 or not weights.any():
        return None
    return normals.T @ weights / residual**2, weights > 0
