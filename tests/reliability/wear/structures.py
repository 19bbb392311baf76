"""Element types for the tests, and answers found without the module under test."""

import numpy as np
from scipy.optimize import brentq

from reliability import Elements, back_calculate
from reliability.wear import ElementType, Limits

CC2 = Limits(target=3.8, repair=3.3, unfit=2.5, element_floor=1.5)
SLAB = {"permanent_load": 6.64, "variable_load": 7.5, "resistance": 26.58}
COLUMN = {"permanent_load": 1044.7, "variable_load": 642, "resistance": 2954}


def worn(loads, wear, *, weight=1.0, uncertainty=5.0, earlier=()):
    element = Elements(**loads, wear_percent=wear)
    return ElementType(element=element, weight=weight, uncertainty=uncertainty, earlier=earlier)


def beta_at(loads, wear):
    beta = back_calculate(Elements(**loads, wear_percent=np.clip(wear, 0, 100))).beta
    return beta if np.ndim(wear) else beta[0]


def wear_at(loads, beta):
    return brentq(lambda wear: beta_at(loads, wear) - beta, 0, 99, xtol=1e-10)


def random_loads(rng):
    permanent, variable = rng.uniform(0.1, 1, 2)
    return {
        "permanent_load": permanent,
        "variable_load": variable,
        "resistance": (permanent + variable) * rng.uniform(1.7, 2.4),
        "cov_resistance": rng.uniform(0.05, 0.2),
        "cov_variable": rng.uniform(0.2, 0.7),
    }
