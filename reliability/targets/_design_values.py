"""Design values at a target, and the check of an element by them (STR annex 4, 17–21)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from reliability._back_calculation import ALPHA_LOAD, ALPHA_RESISTANCE
from reliability._elements import Elements
from reliability._quantities import RANGES, InputError, Range, number
from reliability._variables.distribution import Distribution
from reliability._variables.families import Gumbel, Lognormal, Normal

TARGET_BETAS = Range(0, RANGES["target"].high)
SHORTCUT_COV = 0.2
# The usual α hold between these values of σ_E / σ_R.
LEAST_RATIO, GREATEST_RATIO = 0.16, 7.6


def design_value(variable: Distribution, *, beta: float, alpha: float) -> float:
    """The value x_d with P(X ≤ x_d) = Φ(−α·β). α is positive for a resistance.

    STR annex 4, table 3: normal μ − α·β·σ; Gumbel u − ln(−ln Φ(−α·β)) / a; lognormal
    μ·exp(−α·β·V) while V < 0.2. That last is a shortcut. Any other case gets the exact fractile.
    """
    if not isinstance(variable, Distribution):
        raise InputError("variable must be a distribution, such as Normal(10, 1)")
    u = -number("alpha", alpha, Range(-1, 1)) * number("beta", beta, TARGET_BETAS)
    if variable.std == 0:
        return variable.mean
    if isinstance(variable, Lognormal) and variable.std / variable.mean < SHORTCUT_COV:
        return variable.mean * math.exp(u * variable.std / variable.mean)
    return float(variable._from_normal(np.array([u]))[0])


@dataclass(frozen=True, kw_only=True)
class DesignCheck:
    """Design values, and the partial factors between them and the characteristic values.

    `variable_cov` is the variation of the largest variable load of the reference period.
    `uses_shortcut` says whether the resistance came from table 3 or from the exact fractile.
    """

    permanent_load: float
    variable_load: float
    resistance: float
    gamma_permanent: float
    gamma_variable: float
    gamma_resistance: float
    alpha_load: float
    alpha_resistance: float
    variable_cov: float
    uses_shortcut: bool

    @property
    def load(self) -> float:
        return self.permanent_load + self.variable_load

    @property
    def utilisation(self) -> float:
        """Infinite for an element with no resistance left."""
        return self.load / self.resistance if self.resistance else math.inf

    @property
    def passes(self) -> bool:
        return self.load <= self.resistance


def check_design_values(element: Elements, *, beta: float, years: float) -> DesignCheck:
    """Whether G_d + Q_d ≤ R_d for one element, at the target `beta` over `years`.

    R is lognormal with its 5 % fractile at the worn resistance, G is normal about the permanent
    load, and Q is the largest of `years` annual Gumbel maxima, each with its 98 % fractile at the
    variable load. Both loads take α_E = 0.7, and R takes α_R = 0.8. Unless 0.16 < σ_E/σ_R < 7.6,
    the side that scatters more takes 1.0 and the other 0.4, if that is the stricter check.
    """
    if len(element) != 1:
        raise InputError(f"element must hold one element, but holds {len(element)}")
    years = number("years", years, RANGES["years"])
    permanent_load, variable_load = element.permanent_load.item(), element.variable_load.item()
    worn, cov_resistance = element.worn_resistance.item(), element.cov_resistance.item()

    # Each variable is in units of its characteristic value, so its design value is a factor.
    permanent = Normal(1, element.cov_permanent.item())
    annual = Gumbel.from_fractile(1, 0.98, cov=element.cov_variable.item())
    variable = Gumbel(annual.mean + annual._scale * math.log(years), annual.std)
    # One rule gives both the 5 % fractile and the design value, so the shortcut's bias cancels.
    resistance = Lognormal(1, cov_resistance)
    characteristic = design_value(resistance, beta=float(ndtri(0.95)), alpha=1)

    def check(alpha_load: float, alpha_resistance: float) -> DesignCheck:
        gamma_permanent = design_value(permanent, beta=beta, alpha=-alpha_load)
        gamma_variable = design_value(variable, beta=beta, alpha=-alpha_load)
        gamma = characteristic / design_value(resistance, beta=beta, alpha=alpha_resistance)
        return DesignCheck(
            permanent_load=gamma_permanent * permanent_load,
            variable_load=gamma_variable * variable_load,
            resistance=worn / gamma,
            gamma_permanent=gamma_permanent,
            gamma_variable=gamma_variable,
            gamma_resistance=gamma,
            alpha_load=alpha_load,
            alpha_resistance=alpha_resistance,
            variable_cov=variable.std / variable.mean,
            uses_shortcut=cov_resistance < SHORTCUT_COV,
        )

    load_std = math.hypot(permanent.std * permanent_load, variable.std * variable_load)
    resistance_std = resistance.std * worn / characteristic
    checks = [check(ALPHA_LOAD, ALPHA_RESISTANCE)]
    if load_std >= GREATEST_RATIO * resistance_std:
        checks.append(check(1.0, 0.4))
    elif load_std <= LEAST_RATIO * resistance_std:
        checks.append(check(0.4, 1.0))
    return max(checks, key=lambda item: item.utilisation)
