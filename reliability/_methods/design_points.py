"""The search for every design point of a limit state."""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from reliability._frozen_map import FrozenMap
from reliability._methods.corner import find_corner
from reliability._methods.descent import Ends, descend
from reliability._methods.estimate import Event
from reliability._quantities import Flags, Floats
from reliability._result import DesignPoint
from reliability._space import Space

MAX_POINTS = 256
MAX_CORNER_TRIES = 8
SAME_POINT = 0.05  # of the distance from the origin
SPREADS = (1.5, 2.0, 3.0, 4.5)
SHIFTS = (-0.7, 0.7, -1.5, 1.5, -3.0, 3.0)


class Point(NamedTuple):
    u: Floats
    distance: float
    outward: Floats  # the unit normal, away from the origin's side
    is_corner: bool


class Search:
    """`points` are the design points so far, nearest first.

    `side` is the sign of g at the origin, or NaN. `probes` are samples from the other side,
    and `inner_probes` from this one.
    """

    def __init__(self, space: Space, *, work: float = 2e9) -> None:
        """`work` is shared out, so that no stage can starve a later one."""
        self.space, self._work, self._until = space, work, 0.0
        self.points: list[Point] = []
        self.probes: Floats = np.empty((space.size, 0))
        self.inner_probes = self.probes
        at_origin = space.value(np.zeros((space.size, 1)))[0]
        self.side = np.nan if np.isnan(at_origin) else 1.0 if at_origin > 0 else -1.0

    def from_origin(self) -> None:
        """It starts a little off, as the origin may be flat or lead to a saddle by symmetry."""
        self.from_starts(self._near_origin(), rounds=200, share=0.3)

    def around_nearest(self) -> None:
        """Look on a sphere just outside the nearest point for parts that it does not explain."""
        directions = np.hstack([self._axes(), self.space.normal(64)])
        radius = self.points[0].distance + 0.5
        probes = directions * radius / np.linalg.norm(directions, axis=0)
        probes = probes[:, self._is_beyond(probes)]
        is_nearer = self._is_beyond(probes * (radius - 0.501) / radius) if probes.size else False
        if (is_nearer | (self._excess(probes) < -radius / 2)).any():
            self.everywhere()

    def everywhere(self) -> None:
        """Start from axes and diagonals, each branch of a min or max, and widened samples."""
        most = int(np.clip(self.space.left // (400 * self.space.gradient_cost), 2, MAX_POINTS))
        count = int(np.clip(self.space.left // 200, 16, 2000))
        axes = np.hstack([self._diagonals(), 3 * self._axes(), 6 * self._axes()])
        probes = np.hstack([axes, *(spread * self.space.normal(count) for spread in SPREADS)])
        is_beyond = self._is_beyond(probes)
        self.probes, self.inner_probes = probes[:, is_beyond], probes[:, ~is_beyond]
        probes = self.probes

        self._along_branches()
        self.from_starts(2 * self.space.normal(min(most, 16)), share=0.1)
        for batch in (32, 128, 128, 128):
            known = len(self.points)
            probes = self.unexplained(probes)
            self.from_starts(probes[:, : min(batch, most)], share=0.15)
            probes = probes[:, min(batch, most) :]
            if len(self.points) in (known, MAX_POINTS):
                break

    def borders(self, event: Event) -> bool:
        """Whether the event lies beyond the points. With many variables it can hold the origin."""
        return event.is_failure == (self.side > 0)

    def unexplained(self, u: Floats) -> Floats:
        return u[:, self.is_unexplained(u)]

    def is_unexplained(self, u: Floats) -> Flags:
        """Whether each point lies well short of every design point's tangent plane."""
        return self._excess(u) < -0.5

    def from_starts(self, starts: Floats, *, share: float, rounds: int = 60) -> None:
        if not starts.size or np.isnan(self.side):
            return
        self._until = self.space.budget.work + share * self._work
        ends = descend(self.space, starts, rounds=rounds, until=self._until)
        self._add(ends.u[:, ends.converged], -self.side * ends.normal[:, ends.converged], False)
        self._add_corners(self.space, ends)

    def count_within(self, factor: float = 100) -> int:
        """Of the points whose probability by FORM is within this factor of the nearest one's."""
        least = log_ndtr(-self.points[0].distance) - np.log(factor)
        return sum(bool(log_ndtr(-point.distance) > least) for point in self.points)

    def described(self) -> tuple[DesignPoint, ...]:
        if not self.points:
            return ()
        names = self.space.names
        x = self.space.physical(np.transpose([point.u for point in self.points]))
        alpha = self.space.sensitivities(np.transpose([point.outward for point in self.points]))
        return tuple(
            DesignPoint(
                beta=self.side * point.distance + 0.0,
                values=FrozenMap(zip(names, values, strict=True)),
                alpha=FrozenMap(zip(names, shares, strict=True)),
            )
            for point, values, shares in zip(
                self.points, x.T.tolist(), (-self.side * alpha.T + 0.0).tolist(), strict=True
            )
        )

    def _near_origin(self) -> Floats:
        return 0.01 * np.sin(np.arange(1.0, self.space.size + 1) ** 2)[:, None]

    def _axes(self) -> Floats:
        return np.hstack([np.eye(self.space.size), -np.eye(self.space.size)])

    def _diagonals(self) -> Floats:
        """Like variables all low or all high, as random samples of many never are."""
        kinds = np.array([type(variable).__name__ for variable in self.space.variables])
        groups = {tuple(kinds == kind) for kind in kinds} | {(True,) * len(kinds)}
        lines = [shift * np.array(g) for g in sorted(groups) if sum(g) > 2 for shift in SHIFTS]
        return np.reshape(lines, (-1, len(kinds))).T * (1 + self._near_origin())

    def _is_beyond(self, u: Floats) -> Flags:
        value = self.space.value(u)
        return value <= 0 if self.side > 0 else value > 0

    def _excess(self, u: Floats) -> Floats:
        """How far each point lies beyond the tangent plane that it passes most."""
        normals = np.reshape([point.outward for point in self.points], (-1, self.space.size))
        distances = np.array([point.distance for point in self.points])
        return np.asarray((normals @ u - distances[:, None]).max(axis=0, initial=-np.inf))

    def _along_branches(self) -> None:
        """One mode can hide another everywhere but at that other's own failures."""
        self._until = self.space.budget.work + 0.2 * self._work
        found = []
        for branch in self.space.branches():
            if self.space.budget.work > self._until or self.space.left < 2000:
                break
            ends = descend(branch, self._near_origin(), rounds=30, until=self._until)
            found += list(ends.u.T[ends.converged])
            self._add_corners(branch, ends)
        self.from_starts(np.reshape(found, (-1, self.space.size)).T, share=0.1)

    def _add_corners(self, space: Space, ends: Ends) -> None:
        """Go on from the nearest of the starts that came to a stop."""
        stopped = ends.u[:, ~ends.converged & np.isfinite(ends.gap)]
        tried: list[Floats] = []
        for start in stopped.T[np.argsort(np.linalg.norm(stopped, axis=0))]:
            if len(tried) == MAX_CORNER_TRIES or (tried and space.left < 400 * space.gradient_cost):
                break
            if not _is_among(start, [*tried, *(point.u for point in self.points)], within=0.2):
                tried.append(start)
                corner = find_corner(space, start, self.side, until=self._until)
                if corner is not None:
                    self._add(corner[:, None], corner[:, None] / np.linalg.norm(corner), True)

    def _add(self, u: Floats, outward: Floats, is_corner: bool) -> None:
        """Keep the points at which the surface faces the origin and g does change its sign."""
        if not u.size:
            return
        distances = np.linalg.norm(u, axis=0)
        nudge = 1e-4 * (1 + distances) * outward
        inside, outside = self._is_beyond(np.hstack([u - nudge, u + nudge])).reshape(2, -1)
        faces_origin = (outward * u).sum(axis=0) > -1e-5
        new = [
            Point(u[:, index], float(distances[index]), outward[:, index], is_corner)
            for index in np.flatnonzero(faces_origin & outside & ~inside)
        ]
        kept: list[Point] = []
        # The margin lets a known point keep its place against its own twin.
        ranked = [(p.distance - 1e-5, p) for p in self.points] + [(p.distance, p) for p in new]
        taken = np.empty((len(ranked), self.space.size))
        for _rank, point in sorted(ranked, key=lambda pair: pair[0]):
            if not _is_among(point.u, taken[: len(kept)], within=SAME_POINT):
                taken[len(kept)] = point.u
                kept.append(point)
        self.points = kept[:MAX_POINTS]


def _is_among(u: Floats, others: list[Floats] | Floats, *, within: float) -> bool:
    if not len(others):
        return False
    nearest = np.linalg.norm(np.subtract(others, u), axis=1).min()
    return bool(nearest < within * max(1.0, float(np.linalg.norm(u))))
