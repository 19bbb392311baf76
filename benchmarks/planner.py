"""The repair planner on 200 element types: all three plans, from the survey's rows.

Run `.venv/bin/python -m benchmarks.planner`.
"""

import os
import statistics
import time
from collections.abc import Callable

import django
import numpy as np
from numpy.typing import NDArray

import reliability

TYPES, SEEDS = 200, 20
Floats = NDArray[np.float64]
Costing = Callable[[np.random.Generator, Floats], Floats]

COSTS: dict[str, Costing] = {
    "unrelated to the gain": lambda rng, gain: rng.lognormal(10, 1, TYPES),
    "within half of the gain": lambda rng, gain: 1e5 * gain * rng.uniform(0.5, 1.5, TYPES),
    # The hard case for any knapsack solver: every repair is about as good a bargain.
    "a fixed sum plus the gain": lambda rng, gain: 1e4 + 1e5 * gain,
}


def seconds_for(seed: int, costing: Costing) -> tuple[float, bool]:
    from assessment.policy import DEFAULT_RULES
    from assessment.studies.kinds.repair_plan.planning import Planner

    rng = np.random.default_rng(seed)
    columns = {
        "permanent_load": np.full(TYPES, 6.0),
        "variable_load": np.full(TYPES, 3.0),
        "resistance": rng.uniform(11, 15, TYPES),
        "wear_percent": rng.uniform(0, 35, TYPES),
    }
    beta = reliability.back_calculate(reliability.Elements(**columns)).beta
    weight = rng.uniform(0.01, 1, TYPES)
    cost = costing(rng, weight * np.log(3.8 / np.minimum(beta, 3.79))).round()
    columns |= {"beta": beta, "weight": weight}
    rows = [
        {"name": f"Type {at}", **reliability.DEFAULT_COV}
        | {name: float(column[at]) for name, column in columns.items()}
        for at in range(TYPES)
    ]
    costs = [{"name": row["name"], "cost": float(c)} for row, c in zip(rows, cost, strict=True)]
    basis = {"elements": rows, "rules": DEFAULT_RULES, "consequence_class": "CC2"}

    start = time.perf_counter()
    plans = Planner({"beta": 3.8, "costs": costs}, basis).plans(0.6 * cost[beta < 3.8].sum())
    return time.perf_counter() - start, all(plan["is_best"] for plan in plans.values())


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    django.setup()
    for name, costing in COSTS.items():
        times, proofs = zip(*(seconds_for(seed, costing) for seed in range(SEEDS)), strict=True)
        print(
            f"Costs {name}: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s, "
            f"{sum(proofs)} of {SEEDS} proved best"
        )


if __name__ == "__main__":
    main()
