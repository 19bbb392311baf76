"""The two plots that studies draw, as SVG.

As in the other charts, x is in percent and y in pixels, so a plot fills any width while its text
keeps its size. Everything is named in a key underneath, where labels cannot collide.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from django.template.defaultfilters import truncatechars
from django.template.loader import render_to_string

from assessment.studies.axes import Axis, Ruler

Tone = Literal["main", "second", "third", "red", "amber"]

# No green, which on this site means that a building is sound.
COLOURS = {
    "main": "#12304a",
    "second": "#4a8fc7",
    "third": "#777f84",
    "red": "#c62114",
    "amber": "#b36e00",
}
DASHES = {"main": "", "second": "9 3", "third": "9 3 2 3", "red": "2 3", "amber": "6 4"}
KEY_LINE_HEIGHT = 18


class Plot(Protocol):
    def svg(self, width: str = "100%") -> str: ...


@dataclass(frozen=True)
class Line:
    label: str  # if empty, it is left out of the key
    x: Sequence[float]
    y: Sequence[float]
    tone: Tone = "main"


@dataclass(frozen=True)
class Points(Line):
    pass


@dataclass(frozen=True)
class Band:
    label: str
    x: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]
    tone: Tone = "second"


@dataclass(frozen=True)
class Limit:
    label: str  # with its value, as in “Threshold, 0.3 mm”
    value: float
    tone: Tone = "red"


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str  # the value in words
    tone: Tone = "second"


Keyed = Line | Band | Limit


@dataclass(frozen=True, kw_only=True)
class XYPlot:
    description: str  # for a person who cannot see it
    x: Axis
    y: Axis
    lines: Sequence[Line] = ()
    points: Sequence[Points] = ()
    bands: Sequence[Band] = ()
    x_limits: Sequence[Limit] = ()
    y_limits: Sequence[Limit] = ()

    def svg(self, width: str = "100%") -> str:
        left, span, top, height = 14, 84, 28, 220
        box_width = 720 * span / 100  # a PDF cannot keep a stroke's width, so it gets no stretch
        series = [*self.lines, *self.points]
        xs = [value for item in series for value in item.x]
        xs += [value for band in self.bands for value in band.x]
        ys = [value for item in series for value in item.y]
        ys += [value for band in self.bands for value in (*band.low, *band.high)]
        x = Ruler(self.x, [*xs, *(limit.value for limit in self.x_limits)])
        y = Ruler(self.y, [*ys, *(limit.value for limit in self.y_limits)])

        def path(along: Sequence[float], up: Sequence[float]) -> str:
            return " ".join(
                f"{x.share(a) * box_width:.1f},{(1 - y.share(b)) * height:.1f}"
                for a, b in zip(along, up, strict=True)
            )

        def across(share: float) -> float:
            return round(left + span * share, 2)

        def down(share: float) -> float:
            return round(top + height * (1 - share), 1)

        context = {
            "plot": self,
            "left": left,
            "span": span,
            "top": top,
            "height": height,
            "bottom": top + height,
            "box_width": box_width,
            "x_ticks": [(across(share), label) for share, label in x.ticks()],
            "y_ticks": [(down(share), label) for share, label in y.ticks()],
            "bands": [
                (path([*band.x, *band.x[::-1]], [*band.low, *band.high[::-1]]), _pen(band))
                for band in self.bands
            ],
            "lines": [(path(line.x, line.y), _pen(line)) for line in self.lines],
            "points": [
                (across(x.share(a)), down(y.share(b)), 4 if len(item.x) < 60 else 2, _pen(item))
                for item in self.points
                for a, b in zip(item.x, item.y, strict=True)
                if 0 <= x.share(a) <= 1 and 0 <= y.share(b) <= 1
            ],
            "x_limits": [(across(share), pen) for share, pen in _within(self.x_limits, x)],
            "y_limits": [(down(share), pen) for share, pen in _within(self.y_limits, y)],
        }
        keyed: list[Keyed] = [*self.points, *self.lines, *self.bands]
        keyed += [*self.y_limits, *self.x_limits]
        return _render("xy", context, keyed, width=width, key_top=top + height + 62)


@dataclass(frozen=True, kw_only=True)
class BarPlot:
    """Bars start at 0, or on a log axis at its low end. Keep to some 24: it cannot break."""

    description: str
    axis: Axis
    bars: Sequence[Bar]
    limits: Sequence[Limit] = ()

    def svg(self, width: str = "100%") -> str:
        left, span, row_height = 3, 93, 36
        values = [bar.value for bar in self.bars] + [limit.value for limit in self.limits]
        x = Ruler(self.axis, [0, *values])

        def across(share: float) -> float:
            return round(left + span * min(max(share, 0), 1), 2)

        bars = []
        for index, bar in enumerate(self.bars):
            start, end = sorted(across(x.share(value)) for value in (0, bar.value))
            room = (44 if width == "100%" else 100) - len(bar.text)
            bars.append(
                {
                    "name": bar.label,
                    "label": truncatechars(bar.label, max(room, 16)),
                    "text": bar.text,
                    "x": start,
                    "y": 4 + row_height * index,
                    "length": max(round(end - start, 2), 0.4),  # never no bar at all
                    "pen": _pen(bar),
                }
            )
        bottom = 6 + row_height * len(bars)
        context = {
            "plot": self,
            "bars": bars,
            "bottom": bottom,
            "zero": across(x.share(0)),
            "x_ticks": [(across(share), label) for share, label in x.ticks()],
            "x_limits": [(across(share), pen) for share, pen in _within(self.limits, x)],
        }
        return _render("bars", context, self.limits, width=width, key_top=bottom + 62)


def _pen(item: Keyed | Bar) -> dict[str, str]:
    return {"colour": COLOURS[item.tone], "dashes": DASHES[item.tone]}


def _within(limits: Sequence[Limit], ruler: Ruler) -> list[tuple[float, dict[str, str]]]:
    shares = [(ruler.share(limit.value), _pen(limit)) for limit in limits]
    return [(share, pen) for share, pen in shares if 0 <= share <= 1]


def _render(
    name: str,
    context: dict[str, Any],
    keyed: Sequence[Keyed],
    *,
    width: str,
    key_top: int,
) -> str:
    key, y = [], key_top
    for item in keyed:
        for index, words in enumerate(textwrap.wrap(item.label, 44 if width == "100%" else 100)):
            shape = "" if index else type(item).__name__.lower()
            key.append({"y": y, "words": words, "shape": shape, "pen": _pen(item)})
            y += KEY_LINE_HEIGHT
    whole = {"width": width, "total_height": y - 10, "key": key}
    return render_to_string(f"charts/{name}.svg", context | whole)
