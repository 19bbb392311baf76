"""What tests and survival say about a resistance (SAMCO F08a, annex D; STR 2.05.03, annex 5)."""

from reliability.updating._fractiles import Fractile, Obstacle, fractile_factor
from reliability.updating._member import Member
from reliability.updating._resistance_model import (
    ResistanceModel,
    calibrate_model,
    from_further_tests,
)
from reliability.updating._samples import Prior, StrengthEstimate, estimate_strength
from reliability.updating._survival import (
    Update,
    after_inspection,
    after_proof_load,
    after_service,
)

__all__ = [
    "Fractile",
    "Member",
    "Obstacle",
    "Prior",
    "ResistanceModel",
    "StrengthEstimate",
    "Update",
    "after_inspection",
    "after_proof_load",
    "after_service",
    "calibrate_model",
    "estimate_strength",
    "fractile_factor",
    "from_further_tests",
]
