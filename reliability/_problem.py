"""A limit state with its variables, checked whole before anything is solved."""

import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability._formula.parser import RESERVED_NAMES, parse
from reliability._formula.program import Program
from reliability._formula.tokens import NAME
from reliability._frozen_map import FrozenMap
from reliability._function import Function, names_taken
from reliability._problem_data import read_problem
from reliability._quantities import Floats, InputError
from reliability._variables import nataf
from reliability._variables.distribution import Distribution

MAX_VARIABLES = 500
MAX_NAME_LENGTH = 64


@dataclass(frozen=True, eq=False)
class Problem:
    """Failure is `limit_state` ≤ 0.

    The limit state is a typed formula, or a function that takes the variables by name and
    returns the margin, or a tuple with the margin of each failure mode.
    `correlation` is the matrix of the variables' own (Pearson) correlations, in their order.
    """

    limit_state: str | Callable[..., Any]
    variables: Mapping[str, Distribution]
    correlation: ArrayLike | None = None

    # All but the last are over the random variables that the limit state uses.
    _margin: Program | Function = field(init=False, repr=False)
    _correlation: Floats | None = field(init=False, repr=False, default=None)
    _mixing: Floats | None = field(init=False, repr=False, default=None)
    _warnings: tuple[str, ...] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self._keep(variables=_checked_variables(self.variables))
        constants = {name: item.mean for name, item in self.variables.items() if item.std == 0}
        random = {name: item for name, item in self.variables.items() if item.std > 0}
        margin: Program | Function
        warnings: list[str] = []
        if isinstance(self.limit_state, str):
            margin, used, warnings = parse(self.limit_state, random, constants)
        elif callable(self.limit_state):
            used = names_taken(self.limit_state, self.variables)
            given = {name: value for name, value in constants.items() if name in used}
            margin = Function(self.limit_state, [name for name in random if name in used], given)
        else:
            raise InputError("limit_state must be a formula or a function")
        if unused := ", ".join(name for name in self.variables if name not in used):
            warnings.append(f"The limit state does not use {unused}.")
        self._keep(_margin=margin, _warnings=tuple(warnings))
        if self.correlation is not None:
            self._correlate(self.correlation, random)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """From JSON's types: `limit_state`, a list of `variables`, and perhaps `correlation`."""
        content = read_problem(data, max_variables=MAX_VARIABLES)
        problem = cls(content.limit_state, content.variables, content.correlation)
        problem._keep(_warnings=(*content.warnings, *problem._warnings))
        return problem

    def __reduce__(self) -> tuple[Any, ...]:
        """The parsed formula holds functions, so it is parsed again on the other side."""
        given = (self.limit_state, self.variables, self.correlation)
        return type(self), given, {"_warnings": self._warnings}

    def _correlate(self, correlation: ArrayLike, random: Mapping[str, Distribution]) -> None:
        names = list(self.variables)
        matrix = nataf.checked_correlation(correlation, names)
        self._keep(correlation=tuple(map(tuple, matrix.tolist())))
        matrix = _part(matrix, names, list(random))
        normal = nataf.normal_correlation(random, matrix)
        matrix, normal = (
            _part(m, list(random), list(self._margin.names)) for m in (matrix, normal)
        )
        if np.triu(matrix, 1).any():
            self._keep(_correlation=matrix, _mixing=nataf.square_root(normal))

    def _keep(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)


def _part(matrix: Floats, names: list[str], wanted: list[str]) -> Floats:
    rows = [names.index(name) for name in wanted]
    return matrix[rows][:, rows]


def _checked_variables(variables: Mapping[str, Distribution]) -> Mapping[str, Distribution]:
    if not isinstance(variables, Mapping) or not variables:
        raise InputError("variables must map at least one name to its distribution")
    if len(variables) > MAX_VARIABLES:
        raise InputError(f"there are {len(variables)} variables, and the limit is {MAX_VARIABLES}")
    for name, distribution in variables.items():
        if not (isinstance(name, str) and NAME.fullmatch(name) and len(name) <= MAX_NAME_LENGTH):
            raise InputError(
                f"{reprlib.repr(name)} cannot name a variable: use up to {MAX_NAME_LENGTH} "
                "letters, digits and underscores, with no digit first"
            )
        if name in RESERVED_NAMES:
            raise InputError(f"{name!r} cannot name a variable: it has a meaning in formulas")
        if not isinstance(distribution, Distribution):
            raise InputError(f"variable {name} must be a distribution, such as Normal(10, 2)")
    return FrozenMap(variables)
