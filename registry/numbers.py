"""Numbers as people write them, with a decimal point or comma and perhaps grouped thousands.

“1,044” is either about one or about a thousand. A resistance misread by that factor would turn a
dangerous element green, so such a value is settled only by evidence, and otherwise asked about.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED_BY = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_OTHER_MARK = {",": ".", ".": ","}


@dataclass(frozen=True)
class Notation:
    """What is known about the marks in a set of numbers."""

    decimal_mark: str | None = "."
    thousands_mark: str | None = None

    @classmethod
    def of(cls, cells: Iterable[str], *, separator: str) -> Self:
        """Learn from the cells of one file that can be read in only one way."""
        decimal_marks, thousands_marks = set(), set()
        for text in map(_tidy, cells):
            if _EITHER_WAY.fullmatch(text):
                continue
            if mark := _thousands_mark(text):
                thousands_marks.add(mark)
                decimal_marks.add(_OTHER_MARK[mark])
            elif _PLAIN.fullmatch(text):
                decimal_marks.update(mark for mark in ".," if mark in text)
        if not decimal_marks and separator == ",":
            return cls(".")
        if len(decimal_marks) != 1:
            return cls(None)
        return cls(decimal_marks.pop(), thousands_marks.pop() if thousands_marks else None)

    def read(self, written: str) -> float:
        text = _tidy(written)
        if match := _EITHER_WAY.fullmatch(text):
            if match[1] == self.thousands_mark:
                text = text.replace(match[1], "")
            elif match[1] != self.decimal_mark:
                raise ValidationError(
                    _("“%(written)s” can be read in two ways. Write %(whole)s or %(decimal)s."),
                    code="ambiguous",
                    params={
                        "written": written,
                        "whole": text.replace(match[1], ""),
                        "decimal": f"{text}0",
                    },
                )
        elif mark := _thousands_mark(text):
            text = text.replace(mark, "")
        if not _PLAIN.fullmatch(text):
            raise ValidationError(
                _("“%(written)s” is not a finite number."),
                code="invalid",
                params={"written": written[:40]},
            )
        return float(text.replace(",", "."))


def is_number(written: str) -> bool:
    """Whether it is a number or a percentage in any notation."""
    text = _tidy(written.removesuffix("%"))
    return bool(_PLAIN.fullmatch(text) or _thousands_mark(text))


def write_number(value: float) -> str:
    """The shortest text that reads back as the same value."""
    return repr(float(value)).removesuffix(".0")


def _tidy(written: str) -> str:
    text = " ".join(written.replace("−", "-").replace("–", "-").split())
    if _SPACED_THOUSANDS.fullmatch(text):
        return re.sub(r"[ '’]", "", text)
    return text


def _thousands_mark(text: str) -> str | None:
    return next((mark for mark, pattern in _GROUPED_BY.items() if pattern.fullmatch(text)), None)
