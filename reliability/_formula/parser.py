"""From text to a program, with the precedence of Python.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["**" signed]
atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import difflib
import math
from collections.abc import Collection, Mapping

import numpy as np

from reliability._formula.operations import FUNCTIONS, NEGATION, OPERATORS, Operation, power_of
from reliability._formula.program import Alternative, Program, Step
from reliability._formula.tokens import FormulaError, Token, tokens_of

MAX_LENGTH = 20_000
MAX_NESTING = 100
RESERVED_NAMES = frozenset({*FUNCTIONS, "pi"})
DECIMAL_HINT = "; write decimals with a point"


def parse(
    text: str, variables: Collection[str], constants: Mapping[str, float]
) -> tuple[Program, set[str], list[str]]:
    """The program over the variables that it uses, all the names that it uses, and warnings."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"it is longer than {MAX_LENGTH} characters", MAX_LENGTH + 1)
    parser = _Parser(text, variables, constants)
    with np.errstate(all="ignore"):
        parser.read_formula()
    names = [name for name in variables if name in parser.used]
    return Program(parser.steps, names, parser.alternatives), parser.used, parser.warnings[:1]


class _Parser:
    def __init__(
        self, text: str, variables: Collection[str], constants: Mapping[str, float]
    ) -> None:
        self.steps: list[Step] = []
        self.alternatives: list[Alternative] = []
        self.used: set[str] = set()
        self.warnings: list[str] = []
        self._variables, self._constants = variables, {**constants, "pi": math.pi}
        self._tokens = tokens_of(text)
        self._next = next(self._tokens)
        self._last, self._depth = self._next, 0

    def read_formula(self) -> None:
        if self._next.kind == "end":
            raise FormulaError("it is empty", 1)
        self._sum()
        if self._next.text == ")":
            raise FormulaError("this bracket was never opened", self._next.position)
        if self._next.kind != "end":
            raise self._missing_operator()

    def _take(self) -> Token:
        self._last, self._next = self._next, next(self._tokens, self._next)
        return self._last

    def _sum(self) -> None:
        self._product()
        while self._next.text in ("+", "-"):
            operator = self._take()
            self._product()
            self._apply(OPERATORS[operator.text], operator)

    def _product(self) -> None:
        self._signed()
        while self._next.text in ("*", "/"):
            operator = self._take()
            self._signed()
            self._apply(OPERATORS[operator.text], operator)

    def _signed(self) -> None:
        if self._depth > MAX_NESTING:
            raise FormulaError(f"it is nested more than {MAX_NESTING} deep", self._next.position)
        self._depth += 1
        if self._next.text in ("+", "-"):
            sign = self._take()
            self._signed()
            if sign.text == "-":
                self._apply(NEGATION, sign)
        else:
            self._atom()
            if self._next.text == "**":
                operator = self._take()
                self._signed()
                exponent = self.steps[-1]
                power = power_of(exponent) if isinstance(exponent, float) else OPERATORS["**"]
                self._apply(power, operator)
        self._depth -= 1

    def _atom(self) -> None:
        token = self._take()
        if token.kind == "number":
            if math.isinf(float(token.text)):
                raise FormulaError(f"{token} is too large", token.position)
            self.steps.append(np.float64(token.text))
        elif token.text in FUNCTIONS:
            self._call(token)
        elif token.kind == "name":
            self._name(token)
        elif token.text == "(":
            self._sum()
            self._close(token)
        else:
            reason = f"a number, a name or a bracket is needed, not {token}"
            raise FormulaError(reason, token.position)

    def _name(self, token: Token) -> None:
        if token.text in self._constants:
            self.steps.append(np.float64(self._constants[token.text]))
        elif token.text in self._variables:
            self.steps.append(token.text)
        elif self._next.text == "(":
            reason = f"{token} is not a function; use {', '.join(FUNCTIONS)}"
            raise FormulaError(reason, token.position)
        else:
            known = {name.casefold(): name for name in (*self._variables, *self._constants)}
            close = difflib.get_close_matches(token.text[:100].casefold(), known, n=1)
            hint = f"; did you mean {known[close[0]]!r}?" if close else ""
            raise FormulaError(f"{token} is not a variable{hint}", token.position)
        self.used.add(token.text)

    def _call(self, name: Token) -> None:
        function, bracket = FUNCTIONS[name.text], self._take()
        if bracket.text != "(":
            raise FormulaError(f"{name} needs its argument in brackets", bracket.position)
        start = len(self.steps)
        self._sum()
        arguments = [range(start, len(self.steps))]
        doubts = []
        while self._next.text == ",":
            before, comma, after = self._last, self._take(), self._next
            is_tight = after.position == before.position + len(before.text) + 1
            if is_tight and before.text.isdigit() and after.text.isdigit():
                doubts.append(
                    f"At position {before.position}, {before.text},{after.text} was read as two "
                    f"arguments of {name.text}{DECIMAL_HINT}, or add a space."
                )
            if function.arity == 1:
                raise FormulaError(f"{name} takes one argument{DECIMAL_HINT}", comma.position)
            first = len(self.steps)
            self._sum()
            arguments.append(range(first, len(self.steps)))
            self._apply(function, name)
            if len(self.steps) == start + 1:  # all are numbers so far, and have become one
                arguments = [range(start, start + 1)] * 2
        self._close(bracket)
        if len(arguments) > 2:  # with two, the comma cannot be a decimal one
            self.warnings += doubts
        if function.arity == 1:
            self._apply(function, name)
        elif len(arguments) == 1:
            raise FormulaError(f"{name} takes two or more arguments", name.position)
        else:
            call = range(start, len(self.steps))
            self.alternatives += [
                Alternative(item, call) for item in arguments if self._varies(item)
            ]

    def _varies(self, span: range) -> bool:
        return len(span) > 1 or isinstance(self.steps[span.start], str)

    def _close(self, bracket: Token) -> None:
        if self._next.kind == "end":
            raise FormulaError("this bracket is never closed", bracket.position)
        if self._next.text != ")":
            raise self._missing_operator()
        self._take()

    def _missing_operator(self) -> FormulaError:
        if self._next.text == ",":
            return FormulaError(f"a comma has no place here{DECIMAL_HINT}", self._next.position)
        return FormulaError(f"an operator is missing before {self._next}", self._next.position)

    def _apply(self, operation: Operation, token: Token) -> None:
        """Add the step, or work it out at once if it is on numbers alone."""
        operands = self.steps[-operation.arity :]
        if token.text == "/" and operands[-1] == 0:
            raise FormulaError("this divides by zero", token.position)
        if not all(isinstance(operand, float) for operand in operands):
            self.steps.append(operation)
            return
        result = np.float64(operation.value(*operands))
        if not math.isfinite(result):
            raise FormulaError(f"{token} has no finite result here", token.position)
        self.steps[-operation.arity :] = [result]
