"""What surveys and studies share: who may read one, and whether it still counts."""

from typing import Self, TypeVar

from django.db import models

from registry.models import Role, User, Visitor

M = TypeVar("M", bound=models.Model)


class Record:
    """Of a building, by an organisation. It never changes, but can be replaced or withdrawn."""

    @property
    def is_withdrawn(self) -> bool:
        return hasattr(self, "withdrawal")

    @property
    def is_in_force(self) -> bool:
        return not self.is_withdrawn and not hasattr(self, "replacement")


class RecordQuerySet(models.QuerySet[M]):
    def in_force(self) -> Self:
        return self.filter(replacement=None, withdrawal=None)

    def readable_by(self, visitor: Visitor) -> Self:
        """Those whose findings, elements and names this visitor may see."""
        if not isinstance(visitor, User) or not visitor.role:
            return self.none()
        if visitor.oversees_everything:
            return self.all()
        if visitor.role == Role.OWNER:
            return self.filter(building__owner=visitor.organisation_id)
        return self.filter(organisation=visitor.organisation_id)

    def changeable_by(self, visitor: Visitor) -> Self:
        raise NotImplementedError

    def withdrawable_by(self, visitor: Visitor) -> Self:
        is_regulator = isinstance(visitor, User) and visitor.role == Role.REGULATOR
        return self.all() if is_regulator else self.changeable_by(visitor)
