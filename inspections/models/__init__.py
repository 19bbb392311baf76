from inspections.models.attachments import Attachment, AttachmentKind, Enclosure
from inspections.models.doubts import Doubt
from inspections.models.drafts import Draft
from inspections.models.elements import Element, ElementRole, KnowledgeLevel
from inspections.models.surveys import (
    Change,
    Conclusion,
    Finding,
    LoadsExceeded,
    Part,
    RiskFactor,
    StopCheck,
    Survey,
    Withdrawal,
)

__all__ = [
    "Attachment",
    "AttachmentKind",
    "Change",
    "Conclusion",
    "Doubt",
    "Draft",
    "Element",
    "ElementRole",
    "Enclosure",
    "Finding",
    "KnowledgeLevel",
    "LoadsExceeded",
    "Part",
    "RiskFactor",
    "StopCheck",
    "Survey",
    "Withdrawal",
]
