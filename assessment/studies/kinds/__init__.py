"""One module or package for each kind of study. Adding one here is all that it takes."""

import pkgutil
from functools import cache
from importlib import import_module

from assessment.models import Study
from assessment.studies.kind import Group, Kind


@cache
def all_kinds() -> dict[str, type[Kind]]:
    """By name, in the order in which they are offered."""
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    kinds = sorted(
        Kind.__subclasses__(),
        key=lambda kind: (Group.values.index(kind.group), kind.level or 9, kind.name),
    )
    return {kind.name: kind for kind in kinds}


def kind_of(study: Study) -> Kind:
    return all_kinds()[study.kind](study)
