from inspections.models.doubts import Doubt
from inspections.models.drafts import Draft
from inspections.models.elements import Element
from inspections.models.surveys import Finding, Part, RiskFactor, StopCheck, Survey

__all__ = ["Doubt", "Draft", "Element", "Finding", "Part", "RiskFactor", "StopCheck", "Survey"]
