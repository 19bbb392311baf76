"""An element's reliability index, back-calculated from its partial factors.

Halley's method steps from node to node of a fine table of the Gumbel variate, so that no step
needs Φ. Its last step, from the nearest node, is exact to about 1e-11. The few elements that it
does not settle, as where a factor is held at 0, are bisected.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr

from reliability import _gumbel
from reliability._bisection import bisect
from reliability._elements import Elements
from reliability._quantities import RANGES, Flags, Floats

ALPHA_LOAD = 0.7
ALPHA_RESISTANCE = 0.8
LOWEST, HIGHEST = float(RANGES["beta"].low), float(RANGES["beta"].high)

BLOCK = 8192  # its arrays stay in the processor's cache
NODES_PER_UNIT = 1024
FIRST_GUESS = 3.5
HALLEY_STEPS = 3


@dataclass(frozen=True, eq=False)
class BackCalculation:
    """One entry per element. Where `converged` is false, every number is NaN.

    `below_range` means that the true index is under the reported −5, and `above_range` that it
    is over the reported 12.
    """

    beta: Floats
    pf: Floats
    gamma_permanent: Floats
    gamma_variable: Floats
    gamma_resistance: Floats
    below_range: Flags
    above_range: Flags
    converged: Flags


def back_calculate(elements: Elements) -> BackCalculation:
    """Find the β at which each element is exactly fully used (Druķis 2022, section 3.3).

    (γ_G·G + γ_Q·Q)·γ_R = R₀·(1 − Δ/100), where every factor grows with β.
    """
    resistance = elements.worn_resistance
    covs = (elements.cov_permanent, elements.cov_variable, elements.cov_resistance)
    columns = (elements.permanent_load, elements.variable_load, resistance, *covs)
    results = np.empty((4, len(elements)))
    with np.errstate(all="ignore"):
        for start in range(0, len(elements), BLOCK):
            block = slice(start, start + BLOCK)
            _by_halley(*(column[block] for column in columns), out=results[:, block])
    beta = results[0]
    if (unsettled := np.flatnonzero(np.isnan(beta))).size:
        results[:, unsettled] = _by_bisection(*(column[unsettled] for column in columns))

    pf = ndtr(-beta)
    pf[resistance == 0] = 1
    return BackCalculation(
        beta=beta,
        pf=pf,
        gamma_permanent=results[1],
        gamma_variable=results[2],
        gamma_resistance=results[3],
        below_range=beta == LOWEST,
        above_range=beta == HIGHEST,
        converged=~np.isnan(beta),
    )


def partial_factors(
    beta: Floats,
    cov_permanent: Floats,
    cov_variable: Floats,
    cov_resistance: Floats,
    variate: Floats | None = None,
) -> tuple[Floats, Floats, Floats]:
    """γ_G, γ_Q and γ_R at β. `variate` is −ln(−ln Φ(α_E·β)), if that is at hand.

    γ_G = 1 + α_E·β·V_G
    γ_Q = q(Φ(α_E·β)) / q(0.98), with q(p) = 1 − V_Q·(0.45 + 0.78·ln(−ln p))
    γ_R = exp((α_R·β − 1.645)·V_R)
    """
    variate = _gumbel.variate(ALPHA_LOAD * beta) if variate is None else variate
    characteristic = _variable_load(_gumbel.CHARACTERISTIC_VARIATE, cov_variable)
    return (
        np.maximum(1 + ALPHA_LOAD * beta * cov_permanent, 0),
        np.maximum(_variable_load(variate, cov_variable) / characteristic, 0),
        np.exp((ALPHA_RESISTANCE * beta - 1.645) * cov_resistance),
    )


def _variable_load(variate: Floats, cov: Floats) -> Floats:
    return 1 - cov * (0.45 - 0.78 * variate)


@cache
def _variate_table() -> tuple[Floats, Floats, Floats]:
    """t(α_E·β) at each node, with its first derivative by β and half its second."""
    u = ALPHA_LOAD * np.linspace(LOWEST, HIGHEST, round((HIGHEST - LOWEST) * NODES_PER_UNIT) + 1)
    t = _gumbel.variate(u)
    slope, bend = _gumbel.derivatives(u, t)
    return t, ALPHA_LOAD * slope, ALPHA_LOAD**2 * bend / 2


def _by_halley(
    permanent: Floats, variable: Floats, resistance: Floats, *covs: Floats, out: Floats
) -> None:
    """β and the factors, with β NaN where it is not settled.

    With no factor at 0, the equation is (a + b·β + c·t(α_E·β))·exp(k·β) = 1.
    """
    cov_permanent, cov_variable, cov_resistance = covs
    unit = np.exp(-1.645 * cov_resistance) / resistance
    dead = permanent * unit
    live = variable * unit / _variable_load(_gumbel.CHARACTERISTIC_VARIATE, cov_variable)
    a = dead + live * (1 - 0.45 * cov_variable)
    b, c = ALPHA_LOAD * dead * cov_permanent, 0.78 * live * cov_variable
    k = ALPHA_RESISTANCE * cov_resistance

    beta = np.full(1, FIRST_GUESS)
    for _ in range(HALLEY_STEPS):
        node = np.rint((np.clip(beta, LOWEST, HIGHEST) - LOWEST) * NODES_PER_UNIT)
        index = node.astype(np.intp)
        t, slope, half_bend = (column.take(index, mode="clip") for column in _variate_table())
        start = node * (1 / NODES_PER_UNIT) + LOWEST
        load = a + b * start + c * t
        excess, rise = np.log(load) + k * start, (b + c * slope) / load
        gradient = rise + k
        step = excess / (excess * (c * half_bend / load - 0.5 * rise * rise) / gradient - gradient)
        beta = start + step

    variate = t + step * (slope + step * half_bend)
    out[1:] = partial_factors(beta, cov_permanent, cov_variable, cov_resistance, variate)
    # Far from the root, Halley's step can be short too, but then Newton's is not.
    is_settled = np.abs(excess) < gradient * (1 / NODES_PER_UNIT)
    is_settled &= (beta > LOWEST) & (beta < HIGHEST) & (out[1] > 0) & (out[2] > 0)
    out[0] = np.where(is_settled, beta, np.nan)


def _by_bisection(permanent: Floats, variable: Floats, resistance: Floats, *covs: Floats) -> Floats:
    def is_used_up(beta: Floats) -> Flags:
        gamma_permanent, gamma_variable, gamma_resistance = partial_factors(beta, *covs)
        load = gamma_permanent * permanent + gamma_variable * variable
        return load * gamma_resistance >= resistance

    lowest, highest = np.full(len(resistance), LOWEST), np.full(len(resistance), HIGHEST)
    is_below = is_used_up(lowest)
    is_within = is_used_up(highest) & ~is_below
    beta = np.where(is_below, lowest, highest)
    if is_within.any():
        beta = np.where(is_within, bisect(is_used_up, lowest, highest, halvings=42), beta)
    return np.array([beta, *partial_factors(beta, *covs)])
