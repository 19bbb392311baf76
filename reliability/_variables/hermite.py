"""Expectations over a standard normal variable, by Gauss–Hermite quadrature."""

import math
from functools import cache

import numpy as np

from reliability._quantities import Floats

NODES = 128
TERMS = 48


@cache
def rule() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(NODES)
    return nodes, weights / weights.sum()


@cache
def projection() -> Floats:
    """From a function's values at the nodes to its orthonormal coefficients of degree 1 and up."""
    nodes, weights = rule()
    norms = np.sqrt([float(math.factorial(degree)) for degree in range(TERMS + 1)])
    polynomials = np.polynomial.hermite_e.hermevander(nodes, TERMS) / norms
    return np.asarray(weights[:, None] * polynomials[:, 1:])
