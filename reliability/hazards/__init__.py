"""Margins against hazards, and the residual life that follows from them (Matchenko 2015)."""

from reliability.hazards._life import LifeStatus, ResidualLife, residual_life
from reliability.hazards._margin import (
    DUCTILITY_FACTORS,
    HCLPF_FAILURE_PROBABILITY,
    Margin,
    MarginStatus,
    safety_margin,
)
from reliability.hazards._recurrence import return_period, seismic_scale
from reliability.hazards._situations import DESIGN_SITUATIONS, Situation

__all__ = [
    "DESIGN_SITUATIONS",
    "DUCTILITY_FACTORS",
    "HCLPF_FAILURE_PROBABILITY",
    "LifeStatus",
    "Margin",
    "MarginStatus",
    "ResidualLife",
    "Situation",
    "residual_life",
    "return_period",
    "safety_margin",
    "seismic_scale",
]
