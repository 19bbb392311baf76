"""Target reliability indices, and the design values and factors that follow from a target."""

from reliability.targets._combination import (
    combination_factor,
    gumbel_combination_factor,
    normal_combination_factor,
)
from reliability.targets._design_values import DesignCheck, check_design_values, design_value
from reliability.targets._multipliers import StrTarget, str_target
from reliability.targets._periods import convert_period
from reliability.targets._tables import TARGETS, LimitState, Target

__all__ = [
    "TARGETS",
    "DesignCheck",
    "LimitState",
    "StrTarget",
    "Target",
    "check_design_values",
    "combination_factor",
    "convert_period",
    "design_value",
    "gumbel_combination_factor",
    "normal_combination_factor",
    "str_target",
]
