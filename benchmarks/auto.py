"""The error and the time of `auto`, over several seeds, on problems whose Pf is known.

Run it as `.venv/bin/python -m benchmarks.auto [SEEDS] [PROBLEM ...]`. It exits with 1 if any run
is over 10 % off or takes over 5 s.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import argparse
import math
import sys
import time
from typing import NamedTuple

import reliability
from tests.reliability.hard_problems import HARD_PROBLEMS
from tests.reliability.public_problems import PUBLIC_PROBLEMS

WORST_ERROR, WORST_SECONDS = 0.1, 5


class Run(NamedTuple):
    error: float
    seconds: float
    is_converged: bool
    is_in_interval: bool


def run(problem: reliability.Problem, pf: float, seed: int) -> Run:
    start = time.perf_counter()
    result = reliability.solve(problem, seed=seed)
    seconds = time.perf_counter() - start
    low, high = result.interval or (math.nan, math.nan)
    error = math.inf if result.pf is None else abs(result.pf / pf - 1)
    return Run(error, seconds, result.status == "converged", low <= pf <= high)


def report(name: str, runs: list[Run]) -> bool:
    error, seconds = max(item.error for item in runs), max(item.seconds for item in runs)
    met = error <= WORST_ERROR and seconds <= WORST_SECONDS
    print(
        f"{name:40} worst {error:5.1%} off, {seconds:4.2f} s; of {len(runs)} runs, "
        f"{sum(item.is_converged for item in runs)} converged and "
        f"{sum(item.is_in_interval for item in runs)} hold Pf in their interval"
        + ("" if met else ". MISSED")
    )
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="?", default=10)
    parser.add_argument("problems", nargs="*")
    options = parser.parse_args()
    groups = {
        "All public problems": {name: known[:2] for name, known in PUBLIC_PROBLEMS.items()},
        "All hard problems": {name: build() for name, build in HARD_PROBLEMS.items()},
    }
    all_met = True
    for title, problems in groups.items():
        all_runs = []
        for name, (problem, pf) in problems.items():
            if name in (options.problems or problems):
                runs = [run(problem, pf, seed) for seed in range(options.seeds)]
                report(name, runs)
                all_runs += runs
        if all_runs:
            all_met &= report(title, all_runs)
    sys.exit(not all_met)


if __name__ == "__main__":
    main()
