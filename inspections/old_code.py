"""A resistance estimated from the old code, and the record of the loads that it came from.

The record is text in no language, “precast=3.44; finishes=3.2; imposed=10”, so that it fits a
cell of a draft or a file.
"""

import math
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry.figures import brief
from registry.numbers import Notation, write_number
from reliability import OLD_LOAD_FACTORS, InputError, estimate_resistance

Loads = Mapping[str, float]

LOAD_NAMES = {
    "precast": gettext_lazy("Self-weight of precast concrete"),
    "steel": gettext_lazy("Self-weight of steel"),
    "finishes": gettext_lazy("Finishes"),
    "imposed": gettext_lazy("Imposed load"),
    "light_imposed": gettext_lazy("Light imposed load"),
    "snow": gettext_lazy("Snow"),
    "light_roof_snow": gettext_lazy("Snow on a light roof"),
}


def write_loads(loads: Loads) -> str:
    return "; ".join(f"{kind}={write_number(load)}" for kind, load in loads.items())


def read_loads(text: str) -> Loads:
    pairs = [part.partition("=") for part in text.split(";") if part.strip()]
    try:
        loads = {kind.strip(): Notation().read(load) for kind, _sign, load in pairs}
        estimate_resistance(loads)
    except (ValidationError, InputError):
        loads = {}
    if not loads or len(loads) < len(pairs):
        raise ValidationError(
            _("Write the loads as “precast=3.44; imposed=10”, each kind once, from: %(kinds)s."),
            params={"kinds": ", ".join(OLD_LOAD_FACTORS)},
        )
    return loads


def rounded_resistance(loads: Loads) -> float:
    """Four digits, as more would claim a precision that an estimate lacks."""
    return float(f"{estimate_resistance(loads).resistance:.4g}")


def is_estimate(resistance: float | None, loads: Loads) -> bool:
    """Whether the resistance is the estimate, written to four digits or more."""
    if resistance is None:
        return False
    exact = estimate_resistance(loads).resistance
    return any(math.isclose(resistance, float(f"{exact:.{digits}g}")) for digits in range(4, 12))


def in_words(loads: Loads) -> str:
    terms = (
        f"{LOAD_NAMES[kind]} {brief(load)} × {brief(OLD_LOAD_FACTORS[kind])}"
        for kind, load in loads.items()
    )
    return _(
        "R₀ = %(resistance)s is an estimate from the old code (SNiP), made with no sign of "
        "overload seen. It is 1.2 / 0.9 times the design load of %(design_load)s: %(terms)s."
    ) % {
        "resistance": brief(rounded_resistance(loads)),
        "design_load": brief(estimate_resistance(loads).design_load),
        "terms": "; ".join(terms),
    }
