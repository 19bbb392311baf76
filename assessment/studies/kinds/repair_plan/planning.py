"""From a survey's rows and their costs to what each needs, and to the plans."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from assessment.studies.basis import Basis, Row, element_named, has_loads, worn_resistance
from assessment.studies.effects import elements_of, proposed_rows, rated
from assessment.studies.forms import Values
from reliability.repair import Plan, Repairs, resistance_needed, variable_load_allowed


def need_of(row: Row, beta: float) -> dict[str, Any]:
    """To four digits, rounded to the safe side, so that the figure as printed reaches β."""
    need = {"name": row["name"], "beta": row["beta"], "is_short": row["beta"] < beta}
    if not has_loads(row):
        return need
    element = elements_of([row])
    needed, allowed = resistance_needed(element, beta)[0], variable_load_allowed(element, beta)[0]
    return need | {
        "resistance": worn_resistance(row),
        "resistance_needed": _rounded(needed * (1 + 1e-9), ROUND_CEILING),
        "variable_load": row["variable_load"],
        "variable_load_allowed": None if math.isnan(allowed) else _rounded(allowed, ROUND_FLOOR),
    }


class Planner:
    def __init__(self, inputs: Values, basis: Basis) -> None:
        self.basis, self.rows = basis, basis["elements"]
        self.needs = [need_of(row, inputs["beta"]) for row in self.rows]
        self.repairs = {
            need["name"]: (
                {"resistance": need["resistance_needed"], "wear_percent": 0.0}
                if "resistance" in need
                else {"beta": inputs["beta"]}
            )
            for need in self.needs
            if need["is_short"]
        }
        given = (element_named(row["name"], inputs["costs"]) or {} for row in self.rows)
        self.costs = [math.inf if row.get("cost") is None else row["cost"] for row in given]
        self.repaired_rows = proposed_rows(self.repairs, basis)
        self.limits = basis["rules"]["classes"][basis["consequence_class"]]

    def plans(self, budget: float | None) -> dict[str, dict[str, Any] | None]:
        """By goal. A light that no choice of the costed repairs reaches has none."""
        repairs = Repairs(
            beta=[row["beta"] for row in self.rows],
            repaired_beta=[row["beta"] for row in self.repaired_rows],
            weight=[row["weight"] for row in self.rows],
            cost=self.costs,
            target=self.limits["target"],
        )
        plans = {light: repairs.cheapest(**self.limits_for(light)) for light in ("green", "amber")}
        if budget is not None:
            # The best light that the money buys comes before the highest Λ.
            affordable = (
                light for light, plan in plans.items() if plan and plan.cost <= budget * (1 + 1e-12)
            )
            light = next(affordable, None)
            plans["budget"] = repairs.best_within(
                budget,
                **(self.limits_for(light) if light else {}),
                urgent_below=self.basis["rules"]["element_floor"],
            )
        return {goal: self._described(plan) if plan else None for goal, plan in plans.items()}

    def limits_for(self, light: str) -> dict[str, float]:
        floor, limits = self.basis["rules"]["element_floor"], self.limits
        if light == "amber":
            return {"least_beta": floor, "least_index": limits["unfit"]}
        return {"least_beta": max(floor, limits["unfit"]), "least_index": limits["repair"]}

    def blocking(self, light: str) -> list[str]:
        """The types that must be repaired for this light, and have no cost."""
        least = self.limits_for(light)["least_beta"]
        pairs = zip(self.rows, self.costs, strict=True)
        return [row["name"] for row, cost in pairs if row["beta"] < least and cost == math.inf]

    def _described(self, plan: Plan) -> dict[str, Any]:
        after = [
            (self.repaired_rows if at in plan.repaired else self.rows)[at]
            for at in range(len(self.rows))
        ]
        floor = self.basis["rules"]["element_floor"]
        return {
            "repairs": [
                {"name": after[at]["name"], "cost": self.costs[at]} for at in plan.repaired
            ],
            "cost": plan.cost,
            **rated(after, self.basis),  # by the registry's own rating, not the solver's word
            "still_dangerous": [row["name"] for row in after if row["beta"] < floor],
            "is_best": plan.is_best,
        }


def _rounded(value: float, rounding: str) -> float:
    return float(Context(prec=4, rounding=rounding).create_decimal(float(value)))
