"""Systems of components whose safety margins are normal, with one correlation ρ between all.

Each margin is βᵢ − √ρ·z − √(1 − ρ)·eᵢ. Given the shared factor z the components are independent,
so any nesting multiplies out, and one integral over z is exact (Druķis 2022, sections 2.4 and 5.2).
"""

import math
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from reliability._quantities import Floats, InputError, Range, number
from reliability._result import Status

DEFAULT_SWEEP = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0)
MAX_COMPONENTS = 1000
MAX_DEPTH = 50
FARTHEST = 38.5  # Φ(−z) is 0 to a float from here on
NODES_PER_BLOCK = 2000
NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)


@dataclass(frozen=True, init=False)
class _System:
    parts: tuple["float | _System", ...]

    def __init__(self, *parts: "float | _System") -> None:
        if not parts:
            raise InputError("a system needs at least one part")
        kept = tuple(part if isinstance(part, _System) else _beta(part) for part in parts)
        object.__setattr__(self, "parts", kept)
        if len(self._betas) > MAX_COMPONENTS or self._depth > MAX_DEPTH:
            raise InputError(f"a system may have {MAX_COMPONENTS} components, {MAX_DEPTH} deep")

    @property
    def _betas(self) -> list[float]:
        return [b for p in self.parts for b in (p._betas if isinstance(p, _System) else [p])]

    @property
    def _depth(self) -> int:
        return 1 + max((p._depth for p in self.parts if isinstance(p, _System)), default=0)


def _beta(part: object) -> float:
    if isinstance(part, float) and math.isinf(part):
        return float(part)
    try:
        return number("β", part)
    except InputError as error:
        raise InputError(f"a part must be a β or a system, but is {reprlib.repr(part)}") from error


class Series(_System):
    """It fails if any part does. A part is a component's β, or a system."""


class Parallel(_System):
    """It fails only if every part does. A part is a component's β, or a system."""


@dataclass(frozen=True, kw_only=True)
class SystemResult:
    """`pf` and `beta` are exact for `rho`. `beta` is None where Pf is 0 or 1 to a float.

    `simple` bounds Pf for any ρ from 0 to 1. `ditlevsen` bounds it for this one, from pairs of
    parts, and is None for a parallel system.
    """

    status: Status
    rho: float
    pf: float
    beta: float | None
    simple: tuple[float, float]
    ditlevsen: tuple[float, float] | None


def solve_system(system: Series | Parallel, *, rho: float) -> SystemResult:
    return sweep_system(system, [rho])[0]


def sweep_system(
    system: Series | Parallel, rhos: Iterable[float] = DEFAULT_SWEEP
) -> tuple[SystemResult, ...]:
    """The result at each correlation, for when the true one is unknown."""
    if not isinstance(system, Series | Parallel):
        raise InputError("system must be a Series or a Parallel")
    if not isinstance(rhos, Iterable):
        raise InputError("rhos must be a list of correlations; solve_system takes a single one")
    with np.errstate(divide="ignore"):
        simple = _simple_bounds(system)
        return tuple(_solve(system, number("rho", rho, Range(0, 1)), simple) for rho in rhos)


def _simple_bounds(part: float | _System) -> tuple[float, float]:
    """Series: max pᵢ ≤ P ≤ 1 − Π(1 − pᵢ). Parallel: Π pᵢ ≤ P ≤ min pᵢ."""
    if not isinstance(part, _System):
        return (math.exp(log_ndtr(-part)),) * 2
    lows, highs = np.transpose([_simple_bounds(item) for item in part.parts])
    if isinstance(part, Parallel):
        return float(lows.prod()), float(highs.min())
    return float(lows.max()), float(max(highs.max(), -np.expm1(np.log1p(-highs).sum())))


def _solve(system: _System, rho: float, simple: tuple[float, float]) -> SystemResult:
    least = min(simple[0], 1 - simple[1])
    z, weights = _quadrature(np.array(system._betas), rho, least)
    every = not_every = 0.0
    joint = np.zeros((len(system.parts) + 1,) * 2)
    for start in range(0, len(z), NODES_PER_BLOCK):
        block = slice(start, start + NODES_PER_BLOCK)
        logs = _part_logs(system, z[block], rho)
        every += float(np.exp(logs.sum(axis=0)) @ weights[block])
        not_every -= float(np.expm1(logs.sum(axis=0)) @ weights[block])
        if isinstance(system, Series):
            failures = np.vstack([np.ones(logs.shape[1]), -np.expm1(logs)])
            joint += failures * weights[block] @ failures.T
    fails, holds = (not_every, every) if isinstance(system, Series) else (every, not_every)
    # Rounding must not carry a value outside its own bounds.
    pf = float(np.clip(fails if fails < holds else 1 - holds, *simple))
    ditlevsen = None
    if isinstance(system, Series):
        low, high = _ditlevsen(joint[0, 1:], joint[1:, 1:])
        ditlevsen = (min(max(low, simple[0]), pf), max(min(high, 1.0), pf))
    beta = ndtri_exp(np.log(holds)) if holds < fails else -ndtri_exp(np.log(pf))
    certain = _fails_if(system, others_fail=False) or not _fails_if(system, others_fail=True)
    return SystemResult(
        status=(Status.ALWAYS_FAILS if pf else Status.CANNOT_FAIL) if certain else Status.CONVERGED,
        rho=rho,
        pf=pf,
        beta=float(beta) + 0.0 if math.isfinite(beta) else None,
        simple=simple,
        ditlevsen=ditlevsen,
    )


def _fails_if(part: float | _System, *, others_fail: bool) -> bool:
    """With every component that is not certain taken one way."""
    if not isinstance(part, _System):
        return part < 0 if math.isinf(part) else others_fail
    combine = any if isinstance(part, Series) else all
    return combine(_fails_if(item, others_fail=others_fail) for item in part.parts)


def _part_logs(system: _System, z: Floats, rho: float) -> Floats:
    """Given z, the log of the chance that each part holds (series) or fails (parallel)."""
    sign = 1 if isinstance(system, Series) else -1
    betas = np.array([part for part in system.parts if not isinstance(part, _System)])
    margins = sign * (betas[:, None] - math.sqrt(rho) * z)
    rows = [log_ndtr(margins / math.sqrt(1 - rho)) if rho < 1 else np.log(1.0 * (margins > 0))]
    for part in system.parts:
        if isinstance(part, _System):
            own = _part_logs(part, z, rho).sum(axis=0, keepdims=True)
            other = np.where(own < -1, np.log1p(-np.exp(own)), np.log(-np.expm1(own)))
            rows.append(own if isinstance(part, Series) == isinstance(system, Series) else other)
    return np.vstack(rows)


def _ditlevsen(singles: Floats, pairs: Floats) -> tuple[float, float]:
    """With parts by falling pᵢ, and pᵢⱼ the chance that both fail:

    Σ max(pᵢ − Σ_{j<i} pᵢⱼ, 0) ≤ P ≤ Σ (pᵢ − max_{j<i} pᵢⱼ)
    """
    order = np.argsort(-singles, kind="stable")
    singles, pairs = singles[order], np.tril(pairs[order][:, order], -1)
    low = np.maximum(singles - pairs.sum(axis=1), 0).sum()
    return float(low), float((singles - pairs.max(axis=1)).sum())


def _quadrature(betas: Floats, rho: float, least: float) -> tuple[Floats, Floats]:
    """Gauss–Legendre panels over z, narrowed where a component goes from holding to failing.

    They reach far enough to give the probability `least` twelve digits.
    """
    if rho == 0:
        return np.zeros(1), np.ones(1)
    reach = min(FARTHEST, math.sqrt(56 - 2 * np.log(least)))
    panel = min(1.0, 10 / reach)
    edges = np.linspace(-reach, reach, math.ceil(2 * reach / panel) + 1)
    turns, width = betas / math.sqrt(rho), math.sqrt((1 - rho) / rho)
    turns = turns[np.abs(turns) < reach + 9 * width]
    if width < panel:
        steps = np.arange(-9, 10)
        turns = (np.round(turns / width)[:, None] + steps) * width if width else turns
        edges = np.union1d(edges, np.clip(turns, -reach, reach))
    halves = np.diff(edges)[:, None] / 2
    z = edges[:-1, None] + halves * (1 + NODES)
    return z.ravel(), (halves * WEIGHTS * np.exp(-z * z / 2)).ravel() / math.sqrt(2 * math.pi)
