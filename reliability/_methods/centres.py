"""Where the failures lie, found by letting Markov chains wander among them.

With many variables that can be far from the design point. Past a pole or a jump there is none.
"""

import numpy as np

from reliability._methods.design_points import Search
from reliability._methods.estimate import Event
from reliability._quantities import Floats

STEPS = 120
STRAY_CHAINS = 48
MAX_STRAY_CENTRES = 8
CHAINS_PER_POINT = 24
MAX_POINTS = 4


def failure_centres(event: Event, search: Search) -> list[Floats]:
    room = event.space.left // (15 * STEPS)
    strays = search.unexplained(search.probes)[:, : min(STRAY_CHAINS, room // 2)]
    points = search.points[: min(MAX_POINTS, room // (2 * CHAINS_PER_POINT))]
    starts = [(point.u + 1e-4 * (1 + point.distance) * point.outward)[:, None] for point in points]
    starts = [strays, *(start.repeat(CHAINS_PER_POINT, axis=1) for start in starts)]
    if not points and not strays.size:
        return []
    ends = np.cumsum([group.shape[1] for group in starts])[:-1]
    strayed, *from_points = np.split(_settled(event, np.hstack(starts)), ends, axis=1)
    return [group.mean(axis=1) for group in (*from_points, *_clusters(search.unexplained(strayed)))]


def _settled(event: Event, u: Floats) -> Floats:
    """The places about which the chains come to wander, without leaving the event."""
    sigma, total = np.full(u.shape[1], 0.3), np.zeros_like(u)
    for step in range(STEPS):
        trial = np.sqrt(1 - sigma**2) * u + sigma * event.space.normal(u.shape[1])
        moves = event.margin(trial) <= 0
        u = np.where(moves, trial, u)
        sigma = np.minimum(sigma * np.where(moves, 1.15, 0.93), 0.8)
        if step >= STEPS // 2:
            total += u
    return total / (STEPS - STEPS // 2)


def _clusters(u: Floats) -> list[Floats]:
    """Each next cluster forms about the point farthest from those already taken."""
    if not u.size:
        return []
    distances = [np.linalg.norm(u - u[:, :1], axis=0)]
    while len(distances) < MAX_STRAY_CENTRES and (gaps := np.min(distances, axis=0)).max() > 1.5:
        distances.append(np.linalg.norm(u - u[:, [gaps.argmax()]], axis=0))
    nearest = np.argmin(distances, axis=0)
    return [u[:, nearest == index] for index in range(len(distances))]
