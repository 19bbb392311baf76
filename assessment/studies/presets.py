"""The scatter of materials, sizes and resistance models, from annex 2 of STR 2.05.03:2003.

Where a table gives a range or two sources, this takes the cautious end: the largest variation,
the highest fractile and the lowest bias. The tables name no distributions. Sizes and density are
taken as normal and the rest as lognormal, as in annex C of EN 1990.

Left out are the rows whose figures cannot be matched to their labels (most soils, crack widths,
aluminium, foundations), and the biases of timber and masonry. Those, 2.5 to 9, are relative to the
design resistances of old codes, and would multiply a true strength several times over.
"""

from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Preset(NamedTuple):
    """All but the label are named as the columns of a variable that they fill."""

    label: "StrOrPromise"
    distribution: str
    role: str | None = None
    mean: float | None = None
    fractile: float | None = None
    cov: float | None = None
    std: float | None = None


def _strength(label: "StrOrPromise", cov: float) -> Preset:
    return Preset(label, "lognormal", "resistance", fractile=0.05, cov=cov)


def _property(label: "StrOrPromise", cov: float) -> Preset:
    return Preset(label, "lognormal", fractile=0.5, cov=cov)


def _model(label: "StrOrPromise", bias: float, cov: float, role: str = "resistance") -> Preset:
    """The bias is the mean of tested over calculated values."""
    return Preset(label, "lognormal", role, mean=bias, cov=cov)


_TABLE_1 = {
    "concrete_cube": _strength(_("Concrete: cube strength"), 0.13),
    "concrete_prism": _strength(_("Concrete: prism strength, from cubes"), 0.18),
    "concrete_tension": _strength(_("Concrete: tensile strength, from cubes"), 0.18),
    "concrete_modulus": _property(_("Concrete: modulus of elasticity"), 0.20),
    "concrete_creep": _property(_("Concrete: creep strain"), 0.17),
    "concrete_shrinkage": _property(_("Concrete: shrinkage strain"), 0.11),
    "bar_strength": _strength(_("Reinforcing bars: strength"), 0.11),
    "bar_modulus": _property(_("Reinforcing bars: modulus of elasticity"), 0.12),
    "bar_elongation": _property(_("Reinforcing bars: lasting elongation"), 0.20),
    "strand_strength": _strength(_("Strands: strength"), 0.08),
    "section_depth": Preset(_("Concrete section: depth in mm"), "normal", std=10),
    "effective_depth": Preset(
        _("Concrete section: effective depth in mm"), "normal", "resistance", std=15
    ),
    "steel_strength": _strength(_("Steel: strength"), 0.11),
    "steel_modulus": _property(_("Steel: modulus of elasticity"), 0.06),
    "steel_poisson": _property(_("Steel: Poisson’s ratio"), 0.03),
    "steel_area": Preset(_("Steel: area of a section"), "normal", "resistance", cov=0.05),
    "bolt_tension": _strength(_("Bolts: tensile strength"), 0.09),
    "bolt_shear": _strength(_("Bolts: shear strength"), 0.10),
    "masonry_compression": _strength(_("Brick masonry: compressive strength"), 0.20),
    "timber_compression": _strength(_("Timber: compressive strength"), 0.25),
    "timber_tension": _strength(_("Timber: tensile strength"), 0.35),
    "timber_bending": _strength(_("Timber: bending strength"), 0.30),
    "timber_modulus": _property(_("Timber: modulus of elasticity"), 0.20),
    "glued_tension": _strength(_("Glued timber: tensile strength"), 0.20),
    "glued_compression": _strength(_("Glued timber: compressive strength"), 0.15),
    "soil_density": Preset(_("Soil: density"), "normal", fractile=0.5, cov=0.10),
}

_TABLE_2 = {
    "model_bending": _model(_("Model factor: concrete in bending, bars yield"), 1.01, 0.10),
    "model_bending_brittle": _model(
        _("Model factor: concrete in bending, concrete crushes"), 1.01, 0.12
    ),
    "model_column": _model(_("Model factor: concrete column, bars yield"), 1.00, 0.14),
    "model_column_brittle": _model(
        _("Model factor: concrete column, concrete crushes"), 1.01, 0.16
    ),
    "model_plain_concrete": _model(_("Model factor: plain concrete in compression"), 1.03, 0.09),
    "model_shear": _model(_("Model factor: concrete in shear, no links"), 1.09, 0.20),
    "model_shear_links": _model(_("Model factor: concrete in shear, with links"), 1.09, 0.17),
    "model_deflection": _model(
        _("Model factor: deflection of reinforced concrete"), 1.02, 0.17, "load"
    ),
    "model_deflection_prestressed": _model(
        _("Model factor: deflection of prestressed concrete"), 1.12, 0.27, "load"
    ),
    "model_steel_bending": _model(_("Model factor: steel in bending"), 1.03, 0.09),
    "model_steel_compression": _model(_("Model factor: steel in compression"), 1.02, 0.10),
    "model_truss_bending": _model(_("Model factor: plane steel truss in bending"), 1.03, 0.05),
    "model_truss_shear": _model(_("Model factor: plane steel truss in shear"), 1.03, 0.11),
}

PRESETS = _TABLE_1 | _TABLE_2
