"""How many times its code intensity a hazard may be before a member fails."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from reliability._frozen_map import FrozenMap
from reliability._quantities import LARGEST, InputError, Range, number

POSITIVE = Range(0, LARGEST, includes_low=False)
NOT_NEGATIVE = Range(0, LARGEST)

# K_μ: 1 for static loads, and table 3 for dynamic ones.
DUCTILITY_FACTORS: Mapping[str, float] = FrozenMap(
    {
        "static": 1.0,
        "concrete_column_bending": 1.25,
        "concrete_column_shear": 1.0,
        "concrete_beam_bending": 1.5,
        "concrete_beam_shear": 1.25,
        "concrete_joint": 1.0,
        "concrete_shear_wall": 1.5,
        "steel_column_bending": 1.25,
        "steel_column_shear": 1.0,
        "steel_beam_bending": 1.5,
        "steel_beam_shear": 1.25,
        "steel_joint": 1.0,
        "welded_pipe": 1.5,
        "pipe_support": 1.25,
        "equipment_bending": 1.5,
        "equipment_shear": 1.25,
        "steel_casing": 2.0,
        "cast_iron": 1.0,
    }
)

# The greatest probability of failure, given a hazard as intense as the HCLPF.
HCLPF_FAILURE_PROBABILITY: Mapping[str, float] = FrozenMap({"CC1": 0.10, "CC2": 0.05, "CC3": 0.01})


class MarginStatus(StrEnum):
    FOUND = "found"
    NO_RESERVE = "no_reserve"  # the other loads use up the capacity, so the factor is 0
    NO_DEMAND = "no_demand"  # the hazard does not load the member, so there is no factor


@dataclass(frozen=True, kw_only=True)
class Margin:
    """`factor` is FS, and `hclpf` is in the unit of the code intensity."""

    status: MarginStatus
    factor: float | None
    hclpf: float | None


def safety_margin(
    *,
    capacity: float,
    other_demand: float,
    hazard_demand: float,
    code_intensity: float,
    support_demand: float = 0,
    ductility: float = 1,
    form: str = "printed",
) -> Margin:
    """FS = (C − D_NS) / √((D_S·K_μ)² + D_SAM²), and HCLPF = FS·[F], which must exceed [F].

    D_NS is the demand without the hazard. D_S and D_SAM are those of the hazard and of the
    support movement that it causes, at the code intensity [F], and are taken to grow in
    proportion to it. As "printed", ductility raises the demand. The "divided" form has D_S / K_μ,
    as seismic-margin practice does, and never gives a smaller margin.
    """
    reserve = number("capacity", capacity, NOT_NEGATIVE)
    reserve -= number("other_demand", other_demand, NOT_NEGATIVE)
    hazard = number("hazard_demand", hazard_demand, NOT_NEGATIVE)
    support = number("support_demand", support_demand, NOT_NEGATIVE)
    intensity = number("code_intensity", code_intensity, POSITIVE)
    ductility = number("ductility", ductility, Range(1, 2))
    if form not in ("printed", "divided"):
        raise InputError(f"form must be 'printed' or 'divided', but is {form!r}")

    if reserve <= 0:
        return Margin(status=MarginStatus.NO_RESERVE, factor=0.0, hclpf=0.0)
    demand = math.hypot(hazard * ductility if form == "printed" else hazard / ductility, support)
    # A demand that is lost in the rounding of the reserve is no demand.
    if demand <= reserve / LARGEST:
        return Margin(status=MarginStatus.NO_DEMAND, factor=None, hclpf=None)
    factor = reserve / demand
    return Margin(status=MarginStatus.FOUND, factor=factor, hclpf=factor * intensity)
