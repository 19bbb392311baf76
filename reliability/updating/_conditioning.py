"""Bayes's rule for a member, by quadrature over R and G, in logarithms.

Given R and G, both the chance of the evidence and that of failure are known in closed form. Either
may be as sharp as a step. So the panels of the rule end at fractiles of every variable involved,
and none of them changes abruptly within a panel.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, logsumexp

from reliability._quantities import Floats
from reliability._variables.distribution import LOG_ROOT_TWO_PI, Distribution
from reliability.updating._member import Member

# In standard normal space. Wide enough for β = 12 after evidence with a chance of 1e-12.
GRID = np.linspace(-16, 16, 17)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Evidence:
    """The event that `demand`, with G if `with_permanent`, was under `capacity(R)`; or, if
    `held` is false, that it was not. `capacity` must rise with R."""

    demand: Distribution
    with_permanent: bool
    capacity: Callable[[Floats], Floats] = np.asarray
    held: bool = True


class LogChances(NamedTuple):
    """Of failure and of safety: on their own, and together with the evidence."""

    fails: float
    stands: float
    seen_and_fails: float
    seen_and_stands: float
    not_seen: float


class Posterior:
    def __init__(self, member: Member, evidence: Evidence) -> None:
        self.member, self.evidence = member, evidence
        self.edges = self._resistance_edges()
        u, log_weights = _rule(self.edges)
        parts = log_weights + self._given_resistance(u)
        self.chances = LogChances(*map(float, logsumexp(parts, axis=1)))
        self.log_seen = float(np.logaddexp(*self.chances[2:4]))
        self._panels = logsumexp(parts[2:4].reshape(2, -1, len(NODES)), axis=(0, 2))

    def fractile(self, probability: float) -> float:
        """Of the resistance, given the evidence."""
        below = np.concatenate([[0], np.exp(self._panels - self.log_seen).cumsum()])
        panel = int(np.searchsorted(below, probability)) - 1
        start, end = self.edges[panel : panel + 2]

        def excess(edge: float) -> float:
            u, log_weights = _rule(np.array([start, edge]))
            share = np.exp(log_weights + self._given_resistance(u)[2:4] - self.log_seen).sum()
            return float(below[panel] + share - probability)

        u = brentq(excess, start, end, xtol=1e-9) if excess(end) > 0 else end
        return float(_values(self.member.resistance, np.array([u]))[0])

    def _resistance_edges(self) -> Floats:
        member, evidence = self.member, self.evidence
        resistance, permanent = _values(member.resistance), _values(member.permanent_load)
        demand = _values(evidence.demand) + evidence.with_permanent * permanent
        turns = [
            permanent + _values(member.variable_load),
            np.interp(demand, evidence.capacity(resistance), resistance),
        ]
        return np.unique(_edges(member.resistance, np.concatenate(turns)))

    def _given_resistance(self, u: Floats) -> Floats:
        """One row for each of the `LogChances`, and one column for each resistance."""
        member, evidence = self.member, self.evidence
        resistance = _values(member.resistance, u)
        capacity, resistance = evidence.capacity(resistance)[:, None], resistance[:, None]
        if member.permanent_load.std == 0:
            u_permanent = log_weights = np.zeros((1, 1))
        else:
            turns = [resistance - _values(member.variable_load)]
            if evidence.with_permanent:
                turns.append(capacity - np.unique(_values(evidence.demand)))
            u_permanent, log_weights = _rule(_edges(member.permanent_load, np.hstack(turns)))
        permanent = _values(member.permanent_load, u_permanent)

        safe = _normal_of(member.variable_load, resistance - permanent)
        spare = capacity - permanent if evidence.with_permanent else capacity
        seen = _normal_of(evidence.demand, spare) * (1 if evidence.held else -1)
        fails, stands = log_weights + log_ndtr(-safe), log_weights + log_ndtr(safe)
        log_seen, not_seen = log_ndtr(seen), log_weights + log_ndtr(-seen)
        rows = np.array([fails, stands, fails + log_seen, stands + log_seen, not_seen])
        return np.asarray(np.logaddexp.reduce(rows, axis=-1))


def _values(variable: Distribution, u: Floats = GRID) -> Floats:
    return variable._from_normal(u) if variable.std else np.full_like(u, variable.mean)


def _normal_of(variable: Distribution, values: Floats) -> Floats:
    if variable.std == 0:
        return np.where(values >= variable.mean, np.inf, -np.inf)
    return variable._to_normal(np.clip(values, *variable._support))


def _edges(variable: Distribution, turns: Floats) -> Floats:
    """The grid together with the variable's values `turns`, sorted along the last axis."""
    u = np.clip(_normal_of(variable, turns), GRID[0], GRID[-1])
    return np.sort(np.concatenate([np.tile(GRID, (*u.shape[:-1], 1)), u], axis=-1))


def _rule(edges: Floats) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes in each panel, and the logarithms of their standard normal weights."""
    half = np.diff(edges)[..., None] / 2
    u = edges[..., :-1, None] + half * (1 + NODES)
    log_weights = np.log(half * WEIGHTS) - u**2 / 2 - LOG_ROOT_TWO_PI
    shape = (*edges.shape[:-1], -1)
    return u.reshape(shape), log_weights.reshape(shape)
