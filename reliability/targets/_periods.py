"""One reliability over different reference periods."""

import math

import numpy as np

from reliability import _gumbel
from reliability._quantities import RANGES, number


def convert_period(beta: float, *, from_years: float, to_years: float) -> float:
    """The same reliability over another period: Φ(βₙ) = Φ(β₁)ⁿ (STR annex 4, formula 3).

    It holds where the years fail independently, as when a variable load dominates. Where the
    resistance or the permanent load does, β changes less than this with the period.
    """
    beta = number("beta", beta, RANGES["beta"])
    start = number("from_years", from_years, RANGES["years"])
    end = number("to_years", to_years, RANGES["years"])
    if start == end:
        return beta
    # A power of Φ is a shift of the Gumbel variate, which keeps both tails exact.
    return float(_gumbel.normal_of(_gumbel.variate(np.array(beta)) - math.log(end / start)))
