"""FORM and SORM for g = R − G − Q, on all elements at once.

R is lognormal, so on the limit state its standard normal value follows from the load:
u_R = ln(G + Q) / ζ, with loads in units of the median resistance. The design point is then the
free minimum of u_R² + u_G² + u_Q² over (u_G, u_Q), which Newton's method finds in a few steps.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from reliability import _gumbel
from reliability._elements import Elements
from reliability._quantities import Flags, Floats, Indices, checked

MAX_STEPS = 100
# Tried a group at a time: most steps need one halving, and a few need very many.
SHORTER_STEPS = np.split(0.5 ** np.arange(1, 61), [1, 8])


@dataclass(frozen=True, eq=False)
class ElementCheck:
    """One entry per element, with β signed.

    Both indices are NaN where `converged` is false, as for an element with no resistance left.
    `sorm_beta` alone is NaN where Breitung's formula gives no probability.
    """

    form_beta: Floats
    sorm_beta: Floats
    converged: Flags


def check_elements(elements: Elements, *, years: float = 1) -> ElementCheck:
    """The FORM and SORM indices over a reference period (SAMCO F08a, annex B).

    R is lognormal with its 5 % fractile at the worn resistance, G is normal about the permanent
    load, and Q is the largest of `years` annual Gumbel maxima, each with its 98 % fractile at the
    variable load. SORM is Breitung's Pf = Φ(−β)·Π(1 + β·κᵢ)^−½.
    """
    period = checked("years", years)
    # Trial steps may leave the domain. They come back as NaN, and are rejected as such.
    with np.errstate(all="ignore"):
        model = _Model.of(elements, period)
        distance, curvature = _search(model, np.zeros((2, len(elements))))

        # Where the medians already fail, safety can be reached by a high resistance or by a low
        # load, and each way may hold a minimum of its own. Otherwise there is only one.
        fails = model.median_load > 1
        failing = np.flatnonzero(fails)
        part = model.take(failing)
        for start in part.low_load_starts() if failing.size else ():
            other_distance, other_curvature = _search(part, start)
            nearer = other_distance < distance[failing]
            distance[failing[nearer]] = other_distance[nearer]
            curvature[failing[nearer]] = other_curvature[nearer]

        sign = np.where(fails, -1.0, 1.0)
        sorm_distance = -ndtri_exp(log_ndtr(-distance) - 0.5 * np.log(curvature))
    return ElementCheck(
        form_beta=sign * distance,
        sorm_beta=np.where(np.isfinite(sorm_distance), sign * sorm_distance, np.nan),
        converged=~np.isnan(distance),
    )


class _Place(NamedTuple):
    """A point on the limit state, with what the next step needs of it."""

    u: Floats
    variate: Floats
    load: Floats
    u_resistance: Floats
    squared_distance: Floats

    def take(self, index: Indices) -> Self:
        return type(self)(*(array.take(index, axis=-1) for array in self))


class _Model(NamedTuple):
    """G + Q = offset + spread·u_G + scale·t(u_Q), and R = exp(zeta·u_R)."""

    offset: Floats
    spread: Floats
    scale: Floats
    zeta: Floats

    @classmethod
    def of(cls, elements: Elements, years: Floats) -> Self:
        zeta = np.sqrt(np.log1p(elements.cov_resistance**2))
        median_resistance = elements.worn_resistance * np.exp(ndtri(0.95) * zeta)
        permanent = elements.permanent_load / median_resistance
        variable = elements.variable_load / median_resistance
        scale_over_mean = elements.cov_variable * np.sqrt(6) / np.pi
        mean = variable / (1 + scale_over_mean * (_gumbel.CHARACTERISTIC_VARIATE - np.euler_gamma))
        scale = scale_over_mean * mean
        location = mean + scale * (np.log(years) - np.euler_gamma)
        return cls(permanent + location, permanent * elements.cov_permanent, scale, zeta)

    def take(self, index: Indices) -> Self:
        return type(self)(*(array[index] for array in self))

    @property
    def median_load(self) -> Floats:
        return self.offset - self.scale * math.log(math.log(2))

    def place(self, u: Floats) -> _Place:
        variate = _gumbel.variate(u[1])
        load = self.offset + self.spread * u[0] + self.scale * variate
        u_resistance = np.log(load) / self.zeta
        return _Place(u, variate, load, u_resistance, u_resistance**2 + u[0] ** 2 + u[1] ** 2)

    def low_load_starts(self) -> tuple[Floats, Floats]:
        """The points at which G alone, or Q alone, is low enough for the median resistance."""
        zero = np.zeros_like(self.offset)
        u_permanent = (1 - self.median_load) / self.spread
        u_variable = ndtri_exp(-np.exp((self.offset - 1) / self.scale))
        return np.array([u_permanent, zero]), np.array([zero, u_variable])


class _Step(NamedTuple):
    direction: Floats
    expected_gain: Floats
    is_convex: Flags
    curvature_product: Floats


def _search(model: _Model, start: Floats) -> tuple[Floats, Floats]:
    """The distance to the design point, and Π(1 + β·κᵢ) there; NaN where none was found.

    An element leaves the arrays as soon as it is done, so a slow one holds up no other.
    """
    distance = np.full(start.shape[1], np.nan)
    curvature = distance.copy()
    active, place = np.arange(start.shape[1]), model.place(start)
    going = np.isfinite(place.squared_distance)
    for _ in range(MAX_STEPS):
        if not going.any():
            break
        if not going.all():
            kept = np.flatnonzero(going)
            active, model, place = active[kept], model.take(kept), place.take(kept)
        step = _newton_step(model, place)
        found = step.is_convex & (step.expected_gain <= 1e-13 * place.squared_distance + 1e-24)
        distance[active[found]] = np.sqrt(place.squared_distance[found])
        curvature[active[found]] = step.curvature_product[found]
        place, going = _descend(model, place, step.direction, wanted=~found)
    return distance, curvature


def _newton_step(model: _Model, place: _Place) -> _Step:
    u, load, u_resistance = place.u, place.load, place.u_resistance
    slope, bend = _gumbel.derivatives(u[1], place.variate)
    jacobian = np.array([model.spread, model.scale * slope]) / (load * model.zeta)
    gradient = u + u_resistance * jacobian

    # The Hessian is diag(1, variable_term) + resistance_term·J·Jᵀ.
    resistance_term = 1 - model.zeta * u_resistance
    variable_term = 1 + u_resistance * model.scale * bend / (load * model.zeta)
    permanent_entry = 1 + resistance_term * jacobian[0] ** 2
    determinant = variable_term * permanent_entry + resistance_term * jacobian[1] ** 2
    is_convex = (permanent_entry > 0) & (determinant > 0)
    norm = 1 + (jacobian**2).sum(axis=0)

    # Where it is not positive definite, the Gauss-Newton matrix I + J·Jᵀ still leads downhill.
    resistance_term = np.where(is_convex, resistance_term, 1)
    variable_term = np.where(is_convex, variable_term, 1)
    cross = resistance_term * (jacobian[1] * u[0] - jacobian[0] * u[1])
    direction = -np.array(
        [variable_term * gradient[0] + cross * jacobian[1], gradient[1] - cross * jacobian[0]]
    ) / np.where(is_convex, determinant, norm)
    return _Step(direction, -(gradient * direction).sum(axis=0), is_convex, determinant / norm)


def _descend(model: _Model, old: _Place, step: Floats, wanted: Flags) -> tuple[_Place, Flags]:
    """Take each wanted step, shortened until it brings the point nearer. Say which moved."""
    new = model.place(old.u + step)
    moved = wanted & (new.squared_distance < old.squared_distance)
    pending = np.flatnonzero(wanted & ~moved)
    for shares in SHORTER_STEPS:
        if not pending.size:
            break
        each = pending.repeat(len(shares))
        trials = model.take(each).place(
            old.u[:, each] + step[:, each] * np.tile(shares, pending.size)
        )
        nearer = (trials.squared_distance < old.squared_distance[each]).reshape(-1, len(shares))
        helped = nearer.any(axis=1)
        first = np.flatnonzero(helped) * len(shares) + nearer.argmax(axis=1)[helped]
        for target, source in zip(new, trials.take(first), strict=True):
            target[..., pending[helped]] = source
        moved[pending[helped]], pending = True, pending[~helped]
    return new, moved
