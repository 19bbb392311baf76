import itertools
import math

import numpy as np
import pytest

from reliability import Elements, InputError, back_calculate, global_index
from reliability.repair import Repairs, resistance_needed, variable_load_allowed


def slabs(**changes):
    values = {"permanent_load": [6.64, 1.99, 900], "variable_load": [7.5, 0.7, 0.1]}
    return Elements(**values | {"resistance": [26.58, 3.84, 2000], "wear_percent": 20} | changes)


@pytest.mark.parametrize("beta", [0.5, 1.5, 2.5])
def test_what_is_needed_and_allowed_gives_that_beta_back(beta):
    stronger = slabs(resistance=resistance_needed(slabs(), beta), wear_percent=0)
    lighter = slabs(variable_load=variable_load_allowed(slabs(), beta))
    for changed in (stronger, lighter):
        assert back_calculate(changed).beta == pytest.approx(beta, abs=1e-9)


def test_the_resistance_needed_follows_the_published_factors():
    expected = (1.252 * 6.64 + 1.2258 * 7.5) * 1.2035
    assert resistance_needed(slabs(), 3.6)[0] == pytest.approx(expected, rel=1e-4)


def test_no_load_is_allowed_where_the_permanent_one_is_too_much():
    allowed = variable_load_allowed(slabs(wear_percent=[40, 40, 100]), 3.8)
    assert np.isnan(allowed).tolist() == [False, True, True]


def case(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(1, 8)
    weight = rng.uniform(0, 1, size) * (rng.random(size) > 0.15)
    weight[0] = weight[0] or 1
    return {
        "beta": rng.uniform(-0.6, 4.5, size).round(1),
        "repaired_beta": rng.choice([2.5, 3.3, 3.8, 4.5], size),
        "weight": weight,
        "cost": np.where(rng.random(size) > 0.1, rng.integers(0, 30, size) / 10, np.inf),
        "target": 3.8,
    }


def every_plan(beta, repaired_beta, weight, cost, target):
    for chosen in itertools.product([False, True], repeat=len(beta)):
        after = np.where(chosen, np.maximum(beta, repaired_beta), beta)
        price = round(sum(cost[list(chosen)]), 9)
        if price < math.inf:
            yield price, after, global_index(after, weight, target=target).value


@pytest.mark.parametrize("seeds", [range(40), range(40, 80)])
def test_the_planner_equals_brute_force(seeds):
    found = 0
    for seed in seeds:
        values = case(seed)
        repairs, plans, budget = Repairs(**values), list(every_plan(**values)), seed % 7
        for least_beta, least_index in [(-5, 0), (1.5, 2.5), (2.5, 3.3), (-5, 3)]:
            limits = {"least_beta": least_beta, "least_index": least_index}
            sound = [p for p in plans if p[1].min() >= least_beta and p[2] >= least_index]
            cheapest = repairs.cheapest(**limits)
            assert (cheapest and round(cheapest.cost, 9)) == min(
                (p[0] for p in sound), default=None
            )

            ranks = [(np.sum(p[1] >= 1.5), p[2]) for p in sound if p[0] <= budget]
            best = repairs.best_within(budget, **limits, urgent_below=1.5)
            assert bool(best) == bool(ranks), seed
            if best:
                found += 1
                after = values["beta"].copy()
                after[list(best.repaired)] = values["repaired_beta"][list(best.repaired)]
                assert (np.sum(after >= 1.5), best.index) == pytest.approx(max(ranks)), seed
                assert round(best.cost, 9) <= budget
    assert found > len(seeds)


def test_a_plan_that_misses_by_less_than_the_solvers_tolerance_is_not_taken():
    repairs = Repairs(
        beta=[3, 3],
        repaired_beta=[3.3**2 / 3 * (1 - 1e-13), 3.8],
        weight=[1, 1],
        cost=[1, 2],
        target=3.8,
    )
    assert repairs.cheapest(least_beta=2.5, least_index=3.3).repaired == (1,)


@pytest.mark.parametrize(
    "change", [{"cost": -1}, {"cost": math.nan}, {"cost": [1, 2, 3]}, {"repaired_beta": 0}]
)
def test_bad_input_is_named(change):
    values = {"beta": [2, 3], "repaired_beta": 3.8, "weight": [1, 1], "cost": 1, "target": 3.8}
    with pytest.raises(InputError, match=next(iter(change))):
        Repairs(**values | change)
