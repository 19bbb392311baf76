"""Element types, the limits that they are held to, and β as a function of what is left of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from reliability._back_calculation import HIGHEST, LOWEST, back_calculate, partial_factors
from reliability._elements import Elements
from reliability._quantities import RANGES, Floats, InputError, number
from reliability.wear._trend import UNCERTAINTY, Reading, Trend, wear_trend

NODES = 1024  # the table is then good to about 1e-6 of β, and errs on the low side


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Red is any β under `element_floor`, or Λ under `unfit`.

    Amber is any β under `unfit`, or Λ under `repair`. No β counts for more than `target` in Λ.
    """

    target: float
    repair: float
    unfit: float
    element_floor: float

    def __post_init__(self) -> None:
        number("target", self.target, RANGES["target"])
        for name in ("repair", "unfit", "element_floor"):
            number(name, getattr(self, name), RANGES["beta"])
        if self.unfit > self.repair:
            raise InputError("unfit must be at most repair")


@dataclass(frozen=True, kw_only=True, eq=False)
class ElementType:
    """Either one `element` with its loads and wear, or a `beta` that was found elsewhere.

    `uncertainty` is a standard deviation: of the wear in percentage points, or else of β.
    `earlier` holds what earlier surveys found, for a projection.
    """

    weight: float
    uncertainty: float
    element: Elements | None = None
    beta: float | None = None
    earlier: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        number("weight", self.weight, RANGES["weight"])
        number("uncertainty", self.uncertainty, UNCERTAINTY)
        if (self.element is None) == (self.beta is None):
            raise InputError("give either element or beta")
        if self.element is None:
            number("beta", self.beta, RANGES["beta"])
        elif len(self.element) != 1:
            raise InputError(f"element must hold one element, but holds {len(self.element)}")

    def trend(self, *, surveyed: float, built: float | None = None) -> Trend | None:
        """`wear_trend` of the earlier readings and this one. A given β has none."""
        if self.element is None:
            return None
        last = Reading(
            year=surveyed,
            wear_percent=float(self.element.wear_percent[0]),
            resistance=float(self.element.resistance[0]),
            uncertainty=self.uncertainty,
        )
        if any(reading.year > surveyed for reading in self.earlier):
            raise InputError("an earlier reading must not be after surveyed")
        return wear_trend([*self.earlier, last], built=built)


def _share_needed(elements: Elements, beta: Floats) -> Floats:
    """(γ_G·G + γ_Q·Q)·γ_R / R₀, with the factors at β (Druķis 2022, section 3.3)."""
    permanent, variable, resistance = partial_factors(
        beta, elements.cov_permanent, elements.cov_variable, elements.cov_resistance
    )
    load = permanent * elements.permanent_load + variable * elements.variable_load
    return load * resistance / elements.resistance


class Curve:
    """One type's β against its *strength*: the share of R₀ that is left, or else β itself."""

    def __init__(self, of: ElementType, limits: Limits) -> None:
        self.weight, self.uncertainty, self.element = of.weight, of.uncertainty, of.element
        self.recorded = np.array([of.beta]) if of.element is None else of.element.wear_percent
        self.floor, self.unfit = self._strength_at(np.array([limits.element_floor, limits.unfit]))
        betas = np.linspace(0, limits.target, 4 * NODES + 1)
        strengths = self._strength_at(betas)
        self._ends = strengths[0], strengths[-1]
        self._table = np.interp(np.linspace(*self._ends, NODES + 1), strengths, betas)
        self._steps = np.append(np.diff(self._table), 0)

    def _strength_at(self, beta: Floats) -> Floats:
        return beta if self.element is None else _share_needed(self.element, beta)

    def strength(self, shortfall: Floats | float = 0.0) -> Floats:
        """If the type is worse than recorded by so many points of wear, or by so much of β."""
        if self.element is None:
            return self.recorded - shortfall
        return 1 - np.clip(self.recorded + shortfall, 0, 100) / 100

    def beta(self, strength: Floats) -> Floats:
        if self.element is None:
            return np.clip(strength, LOWEST, HIGHEST)
        columns = {field.name: getattr(self.element, field.name) for field in fields(Elements)}
        columns["wear_percent"] = 100 * (1 - np.clip(strength.ravel(), 0, 1))
        return back_calculate(Elements(**columns)).beta.reshape(strength.shape)

    def log_beta(self, strength: Floats) -> Floats:
        """ln β as it counts in Λ: at most that of the target, and −∞ where β ≤ 0."""
        low, high = self._ends
        position = (np.clip(strength, low, high) - low) / (high - low) * NODES
        node = position.astype(np.intp)
        with np.errstate(divide="ignore"):
            return np.asarray(
                np.log(self._table.take(node) + (position - node) * self._steps.take(node))
            )


def curves_of(types: Sequence[ElementType], limits: Limits) -> list[Curve]:
    if not any(of.weight for of in types):
        raise InputError("weight must be over 0 for at least one type")
    return [Curve(of, limits) for of in types]


def index_of(curves: Sequence[Curve], strengths: Iterable[Floats]) -> Floats:
    total = sum(curve.weight for curve in curves)
    terms = (
        curve.weight / total * curve.log_beta(strength)
        for curve, strength in zip(curves, strengths, strict=True)
        if curve.weight
    )
    return from_log(np.asarray(sum(terms)))


def from_log(log_index: Floats) -> Floats:
    # Rounded, so that a Λ exactly at a limit does not come back just under it.
    return np.exp(log_index).round(12)
