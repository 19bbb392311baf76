"""Numbers and times written for people, in the active language."""

from datetime import datetime

from django.utils import timezone
from django.utils.formats import date_format, get_format


def local(number: str) -> str:
    """A number that is already text, with the language's decimal mark."""
    return number.replace(".", get_format("DECIMAL_SEPARATOR"))


def decimal(value: float | None, places: int = 2) -> str:
    return "–" if value is None else local(f"{value:z.{places}f}").replace("-", "−")


def brief(value: float) -> str:
    """Up to six digits, with no zeros at the end."""
    return local(repr(float(f"{value:.6g}")).removesuffix(".0"))


def significant(value: float, digits: int = 4) -> str:
    """For a result in any unit, whose size is not known beforehand."""
    return brief(float(f"{value:z.{digits}g}")).replace("-", "−")


def money(amount: float) -> str:
    return local(f"{amount:_.2f}".removesuffix(".00")).replace("_", "\xa0")


def moment(when: datetime) -> str:
    """With its time zone, for a record."""
    when = timezone.localtime(when)
    return f"{date_format(when, 'DATETIME_FORMAT')} {when.tzname()}"
