"""The words of a formula, and the error that points at one."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from reliability._quantities import InputError

NAME = re.compile(r"[^\W\d]\w*")
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<symbol>\*\*|[-+*/(),−–×·])|(?P<other>\S)"
)
# As they come when pasted from a report.
TYPESET = str.maketrans("−–×·", "--**")
HINTS = {
    "^": "write ** for a power",
    ";": "separate arguments with a comma",
    **dict.fromkeys("<>=≤≥", "write only the margin, such as R - S, which fails at 0 or under"),
    **dict.fromkeys("[]{}", "use round brackets"),
}


class FormulaError(InputError):
    """A mistake in a formula. `position` counts its characters from 1."""

    def __init__(self, reason: str, position: int) -> None:
        super().__init__(f"position {position} of the formula: {reason}")
        self.reason, self.position = reason, position

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.reason, self.position)


class Token(NamedTuple):
    kind: str
    text: str
    position: int

    def __str__(self) -> str:
        if self.kind == "end":
            return "the end"
        return repr(self.text if len(self.text) <= 40 else f"{self.text[:40]}…")


def tokens_of(text: str) -> Iterator[Token]:
    for match in TOKEN.finditer(text):
        token = Token(str(match.lastgroup), match[0].translate(TYPESET), match.start() + 1)
        if token.kind == "other":
            hint = f"; {HINTS[token.text]}" if token.text in HINTS else ""
            raise FormulaError(f"{token} is not allowed{hint}", token.position)
        yield token
    yield Token("end", "", len(text.rstrip()) + 1)
