from registry.models.buildings import Building, ConsequenceClass
from registry.models.people import Organisation, Role, User, Visitor
from registry.models.tokens import ApiToken

__all__ = ["ApiToken", "Building", "ConsequenceClass", "Organisation", "Role", "User", "Visitor"]
