"""From many starts at once, down to the nearest points of the limit state.

A step is Newton's across the surface and Barzilai and Borwein's along it; with a length of 1 along
it, that is the step of Hasofer, Lind, Rackwitz and Fiessler. A step that does not lower the
augmented Lagrangian is halved. Each round is one evaluation of each unfinished start.
"""

from typing import NamedTuple

import numpy as np

from reliability._quantities import Flags, Floats
from reliability._space import Space

GAP_TOLERANCE = 1e-7
TANGENT_TOLERANCE = 1e-5
PENALTY = 4.0


class Ends(NamedTuple):
    u: Floats
    normal: Floats  # the unit gradient of g
    gap: Floats  # g over the length of its gradient: about the distance to the surface
    converged: Flags


def descend(space: Space, starts: Floats, *, rounds: int, until: float) -> Ends:
    """It gives up after `rounds`, or when the counted work reaches `until`."""
    count = starts.shape[1]
    ends = Ends(starts.copy(), starts * np.nan, np.full(count, np.nan), np.zeros(count, np.bool_))
    active, u = np.arange(count), starts
    value, gradient = space.gradient(u)
    stride, share = np.ones(count), np.ones(count)
    for remaining in reversed(range(rounds)):
        steepness = length(gradient)
        normal, gap = gradient / steepness, value / steepness
        height = _dot(normal, u)
        tangent = u - height * normal
        aside, reach = _dot(tangent, tangent), 1 + np.abs(height)
        found = (np.abs(gap) < GAP_TOLERANCE * reach) & (aside < (TANGENT_TOLERANCE * reach) ** 2)
        done = found | ~np.isfinite(gap + aside) | (share < 1e-5)
        done |= remaining == 0 or space.budget.work > until
        if done.any():
            for target, source in zip(ends, (u, normal, gap, found), strict=True):
                target[..., active[done]] = source[..., done]
            if done.all():
                break
            active, stride, share = active[~done], stride[~done], share[~done]
            u, value, gradient = u[:, ~done], value[~done], gradient[:, ~done]
            parts = (steepness, normal, gap, height, tangent, aside, reach)
            steepness, normal, gap, height, tangent, aside, reach = (p[..., ~done] for p in parts)

        step = -gap * normal - stride * tangent
        taken = share * np.minimum(1, (2 + reach) / np.sqrt(_dot(step, step)))
        step *= taken
        trial = u + step
        new_value, new_gradient = space.gradient(trial)
        new_gap = new_value / steepness
        change = _dot(step, u + step / 2) + (new_gap - gap) * (
            PENALTY * (new_gap + gap) / 2 - height
        )
        # Where g decays, as near a variable's bound, only a huge penalty would let it get on.
        is_closing = (aside < gap**2) & (np.abs(new_gap) < 0.5 * np.abs(gap))
        is_better = (is_closing | (change < 1e-13 * reach**2)) & np.isfinite(new_gradient.sum(0))

        # The curvature of the Lagrangian along the surface sets the next stride.
        along = -taken * stride * tangent
        turn = step - height * (new_gradient - gradient) / steepness
        curvature = _dot(along, turn) / _dot(along, along)
        is_measured = (np.abs(gap) < 4 * stride * np.sqrt(aside)) & np.isfinite(curvature)
        measured = 1 / np.clip(curvature, np.maximum(0.25 / stride, 0.01), 1e4)
        stride = np.where(is_better & is_measured, measured, stride)
        share = np.where(is_better, np.minimum(1, 4 * share), share / 3)
        u = np.where(is_better, trial, u)
        value = np.where(is_better, new_value, value)
        gradient = np.where(is_better, new_gradient, gradient)
    return ends


def length(vectors: Floats) -> Floats:
    """It does not overflow, whatever the unit of g."""
    largest = np.abs(vectors).max(axis=0)
    scaled = vectors / largest
    return np.asarray(largest * np.sqrt(_dot(scaled, scaled)))


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray((a * b).sum(axis=0))
