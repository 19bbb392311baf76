from registry.models.buildings import Building, ConsequenceClass
from registry.models.imports import ColumnChoice, Import, RowReport
from registry.models.people import Organisation, Role, User, Visitor
from registry.models.tokens import ApiToken

__all__ = [
    "ApiToken",
    "Building",
    "ColumnChoice",
    "ConsequenceClass",
    "Import",
    "Organisation",
    "Role",
    "RowReport",
    "User",
    "Visitor",
]
