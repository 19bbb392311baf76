"""What the studies of wear both say, and the light that both start from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from assessment.figures import beside_limits
from assessment.reasons import ELEMENTS_NAMED
from assessment.studies.basis import Basis
from assessment.studies.effects import rated
from assessment.studies.forms import Values
from assessment.studies.plots import Limit
from assessment.studies.wear_inputs import is_taken_as_surer, limits_of
from registry.figures import brief, decimal
from registry.lights import Light, urgency
from reliability import RANGES


def calculated_light(basis: Basis) -> Light:
    return Light(rated(basis["elements"], basis)["light"])


def is_worse_on_record(basis: Basis, light: str) -> bool:
    """As after a dangerous finding, which no calculation sees."""
    shown = basis["building_light"]
    return shown != Light.GREY and urgency(shown) < urgency(light)


def has_caveat(basis: Basis, inputs: Values, light: str) -> bool:
    return is_worse_on_record(basis, light) or is_taken_as_surer(basis, inputs)


def with_caveats(answer: Iterable[str], basis: Basis, inputs: Values, light: str) -> Iterator[str]:
    """Lists show only the first sentence, so a worse light on record comes before the answer."""
    if is_worse_on_record(basis, light):
        yield (
            _("The building’s light was “%s”, for reasons that this study does not cover.")
            % Light(basis["building_light"]).label
        )
    yield from answer
    if is_taken_as_surer(basis, inputs):
        yield _("This study takes some values as surer than their knowledge level suggests.")


def some_of(names: Sequence[str]) -> str:
    named, more = ", ".join(names[:ELEMENTS_NAMED]), len(names) - ELEMENTS_NAMED
    if more > 0:
        return _("%(named)s and %(more)d more") % {"named": named, "more": more}
    return named


def figure(value: float, basis: Basis) -> str:
    """A β or a Λ, which must not look as if it met a limit that it misses."""
    if sign := {RANGES["beta"].low: "≤", RANGES["beta"].high: "≥"}.get(value):
        return f"{sign}\N{NO-BREAK SPACE}{decimal(value, 0)}"
    limits = limits_of(basis)
    return beside_limits(value, [limits.element_floor, limits.unfit, limits.repair])


def from_to(low: str, high: str) -> str:
    return _("%(low)s to %(high)s") % {"low": low, "high": high}


def band_in_words(band: Mapping[str, float], basis: Basis) -> str:
    return from_to(figure(band["low"], basis), figure(band["high"], basis))


def with_band(band: Mapping[str, float], basis: Basis) -> str:
    return f"{figure(band['best'], basis)} ({band_in_words(band, basis)})"


def index_limits(basis: Basis) -> list[Limit]:
    limits = limits_of(basis)
    return [
        Limit(_("Repair level, %s") % brief(limits.repair), limits.repair, "amber"),
        Limit(_("Unfit level, %s") % brief(limits.unfit), limits.unfit, "red"),
    ]
