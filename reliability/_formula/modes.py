"""The margins of a formula's failure modes: the arguments of each min that acts as a series system.

In `min(a, 5 - max(b, c))` they are a, 5 − b and 5 − c. They only guide the sampling, so it does no
harm that the direction in which a step acts is judged at a single point.
"""

from typing import Any

import numpy as np

from reliability._formula.operations import FUNCTIONS, Operation
from reliability._formula.program import Program
from reliability._quantities import Flags, Floats

SERIES_DIRECTION = {FUNCTIONS["min"]: 1, FUNCTIONS["max"]: -1}


class Modes:
    def __init__(self, program: Program, at: Floats, sign: int) -> None:
        """The modes of sign · g ≤ 0. `at` is a typical point."""
        self._program = program
        directions = self._directions(at, sign)
        # Of the steps with several modes: how many, and which operands bring them.
        counts: dict[int, int] = {}
        self._sources: dict[int, list[int]] = {}
        self.cost = 0
        for index, (step, operands) in enumerate(zip(program.steps, program.operands, strict=True)):
            if not (isinstance(step, Operation) and directions[index]):
                continue
            sources = [operand for operand in operands if operand in counts]
            if step in SERIES_DIRECTION:
                counts[index] = sum(counts.get(operand, 1) for operand in operands)
            elif len(sources) == 1:
                counts[index] = counts[sources[0]]
                self.cost += counts[index] * step.cost
            else:
                continue
            self._sources[index] = sources
        self.count = counts.get(len(program.steps) - 1, 1)

    def values(self, x: Floats) -> Floats:
        """g in the first row, and a mode in each of the others."""
        stack: list[list[Any]] = []
        for index, step in enumerate(self._program.steps):
            if not isinstance(step, Operation):
                stack.append([x[self._program.rows[step]] if isinstance(step, str) else step])
                continue
            operands = stack[-step.arity :]
            wholes = [operand[0] for operand in operands]
            result = [step.value(*wholes)]
            if index in self._sources and step in SERIES_DIRECTION:
                result += [mode for operand in operands for mode in operand[1:] or operand]
            elif index in self._sources:
                at = self._program.operands[index].index(self._sources[index][0])
                before, after = wholes[:at], wholes[at + 1 :]
                result += [step.value(*before, mode, *after) for mode in operands[at][1:]]
            stack[-step.arity :] = [result]
        return np.array(np.broadcast_arrays(x[0], *stack[0])[1:])

    def variables(self, at: Floats) -> Flags:
        """A row for each mode: whether it uses each variable. NaN in one spoils just its users."""
        spoilt = np.where(np.eye(len(at), dtype=np.bool_), np.nan, at[:, None])
        return np.asarray(np.isnan(self.values(spoilt)[1:]))

    def _directions(self, at: Floats, sign: int) -> list[float]:
        """1 where a step's rise lifts the margin, −1 where it lowers it, 0 in a parallel part."""
        program, values = self._program, self._program.all_values(at)
        directions = [0.0] * (len(values) - 1) + [float(sign)]
        for index, step in reversed(list(enumerate(program.steps))):
            if not isinstance(step, Operation):
                continue
            operands = program.operands[index]
            slopes = step.slopes(values[index], *[values[operand] for operand in operands])
            if step in SERIES_DIRECTION:
                directions[index] *= directions[index] == SERIES_DIRECTION[step]
                slopes = (1, 1)
            for operand, slope in zip(operands, slopes, strict=True):
                directions[operand] = directions[index] * (-1 if slope < 0 else 1)
        return directions
