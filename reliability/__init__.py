"""Structural reliability: general limit states, systems, and whole arrays of elements.

The library is the names listed here, and the modules whose names have no leading underscore.
"""

from reliability._back_calculation import BackCalculation, back_calculate
from reliability._collapse import TYPICAL_WEIGHTS, Collapse, Frame
from reliability._element_check import ElementCheck, check_elements
from reliability._elements import DEFAULT_COV, Elements
from reliability._formula.tokens import FormulaError
from reliability._global_index import GlobalIndex, collapse_weights, global_index
from reliability._old_code import OLD_LOAD_FACTORS, ResistanceEstimate, estimate_resistance
from reliability._problem import Problem
from reliability._quantities import RANGES, InputError
from reliability._result import DesignPoint, Result, Status
from reliability._solve import METHODS, solve
from reliability._systems import Parallel, Series, SystemResult, solve_system, sweep_system
from reliability._variables.distribution import Distribution
from reliability._variables.families import (
    Constant,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from reliability._variables.truncated import Truncated

# Stored with every result. Raise it with any change that can move a number.
ENGINE_VERSION = "2"

__all__ = [
    "DEFAULT_COV",
    "ENGINE_VERSION",
    "METHODS",
    "OLD_LOAD_FACTORS",
    "RANGES",
    "TYPICAL_WEIGHTS",
    "BackCalculation",
    "Collapse",
    "Constant",
    "DesignPoint",
    "Distribution",
    "ElementCheck",
    "Elements",
    "Exponential",
    "FormulaError",
    "Frame",
    "Gamma",
    "GlobalIndex",
    "Gumbel",
    "InputError",
    "Lognormal",
    "Normal",
    "Parallel",
    "Problem",
    "ResistanceEstimate",
    "Result",
    "Series",
    "Status",
    "SystemResult",
    "Truncated",
    "Uniform",
    "Weibull",
    "back_calculate",
    "check_elements",
    "collapse_weights",
    "estimate_resistance",
    "global_index",
    "solve",
    "solve_system",
    "sweep_system",
]
