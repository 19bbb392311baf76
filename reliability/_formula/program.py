"""A parsed formula, as a flat list of steps in postfix order. Nothing here recurses."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from reliability._formula.operations import OPERATORS, Operation
from reliability._quantities import Floats

# A variable's name, a number, or an operation on the latest results.
Step = str | np.float64 | Operation
PLUS, MINUS = OPERATORS["+"], OPERATORS["-"]


class Alternative(NamedTuple):
    """The steps of one argument of a min or max, and those of the whole call."""

    argument: range
    call: range


class Program:
    """Its methods take a row of x for each of `names`, and a column for each point."""

    def __init__(
        self, steps: Sequence[Step], names: Sequence[str], alternatives: Sequence[Alternative] = ()
    ) -> None:
        self.steps, self.names, self._alternatives = steps, names, alternatives
        self.cost = sum(step.cost for step in steps if isinstance(step, Operation))
        self.rows = {name: row for row, name in enumerate(names)}
        # Each step's operands, as the numbers of earlier steps.
        self.operands: list[list[int]] = []
        waiting: list[int] = []
        for index, step in enumerate(steps):
            first = len(waiting) - (step.arity if isinstance(step, Operation) else 0)
            self.operands.append(waiting[first:])
            waiting[first:] = [index]

    def value(self, x: Floats) -> Floats:
        stack: list[Any] = []
        for step in self.steps:
            if isinstance(step, Operation):
                stack[-step.arity :] = [step.value(*stack[-step.arity :])]
            else:
                stack.append(x[self.rows[step]] if isinstance(step, str) else step)
        return np.asarray(stack[0]) if np.ndim(stack[0]) else np.full(x.shape[1], stack[0])

    def gradient(self, x: Floats) -> tuple[Floats, Floats]:
        """The value and its gradient, by reverse accumulation."""
        values = self.all_values(x)
        gradient = np.zeros_like(x)
        for step, effect in zip(self.steps, self._effects(values), strict=True):
            if isinstance(step, str):
                gradient[self.rows[step]] += effect
        return values[-1] + np.zeros(x.shape[1]), gradient

    def hessian(self, x: Floats) -> Floats:
        """At one point, given as a vector: Σ effect · ∂²step/∂a∂b · ∇a·∇bᵀ over the steps."""
        values = self.all_values(x)
        gradients = np.zeros((len(self.steps), len(x)))
        weights, firsts, seconds = [], [], []
        for index, (step, effect) in enumerate(zip(self.steps, self._effects(values), strict=True)):
            if isinstance(step, str):
                gradients[index, self.rows[step]] = 1
            if not isinstance(step, Operation):
                continue
            operands = self.operands[index]
            arguments = [values[index], *(values[operand] for operand in operands)]
            varying = [operand for operand in operands if gradients[operand].any()]
            for operand, slope in zip(operands, step.slopes(*arguments), strict=True):
                if operand in varying and slope != 0:
                    gradients[index] += slope * gradients[operand]
            if step.bends is None or effect == 0:
                continue
            bends = step.bends(*arguments)
            for a, first in enumerate(operands):
                for b, second in enumerate(operands):
                    if first in varying and second in varying and bends[a + b] != 0:
                        weights.append(effect * bends[a + b])
                        firsts.append(first)
                        seconds.append(second)
        return np.asarray(gradients[firsts].T * np.array(weights) @ gradients[seconds])

    def branches(self) -> Iterator["Program"]:
        """The formula with one argument of a min or max in place of the call, for each in turn."""
        for chosen in sorted(self._alternatives, key=lambda item: -len(item.call)):
            is_kept = np.ones(len(self.steps), dtype=np.bool_)
            for argument, call in self._alternatives:
                if (
                    argument.start <= chosen.argument.start
                    and chosen.argument.stop <= argument.stop
                ):
                    is_kept[call.start : argument.start] = False
                    is_kept[argument.stop : call.stop] = False
            yield Program(list(compress(self.steps, is_kept)), self.names)

    def all_values(self, x: Floats) -> list[Any]:
        values: list[Any] = []
        for step, operands in zip(self.steps, self.operands, strict=True):
            if isinstance(step, Operation):
                values.append(step.value(*[values[operand] for operand in operands]))
            else:
                values.append(x[self.rows[step]] if isinstance(step, str) else step)
        return values

    def _effects(self, values: list[Any]) -> list[Any]:
        """The derivative of the formula by the result of each step."""
        effects: list[Any] = [1.0] * len(self.steps)
        for index in reversed(range(len(self.steps))):
            step, effect, operands = self.steps[index], effects[index], self.operands[index]
            if step is PLUS or step is MINUS:
                effects[operands[0]] = effect
                effects[operands[1]] = effect if step is PLUS else -effect
            elif isinstance(step, Operation):
                slopes = step.slopes(values[index], *[values[operand] for operand in operands])
                for operand, slope in zip(operands, slopes, strict=True):
                    if isinstance(self.steps[operand], float):
                        continue
                    effects[operand] = effect * slope
                    # A branch that is not taken has no effect, even where it is infinitely steep.
                    if step.cost > 1:
                        effects[operand] = np.where(effect == 0, 0, effects[operand])
        return effects
