"""The result of a study of uncertainty, for people."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.kind import Kind
from assessment.studies.plots import Bar, BarPlot, Limit, Line, Tone, XYPlot
from assessment.studies.wear_words import (
    band_in_words,
    figure,
    from_to,
    index_limits,
    with_band,
    with_caveats,
)
from registry.figures import brief, decimal
from registry.lights import Light

DOUBT = 0.05  # the greatest chance of a worse light at which green still passes
WORTH_NAMING = 0.01  # as a chance, or as a share of the band
MOST_BARS = 10
TONES: dict[Light, Tone] = {Light.GREEN: "third", Light.AMBER: "amber", Light.RED: "red"}


def chance(share: float) -> str:
    """A sample cannot show that something is impossible, or certain."""
    if share < 0.001:
        return _("under %s") % _percent(0.001)
    return _("over %s") % _percent(0.999) if share > 0.999 else _percent(share)


def _percent(share: float) -> str:
    return f"{decimal(100 * share, 0 if 0.1 <= share <= 0.9 else 1)}\N{NO-BREAK SPACE}%"


def _chance_of_change(element: dict[str, Any]) -> float:
    return float(element["chance_worse"] + element["chance_better"])


class Words:
    def __init__(self, kind: Kind) -> None:
        self.basis, self.inputs, self.result = kind.basis, kind.inputs, kind.result
        self.index, self.elements = self.result["lambda"], self.result["elements"]

    def verdict(self) -> Iterator[str]:
        yield from with_caveats(self._light(), self.basis, self.inputs, self.result["light"])
        yield _("Λ is %(best)s, with a band from %(low)s to %(high)s.") % {
            key: figure(value, self.basis) for key, value in self.index.items()
        }
        likeliest, widest = max(self.elements, key=_chance_of_change), self.elements[0]
        if _chance_of_change(likeliest) >= WORTH_NAMING:
            yield _("A test of “%s” is the most likely to change the light.") % likeliest["name"]
        if widest["narrowing"] >= WORTH_NAMING:
            yield _("A test of “%(name)s” would narrow the band most, by %(share)s.") % {
                "name": widest["name"],
                "share": _percent(widest["narrowing"]),
            }

    def _light(self) -> Iterator[str]:
        light, chances = self.result["light"], self.result["chances"]
        red, worse = chances["red"], chances["amber"] + chances["red"]
        if light == Light.RED:
            message = _("The calculated light is red, and the chance that it is right is %s.")
            yield message % chance(red)
            yield _("Treat it as red until tests and a revised survey show otherwise.")
        elif light == Light.AMBER:
            message = _(
                "The calculated light is amber, and the chance that it should be red is %s."
            )
            yield message % chance(red)
        elif worse > DOUBT:
            yield _(
                "The calculated green light is not sure: the chance that it should be amber or red "
                "is %s."
            ) % chance(worse)
        else:
            yield _(
                "The calculated light is green, and the chance that it should be amber or red "
                "is %s."
            ) % chance(worse)

    def parts(self) -> Iterator[blocks.Block]:
        loss = {key: decimal(value, 1) for key, value in self.result["lambda_gri"].items()}
        as_surveyed = _("As surveyed: %s")
        yield blocks.figures(
            (
                _("Band of Λ"),
                band_in_words(self.index, self.basis),
                as_surveyed % figure(self.index["best"], self.basis),
            ),
            (
                _("Band of Λ_GRI, %"),
                from_to(loss["low"], loss["high"]),
                as_surveyed % loss["best"],
            ),
        )
        yield from self._chances()
        yield from self._tests()
        yield from self._method()

    def _chances(self) -> Iterator[blocks.Block]:
        chances = self.result["chances"]
        yield blocks.heading(_("The chance of each light"))
        yield blocks.plot(
            BarPlot(
                description=_("The chance of each light"),
                axis=Axis(_("Chance, %"), low=0, high=100),
                bars=[
                    Bar(str(light.label), 100 * chances[light], chance(chances[light]), tone)
                    for light, tone in TONES.items()
                ],
            )
        )
        yield blocks.text(
            _("One weak element can set the light, so the light may be worse than Λ suggests.")
        )
        best = self.index["best"]
        yield blocks.plot(
            XYPlot(
                description=_("For each value, the chance that the true Λ is lower."),
                x=Axis("Λ"),
                y=Axis(_("Chance that Λ is lower, %"), low=0, high=100),
                lines=[Line("", self.result["lambda_percentiles"], range(1, 100))],
                x_limits=[
                    Limit(_("As surveyed: %s") % figure(best, self.basis), best, "third"),
                    *index_limits(self.basis),
                ],
            )
        )

    def _tests(self) -> Iterator[blocks.Block]:
        yield blocks.heading(_("What to test next"))
        bars = [
            Bar(item["name"], 100 * item["narrowing"], _percent(item["narrowing"]))
            for item in self.elements[:MOST_BARS]
            if item["narrowing"] >= 0.001
        ]
        if bars:
            yield blocks.text(
                _(
                    "This is how much narrower the band of Λ would be, if one type were tested to "
                    "the full knowledge level and the test bore out its value."
                )
            )
            label = _("Narrowing of the band, %")
            yield blocks.plot(BarPlot(description=label, axis=Axis(label, low=0), bars=bars))
        else:
            yield blocks.text(
                _("Testing any one type to the full knowledge level would hardly narrow the band.")
            )
        yield blocks.text(
            _(
                "A type of little weight can still decide the light. The table gives the chance "
                "that its true value would change the light, with all other types as surveyed."
            )
        )
        changes = {
            "chance_worse": _("Chance of a worse light"),
            "chance_better": _("Chance of a better light"),
        }
        if self.result["light"] != Light.AMBER:
            del changes["chance_worse" if self.result["light"] == Light.RED else "chance_better"]
        yield blocks.prose_table(
            [_("Element type"), _("β and its band"), *changes.values(), _("Narrowing of the band")],
            (
                [
                    item["name"],
                    with_band(item["beta"], self.basis),
                    *(chance(item[key]) for key in changes),
                    _percent(item["narrowing"]),
                ]
                for item in sorted(self.elements, key=_chance_of_change, reverse=True)
            ),
        )

    def _method(self) -> Iterator[blocks.Block]:
        yield blocks.heading(_("Method and assumptions"))
        yield blocks.bullets(
            [
                _(
                    "The survey was recalculated %(samples)s times, with random errors in each "
                    "wear, given β and weight. A band leaves out the lowest and the highest "
                    "twentieth of the results."
                )
                % {"samples": self.result["samples"]},
                _("The errors of any two types have a correlation of %s.")
                % brief(self.inputs["correlation"]),
                _("The starting uncertainties are this registry’s choice, not a standard’s."),
                _(
                    "Loads and original resistances are taken as recorded. A mistake in them, a "
                    "missing element, hidden damage or wear since the survey is not in the band."
                ),
            ]
        )
