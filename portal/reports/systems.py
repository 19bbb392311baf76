"""The bounds on the building as a system, in words, a table and a chart over ρ."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from assessment.figures import power_of_ten, probability
from assessment.systems import MAJOR_WEIGHT, SystemBounds
from assessment.tables import Table
from portal.reports.charts import scale
from registry.figures import brief, decimal, local

TABULATED_RHOS = (0, 0.5, 0.9, 1)
TOP, BOTTOM, LEFT, RIGHT = 30, 190, 14, 97


@dataclass(frozen=True)
class SystemSection:
    bounds: SystemBounds

    @property
    def title(self) -> str:
        if self.bounds["scope"] == "any":
            return _("Any type fails")
        return _("A major type fails (W ≥ %s)") % brief(self.bounds["least_weight"])

    @property
    def summary(self) -> str:
        count = self.bounds["type_count"]
        counted = ngettext("%d type is counted.", "%d types are counted.", count) % count
        if self.bounds["simple_low"] == 1:
            return counted + " " + _("A type has Pf = 1, so failure is certain.")
        low, high = (probability(self.bounds[key], 3) for key in ("simple_low", "simple_high"))
        if low == high:
            return counted + " " + _("Whatever the correlation, the probability is %s.") % low
        words = _("Whatever the correlation, the probability is between %(low)s and %(high)s.")
        return f"{counted} {words % {'low': low, 'high': high}}"

    @property
    def table(self) -> Table:
        rows = [
            [
                brief(point["rho"]),
                probability(point["pf"], 3),
                decimal(point["beta"]),
                probability(point["ditlevsen_low"], 3),
                probability(point["ditlevsen_high"], 3),
            ]
            for point in self.bounds["sweep"]
            if point["rho"] in TABULATED_RHOS
        ]
        headings = ["ρ", "Pf", "β", _("Ditlevsen, lower"), _("Ditlevsen, upper")]
        return Table(headings, rows, [""] * len(rows), text_columns=())

    def chart(self, width: str = "100%") -> str:
        sweep, low = self.bounds["sweep"], self.bounds["simple_low"]
        high = max(self.bounds["simple_high"], *(point["ditlevsen_high"] for point in sweep))
        exponent = 0 if high > 0.05 else math.floor(math.log10(high))
        ticks = _ticks(low, high)
        x, y = scale(0, 1, LEFT, RIGHT), scale(ticks[0], ticks[-1], BOTTOM, TOP)
        outline = [
            *((point["rho"], point["ditlevsen_high"]) for point in sweep),
            *((point["rho"], point["ditlevsen_low"]) for point in reversed(sweep)),
        ]
        context = {
            "width": width,
            "title": self.title,
            "unit": power_of_ten(exponent) if exponent else "",
            "top": TOP,
            "bottom": BOTTOM,
            "left": LEFT,
            "right": RIGHT,
            "x_ticks": [(x(rho / 4), brief(rho / 4)) for rho in range(5)],
            "y_ticks": [(y(tick), local(f"{tick / 10.0**exponent:.4g}")) for tick in ticks],
            "simple": [y(low), y(self.bounds["simple_high"])],
            "band": " ".join(f"{x(rho)},{y(pf)}" for rho, pf in outline),
            "exact": list(itertools.pairwise((x(p["rho"]), y(p["pf"])) for p in sweep)),
        }
        return render_to_string("charts/system.svg", context)


def system_sections(systems: Sequence[SystemBounds]) -> list[SystemSection]:
    """Where every type is a major one, the second section would only repeat the first."""
    is_repeated = len({bounds["type_count"] for bounds in systems}) == 1
    return [SystemSection(bounds) for bounds in (systems[:1] if is_repeated else systems)]


def systems_note(systems: Sequence[SystemBounds]) -> str:
    note = _(
        "This is the chance that at least one element type fails, from the Pf of each. It "
        "depends on how far the types fail together: the correlation ρ, which is not "
        "known. At 0 they are independent, and at 1 the weakest alone decides. Ditlevsen’s "
        "bounds take the types in pairs. Each type counts once, however many elements it "
        "has. These figures do not set the light."
    )
    if len(system_sections(systems)) > 1:
        return note
    if len(systems) > 1:
        reason = _("Every type has a weight of %s or more, so these are the major types too.")
    else:
        reason = _("No type has a weight of %s or more, so there is no figure for major types.")
    return f"{note} {reason % brief(MAJOR_WEIGHT)}"


def _ticks(low: float, high: float) -> list[float]:
    """Round values that enclose the range, and stay within 0 to 1."""
    if high - low < high / 20:  # enlarged, it would look like a trend
        low = 0
    margin = (high - low) / 20
    low, high = max(low - margin, 0), min(high + margin, 1)
    rough = (high - low) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
    return [
        index * step for index in range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1)
    ]
