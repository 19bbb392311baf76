"""Published values that an inspector can put in a row, each with where it was found."""

from typing import TYPE_CHECKING, NamedTuple

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Preset(NamedTuple):
    name: "StrOrPromise"
    value: float
    source: "StrOrPromise"


class FloorLoad(NamedTuple):
    """In kN/m²."""

    name: "StrOrPromise"
    old_code: float
    eurocode: float


def _thesis(section: str) -> "StrOrPromise":
    return format_lazy(_("Druķis 2022, section {section}."), section=section)


_STR = _("STR 2.05.03:2003, annex 2, table 1: the variation of the material’s strength.")
_STR_RANGE = _(
    "STR 2.05.03:2003, annex 2, table 1: the upper end of its range for the material’s strength."
)

MATERIALS = [
    Preset(_("Reinforced concrete"), 0.15, _thesis("5.1.3")),
    Preset(_("Steel"), 0.08, _thesis("3.3.2")),
    Preset(_("Brick masonry in compression"), 0.20, _STR_RANGE),
    Preset(_("Timber in compression"), 0.25, _STR_RANGE),
    Preset(_("Timber in bending"), 0.30, _STR_RANGE),
    Preset(_("Timber in tension"), 0.35, _STR),
    Preset(_("Glued timber in compression"), 0.15, _STR),
    Preset(_("Glued timber in tension"), 0.20, _STR),
]
PERMANENT_VARIATIONS = [Preset(_("Self-weight and finishes"), 0.10, _thesis("5.1.3"))]
VARIABLE_VARIATIONS = [
    Preset(_("Snow or imposed load"), 0.60, _thesis("5.1.3")),
    Preset(_("Floor load on hollow-core slabs"), 0.25, _thesis("3.3.3")),
]

FLOOR_LOADS = [
    FloorLoad(_("Dwelling"), 1.5, 2),
    FloorLoad(_("Office"), 2, 3),
    FloorLoad(_("Restaurant"), 3, 4),
    FloorLoad(_("Retail"), 4, 5),
    FloorLoad(_("Warehouse"), 5, 7.5),
]
FLOOR_LOAD_SOURCE = _("Eurocode 1, as given in Druķis 2022, table 3.18.")
