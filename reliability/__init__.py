"""Structural reliability of existing buildings, on whole arrays of elements.

The names listed here are the library; its modules are private.
"""

from reliability._back_calculation import BackCalculation, back_calculate
from reliability._element_check import ElementCheck, check_elements
from reliability._elements import DEFAULT_COV, Elements
from reliability._global_index import GlobalIndex, collapse_weights, global_index
from reliability._quantities import RANGES, InputError

# Stored with every result. Raise it with any change that can move a number.
ENGINE_VERSION = "1"

__all__ = [
    "DEFAULT_COV",
    "ENGINE_VERSION",
    "RANGES",
    "BackCalculation",
    "ElementCheck",
    "Elements",
    "GlobalIndex",
    "InputError",
    "back_calculate",
    "check_elements",
    "collapse_weights",
    "global_index",
]
