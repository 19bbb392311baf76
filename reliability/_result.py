"""What `solve` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    CONVERGED = "converged"
    IMPRECISE = "imprecise"  # the budget ended before the target precision
    BOUNDED = "bounded"  # too few failures or survivals for more than the interval
    CANNOT_FAIL = "cannot_fail"
    ALWAYS_FAILS = "always_fails"
    UNDEFINED = "undefined"  # the limit state has no value in a part that matters
    NOT_CONVERGED = "not_converged"


@dataclass(frozen=True, kw_only=True)
class DesignPoint:
    """A locally most likely point on the limit state. α is positive for a resistance."""

    beta: float
    values: Mapping[str, float]
    alpha: Mapping[str, float]

    def as_dict(self) -> dict[str, Any]:
        return {"beta": self.beta, "values": dict(self.values), "alpha": dict(self.alpha)}


@dataclass(frozen=True, kw_only=True)
class Result:
    """`beta` is −Φ⁻¹(`pf`), and is None unless the status is converged or imprecise.

    `cov` is the relative standard error of a sampled Pf, and `interval` its 95 % interval.
    `design_point` and `alpha` are those of the first of `design_points`, the nearest.
    """

    status: Status
    method: str = ""
    pf: float | None = None
    beta: float | None = None
    cov: float | None = None
    interval: tuple[float, float] | None = None
    seed: int | None = None
    evaluations: int = 0
    design_points: tuple[DesignPoint, ...] = ()
    warnings: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()

    @property
    def design_point(self) -> Mapping[str, float] | None:
        return self.design_points[0].values if self.design_points else None

    @property
    def alpha(self) -> Mapping[str, float] | None:
        return self.design_points[0].alpha if self.design_points else None

    def as_dict(self) -> dict[str, Any]:
        """In JSON's types."""
        content = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            **{key: list(v) if isinstance(v, tuple) else v for key, v in content.items()},
            "status": self.status.value,
            "design_point": dict(self.design_point) if self.design_point else None,
            "alpha": dict(self.alpha) if self.alpha else None,
            "design_points": [point.as_dict() for point in self.design_points],
        }


def not_converged(*warnings: str) -> Result:
    return Result(status=Status.NOT_CONVERGED, warnings=warnings)
