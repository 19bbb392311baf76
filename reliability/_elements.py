"""The loads and resistances of a set of elements."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability._quantities import Floats, InputError, checked

DEFAULT_COV = {"cov_resistance": 0.15, "cov_permanent": 0.10, "cov_variable": 0.60}


@dataclass(frozen=True, init=False, eq=False)
class Elements:
    """Characteristic values, one entry per element; a single number applies to all.

    The loads and the original resistance of one element share a unit, which may be any.
    The default variation of resistance is that of concrete.
    """

    permanent_load: Floats
    variable_load: Floats
    resistance: Floats
    wear_percent: Floats
    cov_resistance: Floats
    cov_permanent: Floats
    cov_variable: Floats

    def __init__(
        self,
        *,
        permanent_load: ArrayLike,
        variable_load: ArrayLike,
        resistance: ArrayLike,
        wear_percent: ArrayLike,
        cov_resistance: ArrayLike = DEFAULT_COV["cov_resistance"],
        cov_permanent: ArrayLike = DEFAULT_COV["cov_permanent"],
        cov_variable: ArrayLike = DEFAULT_COV["cov_variable"],
    ) -> None:
        given = {
            "permanent_load": permanent_load,
            "variable_load": variable_load,
            "resistance": resistance,
            "wear_percent": wear_percent,
            "cov_resistance": cov_resistance,
            "cov_permanent": cov_permanent,
            "cov_variable": cov_variable,
        }
        arrays = {name: checked(name, values) for name, values in given.items()}
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError as error:
            lengths = ", ".join(f"{name} has {len(array)}" for name, array in arrays.items())
            raise InputError(f"the inputs differ in length: {lengths}") from error
        for name, array in arrays.items():
            object.__setattr__(self, name, np.broadcast_to(array, shape))

        # An unloaded element would come out as perfectly safe, and is always a slip.
        unloaded = np.flatnonzero(self.permanent_load + self.variable_load == 0)
        if unloaded.size:
            raise InputError(f"permanent_load and variable_load are both 0 at index {unloaded[0]}")

    def __len__(self) -> int:
        return len(self.resistance)

    @property
    def worn_resistance(self) -> Floats:
        return self.resistance * (1 - self.wear_percent / 100)
