"""What the wear of element types means for a building: how sure Λ is, and how long it will hold.

A band runs from the 5 % to the 95 % fractile.
"""

from reliability.wear._projection import Life, Projection, TypeProjection, project
from reliability.wear._sampling import Band
from reliability.wear._structure import ElementType, Limits
from reliability.wear._trend import Reading, Trend, wear_trend
from reliability.wear._uncertainty import IndexUncertainty, TypeUncertainty, index_uncertainty

__all__ = [
    "Band",
    "ElementType",
    "IndexUncertainty",
    "Life",
    "Limits",
    "Projection",
    "Reading",
    "Trend",
    "TypeProjection",
    "TypeUncertainty",
    "index_uncertainty",
    "project",
    "wear_trend",
]
