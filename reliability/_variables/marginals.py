"""x(u) and its derivatives for all the variables of a problem, with a row for each."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from reliability._quantities import Floats, Indices
from reliability._variables.distribution import Distribution
from reliability._variables.table import Table
from reliability._variables.truncated import Truncated


class Marginals:
    def __init__(self, variables: Sequence[Distribution], *, tabulated: bool) -> None:
        """A table takes a millisecond to make, which only sampling earns back."""
        self._variables = variables
        rows: dict[Distribution, list[int]] = {}
        for row, variable in enumerate(variables):
            rows.setdefault(variable, []).append(row)
        self._groups: dict[Distribution, Indices] = {key: np.array(rows[key]) for key in rows}
        self._direct = {k: v for k, v in self._groups.items() if k._is_quick or not tabulated}
        self._tabled = np.flatnonzero([variable not in self._direct for variable in variables])
        self.can_draw = not any(isinstance(variable, Truncated) for variable in rows)
        # As `Budget` counts it.
        self.point_work = sum(18 if item._is_quick else 35 for item in variables)
        self.call_work = 40_000 + sum(8000 if item._is_quick else 25_000 for item in self._direct)

    def values(self, u: Floats) -> Floats:
        if len(self._tabled) == len(u) > 0:
            return self._table.values(u)
        x = np.empty(u.shape)
        for variable, rows in self._direct.items():
            x[rows] = variable._from_normal(u[rows])
        if self._tabled.size:
            x[self._tabled] = self._table.values(u[self._tabled])
        return x

    def slopes(self, u: Floats, x: Floats) -> Floats:
        slopes = np.empty(u.shape)
        for variable, rows in self._direct.items():
            slopes[rows] = variable._slope(u[rows], x[rows])
        if self._tabled.size:
            slopes[self._tabled] = self._table.slopes(u[self._tabled], x[self._tabled])
        return slopes

    def bends(self, u: Floats, x: Floats) -> Floats:
        bends = np.empty(u.shape)
        for variable, rows in self._groups.items():
            bends[rows] = variable._bend(u[rows], x[rows])
        return bends

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        """Independent samples, by each family's own generator."""
        x = np.empty((len(self._variables), count))
        for variable, rows in self._groups.items():
            x[rows] = variable._draw(rng, len(rows) * count).reshape(-1, count)
        return x

    @cached_property
    def _table(self) -> Table:
        return Table([self._variables[row] for row in self._tabled.tolist()])
