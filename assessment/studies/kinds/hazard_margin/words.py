"""The names of the design situations and of the members of table 3."""

from django.utils.translation import gettext_lazy as _

from reliability.hazards import DESIGN_SITUATIONS

SITUATIONS = {
    "ultimate.normal.design": _("Strength, in normal use"),
    "ultimate.upset.design": _("Strength, in abnormal use"),
    "ultimate.normal.maximum": _("Strength, in normal use, at the maximum hazard"),
    "ultimate.upset.maximum": _("Strength, in abnormal use, at the maximum hazard"),
    "ultimate.accident.design": _("Strength, with a design accident"),
    "serviceability.normal.design": _("Serviceability, in normal use"),
    "serviceability.upset.design": _("Serviceability, in abnormal use"),
    "serviceability.accident.design": _("Serviceability, with a design accident"),
}
MEMBERS = {
    "static": _("Any member under a static load"),
    "concrete_column_bending": _("Concrete column in bending"),
    "concrete_column_shear": _("Concrete column in shear"),
    "concrete_beam_bending": _("Concrete beam in bending"),
    "concrete_beam_shear": _("Concrete beam in shear"),
    "concrete_joint": _("Cast concrete joint"),
    "concrete_shear_wall": _("Concrete shear wall"),
    "steel_column_bending": _("Steel column in bending"),
    "steel_column_shear": _("Steel column in shear"),
    "steel_beam_bending": _("Steel beam in bending"),
    "steel_beam_shear": _("Steel beam in shear"),
    "steel_joint": _("Steel joint"),
    "welded_pipe": _("Welded steel pipe, duct or cable tray"),
    "pipe_support": _("Pipe support"),
    "equipment_bending": _("Equipment in bending"),
    "equipment_shear": _("Equipment in shear"),
    "steel_casing": _("Steel casing of equipment"),
    "cast_iron": _("Cast iron part"),
}


def situations_of(consequence_class: str) -> list[str]:
    return [".".join(situation) for situation in DESIGN_SITUATIONS[consequence_class]]


def is_at_maximum(situation: str) -> bool:
    return situation.endswith(".maximum")
