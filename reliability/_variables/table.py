"""x(u) for many variables at once, from cubics: some 40 times quicker for a gamma variable."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from reliability._quantities import Flags, Floats, Indices
from reliability._variables.distribution import Distribution

REACH = 9
CELLS_PER_UNIT = 32
CELLS = 2 * REACH * CELLS_PER_UNIT
TOLERANCE = 1e-7  # as an error in u


class _Fit(NamedTuple):
    coefficients: Floats
    low: float
    high: float
    is_of_logarithm: bool


class Table:
    """A row of u for each variable. Where the table misses the tolerance, x(u) itself is used."""

    def __init__(self, variables: Sequence[Distribution]) -> None:
        self._variables = variables
        fits = {variable: _fit(variable) for variable in dict.fromkeys(variables)}
        numbers = {variable: number for number, variable in enumerate(fits)}
        self._coefficients = np.hstack([fit.coefficients for fit in fits.values()])
        self._first_cells = CELLS * np.array([[numbers[variable]] for variable in variables])
        self._low = np.array([[fits[variable].low] for variable in variables])
        self._high = np.array([[fits[variable].high] for variable in variables])
        self._logarithms = np.flatnonzero([fits[item].is_of_logarithm for item in variables])

    def values(self, u: Floats) -> Floats:
        cell, offset = self._locate(u)
        x: Floats = self._coefficients[0].take(cell, mode="clip")
        for coefficient in self._coefficients[1:]:
            x *= offset
            x += coefficient.take(cell, mode="clip")
        x[self._logarithms] = np.exp(x[self._logarithms])
        for variable, place in self._outside(u):
            x[place] = variable._from_normal(u[place])
        return x

    def slopes(self, u: Floats, x: Floats) -> Floats:
        cell, offset = self._locate(u)
        cubic, square, linear = self._coefficients[:3].take(cell, axis=1, mode="clip")
        slopes: Floats = CELLS_PER_UNIT * ((3 * cubic * offset + 2 * square) * offset + linear)
        slopes[self._logarithms] *= x[self._logarithms]
        for variable, place in self._outside(u):
            slopes[place] = variable._slope(u[place], x[place])
        return slopes

    def _locate(self, u: Floats) -> tuple[Indices, Floats]:
        position = (u + REACH) * CELLS_PER_UNIT
        cell = position.astype(np.intp)
        position -= cell
        cell += self._first_cells
        return cell, position

    def _outside(self, u: Floats) -> Iterator[tuple[Distribution, tuple[Indices, Indices]]]:
        is_inside: Flags = (u > self._low) & (u < self._high)
        if is_inside.all():
            return
        rows, columns = np.nonzero(~is_inside)
        kinds = self._first_cells[rows, 0]
        for kind, example in zip(*np.unique(kinds, return_index=True), strict=True):
            yield self._variables[rows[example]], (rows[kinds == kind], columns[kinds == kind])


def _fit(variable: Distribution) -> _Fit:
    u = np.linspace(-REACH, REACH, 2 * CELLS + 1)
    x = variable._from_normal(u)
    slope = variable._slope(u, x)
    fit = _cubics(u, x, slope)
    # A skewed variable falls towards 0 faster than a cubic can follow.
    if fit.low > 1 - REACH and variable._support == (0, np.inf):
        return _cubics(u, np.log(x), slope / x)._replace(is_of_logarithm=True)
    return fit


def _cubics(u: Floats, y: Floats, slope: Floats) -> _Fit:
    """Every other point is a knot, and those between them test the fit."""
    rise, tangent = np.diff(y[::2]), slope[::2] / CELLS_PER_UNIT
    cubic = tangent[:-1] + tangent[1:] - 2 * rise
    coefficients = np.array([cubic, rise - tangent[:-1] - cubic, tangent[:-1], y[:-1:2]])
    error = np.abs(np.polyval(coefficients, 0.5) - y[1::2])
    poor = u[1::2][~(error <= TOLERANCE * slope[1::2])]
    low, high = max(poor[poor < 0], default=-REACH), min(poor[poor > 0], default=REACH)
    return _Fit(coefficients, low + 1 / CELLS_PER_UNIT, high - 1 / CELLS_PER_UNIT, False)
