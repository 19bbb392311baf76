"""A problem in the space of independent standard normal variables, u.

Every method works here, so no result depends on a unit. Points are columns.
"""

import copy
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Self

import numpy as np

from reliability._budget import Budget
from reliability._formula.modes import Modes
from reliability._formula.program import Program
from reliability._function import Evaluator, Function
from reliability._problem import Problem
from reliability._quantities import Flags, Floats
from reliability._variables.marginals import Marginals

GRADIENT_STEP = 1e-4
HESSIAN_STEP = 1e-2
NUMBERS_PER_BLOCK = 2**18


class Space:
    def __init__(self, problem: Problem, budget: Budget, seed: int, *, tabulated: bool) -> None:
        self.problem, self.budget = problem, budget
        self.margin, self.names = problem._margin, problem._margin.names
        self.variables = [problem.variables[name] for name in self.names]
        self.size = len(self.names)
        self.block = min(2**14, max(2**10, NUMBERS_PER_BLOCK // max(self.size, 1)))
        self.rng = np.random.Generator(np.random.SFC64(seed))
        self._mixing = problem._mixing
        self._modes: dict[int, Modes] = {}
        self._marginals = Marginals(self.variables, tabulated=tabulated)

    @property
    def left(self) -> int:
        """The samples that the budget still has room for."""
        return self.budget.affords(self.sample_work)

    @cached_property
    def sample_work(self) -> int:
        work = 30 + self._marginals.point_work
        work += 0 if self._mixing is None else self.size**2 // 12
        if isinstance(self.margin, Program):
            return work + self.margin.cost + len(self.margin.steps) // 3
        return work + (5 * self.size if self.takes_arrays else self._scalar_work)

    @property
    def _scalar_work(self) -> int:
        return 3000 + 200 * self.size

    def spend(self, evaluations: int, *, passes: int = 1) -> None:
        """Count one call of g, or of its derivatives, which take several passes."""
        self.budget.spend(evaluations, passes * (self._call_work + evaluations * self.sample_work))

    @cached_property
    def _call_work(self) -> int:
        steps = len(self.margin.steps) if isinstance(self.margin, Program) else 2 * self.size
        return 700 * steps + self._marginals.call_work

    @property
    def gradient_cost(self) -> int:
        """In evaluations, as is the next."""
        return 1 if isinstance(self.margin, Program) else 2 * self.size + 1

    @property
    def hessian_cost(self) -> int:
        return 1 if isinstance(self.margin, Program) else 2 * self.size * self.gradient_cost

    @cached_property
    def takes_arrays(self) -> bool:
        if isinstance(self.margin, Program) or not self.size:
            return isinstance(self.margin, Program)
        # A count of points unlike that of the variables shows up a sum along the wrong axis.
        probes = np.random.default_rng(0).normal(scale=2, size=(self.size, 5 + (self.size == 5)))
        return self.evaluator.takes_arrays(self.physical(probes), work_each=self._scalar_work)

    @cached_property
    def evaluator(self) -> Evaluator:
        assert isinstance(self.margin, Function)
        return Evaluator(self.margin, self.budget)

    def normal(self, count: int) -> Floats:
        return self.rng.standard_normal((self.size, count))

    def physical(self, u: Floats) -> Floats:
        return self._marginals.values(self._correlated(u))

    def draw(self, count: int) -> Floats:
        """Samples of the variables themselves."""
        if self._mixing is None and self._marginals.can_draw:
            return self._marginals.draw(self.rng, count)
        return self.physical(self.normal(count))

    def value(self, u: Floats) -> Floats:
        if u.shape[1] > self.block:
            starts = range(0, u.shape[1], self.block)
            return np.concatenate([self.value(u[:, at : at + self.block]) for at in starts])
        return self.physical_value(self.physical(u))

    def physical_value(self, x: Floats) -> Floats:
        if not isinstance(self.margin, Program):
            return np.asarray(self._function_margins(x).min(axis=0))
        self.spend(x.shape[1])
        return self.margin.value(x)

    def value_and_modes(self, u: Floats, sign: int) -> tuple[Floats, Floats]:
        """g, and a row for each mode of sign · g ≤ 0. With only one mode, there are no rows."""
        if isinstance(self.margin, Program):
            if sign not in self._modes:
                self._modes[sign] = Modes(self.margin, self._medians, sign)
            if (modes := self._modes[sign]).count > 1:
                self.spend(u.shape[1])
                self.budget.work += (u.shape[1] + 500) * (modes.cost + 4 * modes.count)
                values = modes.values(self.physical(u))
                return values[0], values[1:]
        elif sign > 0 and self.evaluator.mode_count > 1:
            margins = self._function_margins(self.physical(u))
            return margins.min(axis=0), margins
        return self.value(u), np.empty((0, u.shape[1]))

    @property
    def hides_modes(self) -> bool:
        return not isinstance(self.margin, Program) and self.evaluator.mode_count == 1

    def mode_variables(self, sign: int) -> Flags:
        """A column for each of those modes, or one for all: which of u it may depend on."""
        if sign not in self._modes or self._mixing is not None:
            return np.ones((self.size, 1), dtype=np.bool_)
        return self._modes[sign].variables(self._medians).T

    @cached_property
    def _medians(self) -> Floats:
        return self.physical(np.zeros((self.size, 1)))[:, 0]

    def _function_margins(self, x: Floats) -> Floats:
        if not self.takes_arrays:
            return self.evaluator.singly(x, work_each=self.sample_work)
        self.spend(x.shape[1])
        return self.evaluator.together(x)

    def gradient(self, u: Floats) -> tuple[Floats, Floats]:
        """The value and its gradient: exact for a formula, and by differences for a function."""
        if not isinstance(self.margin, Program):
            return central_differences(self.value, u)
        self.spend(u.shape[1], passes=3)
        z = self._correlated(u)
        x = self._marginals.values(z)
        value, gradient = self.margin.gradient(x)
        return value, self._correlated(gradient * self._marginals.slopes(z, x))

    def hessian(self, point: Floats) -> Floats:
        if not isinstance(self.margin, Program):
            steps = HESSIAN_STEP * np.eye(self.size)
            ahead, behind = (self.gradient(point[:, None] + s)[1] for s in (steps, -steps))
            return np.asarray(ahead - behind + (ahead - behind).T) / (4 * HESSIAN_STEP)
        self.spend(1, passes=20)
        z = self._correlated(point[:, None])
        x = self._marginals.values(z)
        slopes = self._marginals.slopes(z, x)
        own = np.diag((self.margin.gradient(x)[1] * self._marginals.bends(z, x))[:, 0])
        hessian = slopes * self.margin.hessian(x[:, 0]) * slopes.T + own
        return self._correlated(self._correlated(hessian).T)

    def sensitivities(self, direction: Floats) -> Floats:
        """α: a gradient by the variables' own normal values, which correlation has not mixed."""
        if self._mixing is not None:
            direction = np.linalg.pinv(self._mixing, rcond=1e-7, hermitian=True) @ direction
        return np.asarray(direction / np.linalg.norm(direction, axis=0))

    def branches(self) -> Iterator[Self]:
        for program in self.margin.branches() if isinstance(self.margin, Program) else ():
            branch = copy.copy(self)
            branch.margin = program
            yield branch

    def _correlated(self, u: Floats) -> Floats:
        return u if self._mixing is None else self._mixing @ u


def central_differences(
    function: Callable[[Floats], Floats], points: Floats
) -> tuple[Floats, Floats]:
    size, count = points.shape
    steps = GRADIENT_STEP * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    per_call = max(1, NUMBERS_PER_BLOCK // steps.size)
    stencils = (
        points[:, at : at + per_call, None] + steps[:, None] for at in range(0, count, per_call)
    )
    values = np.concatenate([function(stencil.reshape(size, -1)) for stencil in stencils])
    values = values.reshape(count, -1).T
    return values[0], (values[1 : size + 1] - values[size + 1 :]) / (2 * GRADIENT_STEP)
