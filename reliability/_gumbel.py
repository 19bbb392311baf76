"""The standard Gumbel variable as a function of a standard normal one."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from reliability._quantities import Floats

# The characteristic variable load is the 98 % fractile of the annual maximum.
CHARACTERISTIC_VARIATE = -np.log(-np.log(0.98))


def variate(u: Floats) -> Floats:
    """t(u) = −ln(−ln Φ(u)), accurate in both tails."""
    # Past u = 8, −ln Φ(u) equals Φ(−u) to machine precision, and would soon underflow.
    far = u > 8
    if not np.any(far):
        return np.asarray(-np.log(-log_ndtr(u)))
    log_probability = log_ndtr(np.where(far, -u, u))
    return np.asarray(np.where(far, -log_probability, -np.log(-log_probability)))


def normal_of(t: Floats) -> Floats:
    """u(t), the inverse of `variate`."""
    return np.asarray(np.where(t > 35, -ndtri_exp(-t), ndtri_exp(-np.exp(-t))))


def derivatives(u: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The first and second derivative of t(u), given t = variate(u)."""
    log_density_ratio = -0.5 * (u**2 + np.log(2 * np.pi)) + np.exp(-t)
    slope = np.exp(log_density_ratio + t)
    return slope, slope * (slope - u - np.exp(log_density_ratio))
