"""An element's reliability index, back-calculated from its partial factors."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import ndtr

from reliability import _gumbel
from reliability._elements import Elements
from reliability._quantities import RANGES, Flags, Floats

ALPHA_LOAD = 0.7
ALPHA_RESISTANCE = 0.8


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
    total_load = elements.permanent_load + elements.variable_load
    covs = (elements.cov_permanent, elements.cov_variable, elements.cov_resistance)
    # Dividing by the largest value removes the unit, and cannot overflow.
    size = np.maximum(total_load, resistance)
    values = (elements.permanent_load, elements.variable_load, resistance)
    arguments = (*(value / size for value in values), *covs)

    lowest = np.full(len(elements), float(RANGES["beta"].low))
    highest = np.full(len(elements), float(RANGES["beta"].high))
    below = _overload(lowest, *arguments) >= 0
    above = ~below & (_overload(highest, *arguments) <= 0)
    root = find_root(_overload, (lowest, highest), args=arguments, tolerances={"xatol": 1e-12})
    beta = np.select([below, above, root.success], [lowest, highest, root.x], np.nan)

    gamma_permanent, gamma_variable, gamma_resistance = partial_factors(beta, *covs)
    return BackCalculation(
        beta=beta,
        pf=np.where(resistance == 0, 1.0, ndtr(-beta)),
        gamma_permanent=gamma_permanent,
        gamma_variable=gamma_variable,
        gamma_resistance=gamma_resistance,
        below_range=below,
        above_range=above,
        converged=~np.isnan(beta),
    )


def partial_factors(
    beta: Floats, cov_permanent: Floats, cov_variable: Floats, cov_resistance: Floats
) -> tuple[Floats, Floats, Floats]:
    """γ_G, γ_Q and γ_R at β.

    γ_G = 1 + α_E·β·V_G
    γ_Q = q(Φ(α_E·β)) / q(0.98), with q(p) = 1 − V_Q·(0.45 + 0.78·ln(−ln p))
    γ_R = exp((α_R·β − 1.645)·V_R)
    """
    design = 1 - cov_variable * (0.45 - 0.78 * _gumbel.variate(ALPHA_LOAD * beta))
    characteristic = 1 - cov_variable * (0.45 - 0.78 * _gumbel.CHARACTERISTIC_VARIATE)
    return (
        np.maximum(1 + ALPHA_LOAD * beta * cov_permanent, 0),
        np.maximum(design / characteristic, 0),
        np.exp((ALPHA_RESISTANCE * beta - 1.645) * cov_resistance),
    )


def _overload(
    beta: Floats, permanent: Floats, variable: Floats, resistance: Floats, *covs: Floats
) -> Floats:
    gamma_permanent, gamma_variable, gamma_resistance = partial_factors(beta, *covs)
    return (gamma_permanent * permanent + gamma_variable * variable) * gamma_resistance - resistance
