"""What an element needs to reach a β, and which element types to repair.

ln Λ is a weighted mean of ln β, so it is linear in the yes-or-no choices, and a mixed-integer
solver finds the very best of them.
"""

import math
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp

from reliability._back_calculation import partial_factors
from reliability._elements import Elements
from reliability._global_index import global_index
from reliability._quantities import LARGEST, Flags, Floats, InputError, Range, checked, number

__all__ = ["Plan", "Repairs", "resistance_needed", "variable_load_allowed"]

_SCALE = 1e6  # the solver's tolerances are absolute
_SECONDS = 3
_INFEASIBLE = 2


def resistance_needed(elements: Elements, beta: ArrayLike) -> Floats:
    """The resistance, after any wear, that gives β: (γ_G·G + γ_Q·Q)·γ_R."""
    permanent, variable, resistance = _factors(elements, beta)
    return (permanent * elements.permanent_load + variable * elements.variable_load) * resistance


def variable_load_allowed(elements: Elements, beta: ArrayLike) -> Floats:
    """The Q that gives β with the worn resistance. NaN where G alone is too much."""
    permanent, variable, resistance = _factors(elements, beta)
    spare = elements.worn_resistance / resistance - permanent * elements.permanent_load
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((spare >= 0) & (elements.worn_resistance > 0), spare / variable, np.nan)


def _factors(elements: Elements, beta: ArrayLike) -> tuple[Floats, Floats, Floats]:
    betas = checked("beta", beta)
    if len(betas) not in (1, len(elements)):
        raise InputError(f"beta has {len(betas)} values, but there are {len(elements)} elements")
    covs = (elements.cov_permanent, elements.cov_variable, elements.cov_resistance)
    return partial_factors(betas, *covs)


@dataclass(frozen=True)
class Plan:
    """`is_best` is false if time ran out: the plan does what it says, but may not be the best."""

    repaired: tuple[int, ...]  # the types' positions
    cost: float
    index: float  # Λ afterwards
    is_best: bool


class Repairs:
    """Each type can be brought to its `repaired_beta` at its `cost`, which is inf if it cannot.

    A method gives None if there is no such plan, and raises `TimeoutError` if it cannot tell.
    """

    def __init__(
        self,
        *,
        beta: ArrayLike,
        repaired_beta: ArrayLike,
        weight: ArrayLike,
        cost: ArrayLike,
        target: float,
    ) -> None:
        global_index(beta, weight, target=target)  # for its checks
        self._beta, self._weight = checked("beta", beta), checked("weight", weight)
        self._target = target
        try:
            repaired, costs = (
                np.broadcast_to(values, self._beta.shape)
                for values in (checked("beta", repaired_beta), np.asarray(cost, dtype=float))
            )
        except (TypeError, ValueError) as error:
            raise InputError(
                f"repaired_beta and cost need a number for each type: {error}"
            ) from error
        if not np.all(Range(0, LARGEST).holds(costs) | (costs == np.inf)):
            raise InputError(f"cost must be {Range(0, LARGEST)}, or inf")
        if np.any(repaired <= 0):
            raise InputError("repaired_beta must be over 0")

        self._is_possible = np.isfinite(costs) & (repaired > self._beta)
        self._repaired = np.where(self._is_possible, repaired, self._beta)
        self._cost = np.where(self._is_possible, costs, 0)
        # One of these makes Λ zero. Its logarithm is a stand-in, which only ever ranks such types.
        self._is_void = (self._beta <= 0) & (self._weight > 0)
        before, after = (
            np.log(np.minimum(np.where(values > 0, values, 1e-3), target)) * self._weight
            for values in (self._beta, self._repaired)
        )
        self._log_index = math.fsum(before) / math.fsum(self._weight)
        self._gain = (after - before) / math.fsum(self._weight)

    def cheapest(self, *, least_beta: float, least_index: float) -> Plan | None:
        """The cheapest plan after which no β is under `least_beta`, nor Λ under `least_index`."""
        needed = self._needed(least_beta, least_index)
        return self._solve(self._cost, needed, least_beta=least_beta, least_index=least_index)

    def best_within(
        self,
        budget: float,
        *,
        least_beta: float = -5,
        least_index: float = 0,
        urgent_below: float = -5,
    ) -> Plan | None:
        """The plan with the highest Λ that meets the same limits, and costs no more than this.

        Λ can hide a dangerous type, so as many as can be are first lifted from `urgent_below`.
        """
        budget = number("budget", budget, Range(0, LARGEST)) * (1 + 1e-12)
        needed = self._needed(least_beta, least_index)
        level = number("urgent_below", urgent_below)
        urgent = (self._beta < level) & (self._repaired >= level) & ~needed
        spare = budget - self._cost[needed].sum()
        count = int(np.sum(np.cumsum(np.sort(self._cost[urgent])) <= spare))
        # Λ stays 0 until all of the void types are repaired, so that is tried first.
        forced = [needed | self._is_void] * bool(np.any(self._is_void & ~needed)) + [needed]
        limits = {"least_beta": least_beta, "least_index": least_index, "budget": budget}
        for must in forced:
            for lifted in range(count, -1 if least_index else count - 1, -1):
                if plan := self._solve(-self._gain, must, **limits, urgent=(urgent, lifted)):
                    return plan
        return None

    def _needed(self, least_beta: float, least_index: float) -> Flags:
        is_weak = self._beta < number("least_beta", least_beta)
        return is_weak | (self._is_void & (number("least_index", least_index, Range(0, 12)) > 0))

    def _solve(
        self,
        objective: Floats,
        needed: Flags,
        *,
        least_beta: float,
        least_index: float,
        budget: float = math.inf,
        urgent: tuple[Flags, int] | None = None,
    ) -> Plan | None:
        if np.any(needed & ~self._is_possible) or self._repaired.min() < least_beta:
            return None
        is_useful = self._is_possible & ((self._gain > 0) | needed)
        constraints = []
        if least_index:
            rise = math.log(least_index) - self._log_index - 1e-12
            constraints.append(LinearConstraint(self._gain * _SCALE, lb=rise * _SCALE))
        if budget < self._cost.sum():
            unit = _SCALE / self._cost.max()
            constraints.append(LinearConstraint(self._cost * unit, ub=budget * unit))
        if urgent and urgent[1]:
            is_useful |= urgent[0]
            constraints.append(LinearConstraint(urgent[0], lb=urgent[1]))

        deadline = time.monotonic() + _SECONDS
        while (seconds := deadline - time.monotonic()) > 0:
            found = milp(
                objective * _SCALE / (np.abs(objective).max() or 1),
                integrality=1,
                bounds=Bounds(needed, is_useful),
                constraints=constraints,
                options={"mip_rel_gap": 0, "time_limit": seconds},
            )
            if found.status == _INFEASIBLE:
                return None
            if found.x is None:
                break
            chosen = found.x > 0.5
            plan = self._plan(chosen, is_best=bool(found.success))
            if plan.index >= least_index and plan.cost <= budget:
                return plan
            # It met a limit only within the solver's tolerance, so this one choice is ruled out.
            constraints.append(LinearConstraint(np.where(chosen, 1, -1), ub=chosen.sum() - 1))
        raise TimeoutError("the search for a plan did not finish")

    def _plan(self, chosen: Flags, *, is_best: bool) -> Plan:
        betas = np.where(chosen, self._repaired, self._beta)
        return Plan(
            repaired=tuple(np.flatnonzero(chosen).tolist()),
            cost=math.fsum(self._cost[chosen]),
            index=global_index(betas, self._weight, target=self._target).value,
            is_best=is_best,
        )
