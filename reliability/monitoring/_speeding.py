"""Finding where readings began to rise faster."""

import math
from typing import NamedTuple

import numpy as np

from reliability._quantities import Floats
from reliability.monitoring._trend import ROUNDING_NOISE, error_bound

FALSE_ALARMS = 0.05  # at most, in steady readings with independent errors
TOO_FEW_TO_TEST = 5


class Bend(NamedTuple):
    start: int  # the index of the reading at which the line turns
    scatter: float | None  # about the bent line
    degrees_of_freedom: int


def last_bend(times: Floats, values: Floats, resolution: float) -> Bend | None:
    """Look again after each bend, so that a curve is followed to its steepest part."""
    resolution = max(resolution, ROUNDING_NOISE * float(np.abs(values).max()))
    found, start = None, 0
    while times.size - start > 2:
        t, y = times[start:], values[start:]
        bend = _significant_bend(t, y, resolution) if t.size > 3 else None
        if not bend and t.size <= TOO_FEW_TO_TEST and _keeps_turning(t, y, resolution):
            bend = found or Bend(0, None, 0)
            bend = bend._replace(start=t.size - 2)
        if not bend:
            break
        start += bend.start
        found = bend._replace(start=start)
    return found


def _significant_bend(times: Floats, values: Floats, resolution: float) -> Bend | None:
    """Test c > 0 in y = a + b·t + c·max(0, t − τ), for several τ, with Bonferroni's correction."""
    count, freedom = times.size, times.size - 3
    steps = np.geomspace(1, count - 2, num=math.ceil(2 * math.log2(count))).round().astype(int)
    starts = count - 1 - np.unique(steps)
    hinges = _off_the_line(times, np.maximum(0, times - times[starts, None]))
    hinges /= np.linalg.norm(hinges, axis=1, keepdims=True)
    residuals = _off_the_line(times, values[None])[0]
    turns = hinges @ residuals
    best = int(turns.argmax())
    scatter = float(np.linalg.norm(residuals - turns[best] * hinges[best])) / math.sqrt(freedom)
    bound = error_bound(scatter, freedom, resolution, 1 - FALSE_ALARMS / starts.size)
    return Bend(int(starts[best]), scatter, freedom) if turns[best] > bound else None


def _keeps_turning(times: Floats, values: Floats, resolution: float) -> bool:
    """Whether each rate is above the one before, by more than one step of the rounding."""
    share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
    chords = values[:-2] + share * (values[2:] - values[:-2])
    return bool((chords - values[1:-1] > resolution / 2 * (1 + 1e-9)).all())


def _off_the_line(times: Floats, rows: Floats) -> Floats:
    offsets = times - times.mean()
    centred: Floats = rows - rows.mean(axis=1, keepdims=True)
    line: Floats = np.outer(centred @ offsets / (offsets @ offsets), offsets)
    return centred - line
