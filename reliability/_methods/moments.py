"""Second-moment methods: β = μ_g / σ_g, from the variables' means and deviations alone."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from reliability._formula.program import Program
from reliability._frozen_map import FrozenMap
from reliability._methods.descent import length
from reliability._quantities import Floats, InputError
from reliability._result import DesignPoint, Result, Status, not_converged
from reliability._space import Space, central_differences

MAX_ROSENBLUETH_VARIABLES = 16
MAX_SECANT_STEPS = 300
CAVEAT = "This method takes g as normal, and ignores the shape of the distributions. Check by auto."


class _Standardised:
    """g of the variables' distances from their means, in standard deviations."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.means = np.array([[variable.mean] for variable in space.variables])
        self.stds = np.array([[variable.std] for variable in space.variables])
        given = space.problem._correlation
        self.correlation = np.eye(space.size) if given is None else given

    def value(self, y: Floats) -> Floats:
        return self.space.physical_value(self.means + self.stds * y)

    def tangent(self) -> tuple[float, Floats]:
        if isinstance(self.space.margin, Program):
            self.space.spend(1)
            value, gradient = self.space.margin.gradient(self.means)
            gradient *= self.stds
        else:
            value, gradient = central_differences(self.value, np.zeros_like(self.means))
        return value[0], gradient[:, 0]

    def nearest_on_plane(self, at_means: float, slopes: Floats) -> tuple[float, Floats]:
        steepness = length(slopes)
        leaning = self.correlation @ slopes / steepness
        spread = np.sqrt(leaning @ slopes / steepness)
        beta = at_means / steepness / spread if spread > 1e-7 else np.nan
        return float(beta), -beta * leaning / spread

    def result(self, at_means: float, slopes: Floats) -> Result:
        beta, y = self.nearest_on_plane(at_means, slopes)
        if not math.isfinite(beta):
            return not_converged("g has no slope at the means, or no value. Use auto.")
        names, x = self.space.names, (self.means + self.stds * y[:, None])[:, 0]
        point = DesignPoint(
            beta=beta,
            values=FrozenMap(zip(names, x.tolist(), strict=True)),
            alpha=FrozenMap(zip(names, (slopes / length(slopes)).tolist(), strict=True)),
        )
        return replace(_of_beta(beta), design_points=(point,))


def mean_value(space: Space) -> Result:
    """g is replaced by its tangent plane at the means."""
    model = _Standardised(space)
    return model.result(*model.tangent())


def secant(space: Space) -> Result:
    """STR 2.05.03:2003, annex 1: each slope is a secant from the mean to the design value."""
    model = _Standardised(space)
    at_means, tangents = model.tangent()
    slopes, share, last_change = tangents, 1.0, math.inf
    for _ in range(MAX_SECANT_STEPS):
        beta, y = model.nearest_on_plane(at_means, slopes)
        if not math.isfinite(beta):
            break
        secants = np.where(np.abs(y) > 1e-5, (model.value(np.diag(y)) - at_means) / y, tangents)
        change = float(np.abs(secants - slopes).max() / length(slopes))
        if change < 1e-8:
            return model.result(at_means, secants)
        if change > 0.9 * last_change:  # it swings
            share = max(share / 2, 0.05)
        slopes, last_change = slopes + share * (secants - slopes), change
    return not_converged("The secants did not converge. Use auto.")


def rosenblueth(space: Space) -> Result:
    """g at the 2ⁿ corners μᵢ ± σᵢ, each of weight (1 + Σ ±ρᵢⱼ) / 2ⁿ over the pairs i < j."""
    if space.size > MAX_ROSENBLUETH_VARIABLES:
        raise InputError(
            f"rosenblueth takes at most {MAX_ROSENBLUETH_VARIABLES} random variables, as it needs "
            f"2ⁿ points, but there are {space.size}"
        )
    model = _Standardised(space)
    signs = 2.0 * (np.arange(2**space.size) >> np.arange(space.size)[:, None] & 1) - 1
    weights = (1 + (np.triu(model.correlation, 1) @ signs * signs).sum(axis=0)) / 2**space.size
    values = model.value(signs)
    values = values / np.abs(values).max()
    mean = weights @ values
    variance = weights @ (values - mean) ** 2
    if not variance > 1e-24:
        return not_converged("g has no scatter over Rosenblueth's points, or no value. Use auto.")
    return _of_beta(float(mean / math.sqrt(variance)))


def _of_beta(beta: float) -> Result:
    return Result(status=Status.CONVERGED, pf=float(ndtr(-beta)), beta=beta, warnings=(CAVEAT,))
