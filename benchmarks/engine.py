"""The engine beside OpenTURNS and SciPy, in one run and on one thread, with answers compared.

Run it as `.venv/bin/python -m benchmarks.engine`. It exits with 1 if a target is missed.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", OPENTURNS_NUM_THREADS="1")

import math
import multiprocessing
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import reliability
from benchmarks import peers

ROUNDS = 7
PEER_ELEMENTS = 200
BRENTQ_ELEMENTS = 10_000
SAMPLES = 4_000_000


class Race(NamedTuple):
    work: str
    ours: float  # seconds
    peer: float
    target: float
    answers: str
    agree: bool


def timed(*works: Callable[[], Any]) -> tuple[list[float], list[Any]]:
    """Median seconds and last answers. The works take turns, so a slow spell hits them all."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(ROUNDS):
        answers = []
        for work, times in zip(works, seconds, strict=True):
            start = time.perf_counter()
            answers.append(work())
            times.append(time.perf_counter() - start)
    return [statistics.median(times) for times in seconds], answers


def invented_elements(count: int) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(1)
    permanent, variable = rng.uniform(1, 10, count), rng.uniform(0.5, 10, count)
    return {
        "permanent_load": permanent,
        "variable_load": variable,
        "resistance": (permanent + variable) * rng.uniform(1.4, 2.6, count),
        "wear_percent": rng.uniform(0, 40, count),
        "cov_resistance": rng.choice([0.08, 0.15], count),
        "cov_permanent": np.full(count, 0.1),
        "cov_variable": rng.choice([0.25, 0.6], count),
    }


def rows_of(columns: dict[str, np.ndarray], count: int) -> list[dict[str, float]]:
    return [{name: float(column[i]) for name, column in columns.items()} for i in range(count)]


def element_checks() -> Iterator[Race]:
    columns = invented_elements(10_000)
    variables = [peers.element_variables(row) for row in rows_of(columns, PEER_ELEMENTS)]
    problems = [peers.nearest_point_problem(*item) for item in variables]
    spoilt = {name: column.copy() for name, column in columns.items()}
    spoilt["wear_percent"][-1] = 100
    spoilt["resistance"][-2], spoilt["cov_resistance"][-2] = 1e15, 0.01
    (ours, ours_spoilt, by_class, by_optimiser), (check, spoilt_check, sorm, form) = timed(
        lambda: reliability.check_elements(reliability.Elements(**columns)),
        lambda: reliability.check_elements(reliability.Elements(**spoilt)),
        lambda: [peers.form_and_sorm(*item) for item in variables],
        lambda: [peers.bare_form(problem) for problem in problems],
    )
    own = np.transpose([check.form_beta, check.sorm_beta])[:PEER_ELEMENTS]
    for name, peer, target, difference in (
        ("SORM class", by_class, 500, np.abs(own - sorm).max()),
        ("bare optimiser, FORM only", by_optimiser, 30, np.abs(np.abs(own[:, 0]) - form).max()),
    ):
        yield Race(
            f"FORM + SORM of 10,000 elements, per element; OpenTURNS's {name}",
            *(ours / 10_000, peer / PEER_ELEMENTS, target),
            *(f"β within {difference:.0e}", difference < 1e-3),
        )
    same = np.array_equal(check.sorm_beta[:-2], spoilt_check.sorm_beta[:-2])
    failed = int((~spoilt_check.converged).sum())
    yield Race(
        f"The same with two absurd elements, {failed} of them not converging; the clean batch",
        *(ours_spoilt, ours, 0.5, f"the others are {'the same' if same else 'changed'}", same),
    )


def typed_problem() -> Iterator[Race]:
    moments = ((20, 3), (6.64, 0.664), (2.94, 1.76))

    def problem() -> reliability.Problem:
        families = (reliability.Lognormal, reliability.Normal, reliability.Gumbel)
        variables = zip("RGQ", families, moments, strict=True)
        return reliability.Problem("R - G - Q", {n: family(*m) for n, family, m in variables})

    (ours, peer), (results, answers) = timed(
        lambda: [reliability.solve(problem(), "sorm") for _ in range(20)],
        lambda: [peers.form_and_sorm(*peers.variables_of(*moments)) for _ in range(20)],
    )
    own = (results[0].design_points[0].beta, results[0].beta)
    difference = np.abs(np.subtract(own, answers[0])).max()
    yield Race(
        "One typed R − G − Q, FORM + SORM, set-up included; OpenTURNS",
        *(ours / 20, peer / 20, 2, f"β within {difference:.0e}", difference < 1e-3),
    )

    (ours, peer), (result, pf) = timed(
        lambda: reliability.solve(
            problem(), "monte-carlo", target_cov=1e-9, max_evaluations=SAMPLES
        ),
        lambda: peers.monte_carlo(*peers.variables_of(*moments), samples=SAMPLES),
    )
    errors = abs(result.pf - pf) / (result.pf * result.cov * math.sqrt(2))
    yield Race(
        "Crude Monte Carlo on it, per sample; OpenTURNS",
        *(ours / result.evaluations, peer / SAMPLES, 2),
        *(f"Pf {result.pf:.3e} and {pf:.3e}, {errors:.1f} standard errors apart", errors < 4),
    )


def back_calculation() -> Iterator[Race]:
    columns = invented_elements(1_000_000)
    rows = rows_of(columns, BRENTQ_ELEMENTS)
    (ours, peer), (result, betas) = timed(
        lambda: reliability.back_calculate(reliability.Elements(**columns)),
        lambda: [peers.brentq_beta(**row) for row in rows],
    )
    difference = np.abs(result.beta[:BRENTQ_ELEMENTS] - betas).max()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        megabytes = fresh.submit(peak_memory_of_a_million).result()
    yield Race(
        "Back-calculation of a million elements, per element; a loop over brentq",
        *(ours / 1_000_000, peer / BRENTQ_ELEMENTS, 100),
        f"β within {difference:.0e}; {megabytes:.0f} MB for the whole process, target under 500",
        difference < 1e-8 and megabytes < 500,
    )


def peak_memory_of_a_million() -> float:
    reliability.back_calculate(reliability.Elements(**invented_elements(1_000_000)))
    # Unlike getrusage, this does not take over the parent's peak.
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1.024e-3


def duration(seconds: float) -> str:
    unit, size = next((u, s) for u, s in (("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= s)
    return f"{seconds / (size or 1e-9):.3g} {unit}"


def main() -> None:
    all_met = True
    for races in (back_calculation, element_checks, typed_problem):
        for race in races():
            ratio = race.peer / race.ours
            met = race.agree and ratio >= race.target
            all_met &= met
            print(race.work)
            print(
                f"  {duration(race.ours)} against {duration(race.peer)}: {ratio:.1f}×, "
                f"target {race.target}×. {race.answers}. {'Met' if met else 'MISSED'}."
            )
    sys.exit(not all_met)


if __name__ == "__main__":
    main()
