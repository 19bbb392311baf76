"""Where the failures lie, found along a ray for each mode, and by Markov chains among them.

With many variables that can be far from the design point. Past a pole or a jump there is none.
"""

from typing import NamedTuple

import numpy as np

from reliability._methods.design_points import Search
from reliability._methods.estimate import Event
from reliability._quantities import Flags, Floats

STEPS = 180
STRAY_CHAINS = 48
MAX_STRAY_CENTRES = 8
CHAINS_PER_POINT = 24
MAX_POINTS = 4
MODE_SAMPLES = 4000
RADII = np.geomspace(2, 12, 20)


class Regions(NamedTuple):
    centres: list[Floats]
    groups: list[Floats]  # samples, which also show how wide a region is


def event_regions(event: Event, search: Search, *, farthest: float) -> Regions:
    centres, groups = _from_chains(event, search)
    of_modes = _mode_centres(event)
    if search.borders(event):
        of_modes = search.unexplained(of_modes)
    return Regions(
        [centre for centre in (*centres, *of_modes.T) if np.linalg.norm(centre) < farthest],
        [group for group in groups if np.linalg.norm(group.mean(axis=1)) < farthest],
    )


def _mode_centres(event: Event) -> Floats:
    """Where each mode fails, on the ray through the mean of the samples that come closest."""
    space = event.space
    count = len(event.margin_and_modes(np.zeros((space.size, 1)))[1])
    if not count or space.left < 10 * (MODE_SAMPLES + len(RADII) * count):
        return np.empty((space.size, 0))
    u = space.normal(MODE_SAMPLES)
    modes = event.margin_and_modes(u)[1]
    is_low = modes < np.quantile(modes, 0.05, axis=1, keepdims=True, method="lower")
    rays = u @ is_low.T * space.mode_variables(1 if event.is_failure else -1)
    rays = np.nan_to_num(rays / np.linalg.norm(rays, axis=0))  # a level mode has no ray
    fails = np.array([event.margin_and_modes(radius * rays)[1].diagonal() <= 0 for radius in RADII])
    return np.asarray(rays * RADII[fails.argmax(axis=0)])[:, fails.any(axis=0)]


def _from_chains(event: Event, search: Search) -> Regions:
    room = event.space.left // (15 * STEPS)
    if search.borders(event):
        strays = search.unexplained(search.probes)
        points = [p.u + 1e-4 * (1 + p.distance) * p.outward for p in search.points[:MAX_POINTS]]
    else:  # the origin is in the event, and the design points say nothing of its other parts
        strays, points = search.inner_probes, [np.zeros(event.space.size)]
        strays = event.space.rng.permutation(strays, axis=1)
    starts = [strays[:, : min(STRAY_CHAINS, room // 2)]]
    starts += [
        u[:, None].repeat(CHAINS_PER_POINT, axis=1) for u in points[: room // 2 // CHAINS_PER_POINT]
    ]
    if not any(group.size for group in starts):
        return Regions([], [])
    ends = np.cumsum([group.shape[1] for group in starts])[:-1]
    strayed, *from_points = np.split(_wandered(event, np.hstack(starts)), ends, axis=1)
    if search.borders(event):
        strayed = strayed[:, search.is_unexplained(strayed.mean(axis=2))]
    found = [*from_points, *(strayed[:, mine] for mine in _clusters(strayed.mean(axis=2)))]
    centres = [group.mean(axis=(1, 2)) for group in found]
    # Probes on an axis are free of the chains' noise.
    centres += list(strays.T[np.count_nonzero(strays, axis=0) == 1][:MAX_STRAY_CENTRES])
    groups = [group.reshape(len(group), -1) for group in (*found, strayed) if group.size]
    return Regions(centres, groups)


def _wandered(event: Event, u: Floats) -> Floats:
    """The chains' later states, along a third axis. They never leave the event."""
    space, sigmas, states = event.space, np.full((2, u.shape[1]), 0.3), []
    for step in range(STEPS):
        sigma, fresh = sigmas[step % 2], space.normal(u.shape[1])
        if step % 2:  # drawing a few variables anew gets out of a corner, where small steps stall
            trial = np.where(space.rng.random(u.shape) < sigma**2, fresh, u)
        else:
            trial = np.sqrt(1 - sigma**2) * u + sigma * fresh
        moves = event.margin(trial) <= 0
        u = np.where(moves, trial, u)
        sigma[:] = np.minimum(sigma * np.where(moves, 1.15, 0.93), 0.8)
        if step >= STEPS // 2 and step % 4 == 0:
            states.append(u)
    return np.stack(states, axis=2)


def _clusters(u: Floats) -> list[Flags]:
    """Each next cluster forms about the point farthest from those already taken."""
    if not u.size:
        return []
    distances = [np.linalg.norm(u - u[:, :1], axis=0)]
    while len(distances) < MAX_STRAY_CENTRES and (gaps := np.min(distances, axis=0)).max() > 1.5:
        distances.append(np.linalg.norm(u - u[:, [gaps.argmax()]], axis=0))
    nearest = np.argmin(distances, axis=0)
    return [nearest == index for index in range(len(distances))]
