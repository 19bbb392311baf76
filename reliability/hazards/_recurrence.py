"""The hazard that belongs to a remaining life."""

import math

import numpy as np

from reliability._quantities import RANGES, InputError, Range, number

# Table 4, by the site's intensity in degrees of MSK-64 or EMS-98.
SEISMIC_YEARS = (1, 5, 10, 50)
SEISMIC_SCALES = {7: (0.18, 0.25, 0.5, 1), 8: (0.185, 0.35, 0.5, 1), 9: (0.25, 0.45, 0.625, 1)}


def return_period(years: float, *, non_exceedance: float = 0.9) -> float:
    """T_c = 1 / (1 − P^(1/T)), for a hazard that has the chance P of not occurring in T years."""
    years = number("years", years, RANGES["years"])
    probability = number("non_exceedance", non_exceedance)
    if not 0 < probability < 1:
        raise InputError(f"non_exceedance must be over 0 and under 1, but is {probability:g}")
    return -1 / math.expm1(math.log(probability) / years)


def seismic_scale(years: float, *, degree: int) -> float:
    """The peak seismic action for a life of `years`, as a share of that for 50 years (table 4).

    The table is for a non-exceedance of 0.9 and a site of degree 7, 8 or 9, and is not
    extrapolated. Between its rows the share is linear in ln T, which gives more than linear in T.
    """
    years = number("years", years, Range(SEISMIC_YEARS[0], SEISMIC_YEARS[-1]))
    if number("degree", degree) not in SEISMIC_SCALES:
        raise InputError(f"degree must be 7, 8 or 9, but is {degree}")
    return float(np.interp(np.log(years), np.log(SEISMIC_YEARS), SEISMIC_SCALES[degree]))
