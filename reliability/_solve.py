"""One entry to every method."""

import reprlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from reliability._budget import Budget, BudgetSpentError
from reliability._formula.program import Program
from reliability._formula.ranges import proven_outcome
from reliability._function import NotForArraysError
from reliability._methods import curvature, moments
from reliability._methods.auto import auto
from reliability._methods.estimate import Event
from reliability._methods.form import form
from reliability._methods.importance import importance_sampling
from reliability._methods.integration import integration
from reliability._methods.monte_carlo import Count, latin_hypercube, monte_carlo
from reliability._methods.subset import Subset
from reliability._problem import Problem
from reliability._quantities import InputError, Range, number, whole_number
from reliability._result import Result, Status, not_converged
from reliability._space import Space


class _Method(NamedTuple):
    run: Callable[[Space, float], Result]
    samples: bool = False
    # The default budget, in seconds of counted work.
    seconds: float = 10


def _subset(space: Space, target_cov: float) -> Result:
    pilot = Count(space).sample(0, min(1000, max(space.left // 20, 1)))
    estimate = Subset(Event.rarer(space, pilot)).sample(target_cov)
    return (estimate if estimate.probability else pilot).result(target_cov)


_METHODS = {
    "auto": _Method(auto, samples=True, seconds=2),
    "form": _Method(lambda space, _: form(space)),
    "sorm": _Method(lambda space, _: form(space, curvature.breitung)),
    "sorm-hohenbichler": _Method(lambda space, _: form(space, curvature.hohenbichler)),
    "sorm-tvedt": _Method(lambda space, _: form(space, curvature.tvedt)),
    "monte-carlo": _Method(lambda space, cov: monte_carlo(space, cov).result(cov), samples=True),
    "latin-hypercube": _Method(
        lambda space, cov: latin_hypercube(space, cov).result(cov), samples=True, seconds=5
    ),
    "importance-sampling": _Method(importance_sampling, samples=True, seconds=5),
    "subset": _Method(_subset, samples=True, seconds=5),
    "integration": _Method(lambda space, _: integration(space)),
    "mean-value": _Method(lambda space, _: moments.mean_value(space)),
    "rosenblueth": _Method(lambda space, _: moments.rosenblueth(space)),
    "secant": _Method(lambda space, _: moments.secant(space)),
}
METHODS = tuple(_METHODS)


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    seed: int = 0,
    target_cov: float = 0.02,
    max_evaluations: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """The probability that the limit state is 0 or less, by one of `METHODS`.

    Sampling goes on until the relative standard error is `target_cov`, or the budget ends. With no
    `max_evaluations`, the budget is a few seconds' worth of work. The same seed gives the same
    result, unless `time_limit`, in seconds, is what limits the work.
    """
    if not isinstance(problem, Problem):
        raise InputError("problem must be a Problem; Problem.from_dict makes one from JSON")
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {reprlib.repr(method)}")
    chosen = _METHODS[method]
    seed = whole_number("seed", seed, Range(0, 2.0**64))
    target_cov = number("target_cov", target_cov, Range(0, 0.25, includes_low=False))
    if time_limit is not None:
        time_limit = number("time_limit", time_limit, Range(0, 1e9, includes_low=False))
    if max_evaluations is None:
        budget = Budget(work=chosen.seconds * 1e9, seconds=time_limit)
    else:
        most = whole_number("max_evaluations", max_evaluations, Range(1, 1e15))
        budget = Budget(evaluations=most, seconds=time_limit)
    own_seed = seed if chosen.samples else 0
    new_space = partial(Space, problem, budget, own_seed, tabulated=chosen.samples)
    space = new_space()

    # Trial points may leave the domain of g. They come back as NaN, and are dealt with as such.
    with np.errstate(all="ignore"):
        try:
            try:
                result = _run(space, method, target_cov)
            except NotForArraysError:
                space = new_space()
                space.takes_arrays = False
                result = _run(space, method, target_cov)
        except BudgetSpentError:
            result = not_converged("The budget ended before there was a result.")
    is_late = budget.is_set_by_clock and result.status != Status.CONVERGED
    notes = ["The time limit cut the work short."] if is_late or budget.ran_out_of_time else []
    if result.warnings and not isinstance(space.margin, Program) and space.evaluator.first_error:
        notes.append(f"g was taken to have no value where it raised {space.evaluator.first_error}.")
    return replace(
        result,
        method=result.method or method,
        seed=seed if chosen.samples else None,
        evaluations=budget.evaluations,
        warnings=(*problem._warnings, *result.warnings, *notes),
    )


def _run(space: Space, method: str, target_cov: float) -> Result:
    if not space.size:
        value = space.physical_value(np.empty((0, 1)))[0]
        if np.isnan(value):
            return Result(status=Status.UNDEFINED, warnings=("g has no value.",))
        return _certain(bool(value <= 0), f"nothing in it is random, and g is {value:g}")
    if isinstance(space.margin, Program):
        supports = {name: space.problem.variables[name]._support for name in space.names}
        if (fails := proven_outcome(space.margin, supports)) is not None:
            proof = _certain(fails, "this holds over the whole range of its variables")
            if method not in ("monte-carlo", "latin-hypercube"):
                return proof
            # These two promise a plain count, whatever else is known.
            counted = _METHODS[method].run(space, target_cov)
            return replace(counted, warnings=(*counted.warnings, *proof.warnings))
    return _METHODS[method].run(space, target_cov)


def _certain(fails: bool, reason: str) -> Result:
    return Result(
        status=Status.ALWAYS_FAILS if fails else Status.CANNOT_FAIL,
        pf=float(fails),
        warnings=(f"The limit state {'always fails' if fails else 'cannot fail'}: {reason}.",),
    )
