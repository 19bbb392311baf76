"""Nataf's model: the correlation of normal variables that gives the stated one after x(u)."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from reliability._bisection import bisect
from reliability._quantities import Floats, InputError
from reliability._variables import hermite
from reliability._variables.distribution import Distribution

ROUNDING = 1e-8


def checked_correlation(correlation: ArrayLike, names: list[str]) -> Floats:
    size = len(names)
    shape_error = InputError(
        f"correlation must be {size} rows of {size} numbers, in the order of the variables"
    )
    try:
        matrix = np.array(correlation)
    except ValueError as error:
        raise shape_error from error
    if matrix.shape != (size, size) or matrix.dtype.kind not in "fiu":
        raise shape_error
    matrix = matrix.astype(np.float64)
    for row, column in np.argwhere(~(np.abs(matrix) <= 1 + ROUNDING)):
        pair, value = f"{names[row]} and {names[column]}", matrix[row, column]
        raise InputError(f"the correlation of {pair} must be from -1 to 1, but is {value:g}")
    for row in np.flatnonzero(np.abs(matrix.diagonal() - 1) > ROUNDING):
        raise InputError(f"the correlation of {names[row]} with itself must be 1")
    for row, column in np.argwhere(np.abs(matrix - matrix.T) > ROUNDING):
        raise InputError(
            f"the correlation of {names[row]} and {names[column]} is given both as "
            f"{matrix[row, column]:g} and as {matrix[column, row]:g}"
        )
    return matrix


def normal_correlation(variables: Mapping[str, Distribution], correlation: Floats) -> Floats:
    """Solve Mehler's expansion ρ = Σ aₖ·bₖ·rᵏ for r, where a and b are Hermite coefficients."""
    names = list(variables)
    rows, columns = np.nonzero(np.triu(correlation, 1))
    result = np.eye(len(names))
    if not rows.size:
        return result
    nodes, _weights = hermite.rule()
    with np.errstate(all="ignore"):
        values = [(item._from_normal(nodes) - item.mean) / item.std for item in variables.values()]
    coefficients = np.array(values) @ hermite.projection()
    coefficients /= np.linalg.norm(coefficients, axis=1, keepdims=True)
    terms = (coefficients[rows] * coefficients[columns]).T
    terms = terms[: np.flatnonzero(np.abs(terms).max(axis=1) > 1e-14)[-1] + 1]

    def resulting(r: Floats) -> Floats:
        return np.asarray(r * np.polynomial.polynomial.polyval(r, terms, tensor=False))

    wanted, ones = correlation[rows, columns], np.ones(rows.size)
    lowest, highest = resulting(-ones), resulting(ones)
    for pair in np.flatnonzero((wanted < lowest - ROUNDING) | (wanted > highest + ROUNDING)):
        raise InputError(
            f"{names[rows[pair]]} and {names[columns[pair]]} cannot have a correlation of "
            f"{wanted[pair]:g}: their distributions allow {lowest[pair]:.4g} to {highest[pair]:.4g}"
        )
    solved = bisect(lambda r: resulting(r) > wanted, -ones, ones, halvings=44)
    result[rows, columns] = result[columns, rows] = solved

    if np.linalg.eigvalsh(correlation)[0] < -ROUNDING:
        raise InputError("the correlations contradict each other: no variables can have them all")
    if np.linalg.eigvalsh(result)[0] < -ROUNDING:
        raise InputError("Nataf's model cannot give these distributions all of these correlations")
    return result


def square_root(correlation: Floats) -> Floats:
    """The symmetric root, which does not depend on the variables' order and allows ρ = ±1."""
    values, vectors = np.linalg.eigh(correlation)
    return np.asarray(vectors * np.sqrt(np.where(values > 1e-12, values, 0)) @ vectors.T)
