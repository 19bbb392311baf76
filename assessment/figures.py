"""Results written for people."""

from collections.abc import Sequence

from assessment.policy import ClassRules
from registry.figures import decimal, local

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def beside_limits(value: float, limits: Sequence[float]) -> str:
    """Two decimals, or as many more as it takes for 1.497 not to look as if it met 1.5."""
    places = 2
    while places < 12 and any(value < limit <= round(value, places) for limit in limits):
        places += 1
    return decimal(value, places)


def above_limit(value: float, limit: float, places: int = 2) -> str:
    """As `beside_limits`, for a limit that must not be exceeded."""
    while places < 12 and round(value, places) <= limit < value:
        places += 1
    return decimal(value, places)


def index_figure(index: float | None, limits: ClassRules) -> str:
    """Λ, with the digits that it needs beside the limits of its class."""
    if index is None:
        return decimal(None)
    return beside_limits(index, [limits["unfit"], limits["repair"]])


def probability(value: float, digits: int = 2) -> str:
    if value >= 0.1:
        return decimal(value, digits)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{local(mantissa)}·{power_of_ten(int(exponent))}"


def power_of_ten(exponent: int) -> str:
    return f"10{str(exponent).translate(SUPERSCRIPTS)}"
