"""The variables of one member's margin, R − G − Q."""

from dataclasses import dataclass
from typing import Self

from reliability._elements import Elements
from reliability._quantities import InputError
from reliability._variables.distribution import Distribution
from reliability._variables.families import Constant, Gumbel, Lognormal, Normal

NO_LOAD = Constant(0)


@dataclass(frozen=True, kw_only=True)
class Member:
    """R and G keep their unknown values for life. Q is drawn anew in each reference period."""

    resistance: Distribution
    variable_load: Distribution
    permanent_load: Distribution = NO_LOAD

    def __post_init__(self) -> None:
        for name, variable in vars(self).items():
            if not isinstance(variable, Distribution):
                raise InputError(f"{name} must be a distribution, such as Normal(8, 2)")
        if self.resistance.std == 0:
            raise InputError("resistance must have scatter, or there is nothing to learn about it")

    @classmethod
    def from_element(cls, element: Elements) -> Self:
        """The model of `check_elements`, for one element and one year."""
        if len(element) != 1:
            raise InputError(f"element must hold one element, but holds {len(element)}")
        worn, permanent, variable = (
            float(values[0])
            for values in (element.worn_resistance, element.permanent_load, element.variable_load)
        )
        if worn == 0:
            raise InputError("wear_percent is 100, so the element has no resistance to update")
        return cls(
            resistance=Lognormal.from_fractile(worn, 0.05, cov=element.cov_resistance[0]),
            permanent_load=Normal(permanent, permanent * element.cov_permanent[0]),
            variable_load=(
                Gumbel.from_fractile(variable, 0.98, cov=element.cov_variable[0])
                if variable
                else NO_LOAD
            ),
        )
