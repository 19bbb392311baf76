"""The figures, plot and method of a study of readings."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.kinds.readings.form import QUANTITIES
from assessment.studies.kinds.readings.judging import YEAR, ordinal
from assessment.studies.kinds.readings.words import Words, written
from assessment.studies.plots import Band, Limit, Line, Points, Tone, XYPlot

FAR_AHEAD = 2  # times the length of the record


def blocks_of(words: Words) -> Iterator[blocks.Block]:
    yield blocks.figures(*_figures(words))
    yield blocks.plot(_plot(words))
    yield blocks.facts(_facts(words))
    yield blocks.heading(_("How far to trust this"))
    yield blocks.bullets(_assumptions(words))


def _figures(words: Words) -> Iterator[tuple[str, str, str]]:
    result, trend = words.result, words.result["trend"]
    yield _("Last reading"), words.amount(result["last"]["value"]), written(result["last"]["date"])
    if trend:
        margin = trend["rate_margin_per_year"]
        note = _("Uncertainty not known") if margin is None else f"± {words.amount(margin, 2)}"
        yield _("Change in a year"), words.amount(trend["rate_per_year"], 2), note
    if result["reached_on"]:
        yield _("Threshold first reached"), written(result["reached_on"]), ""
    elif crossing := result["crossing_on"]:
        earliest = result["earliest_crossing_on"]
        note = _("At the earliest: %s") % written(earliest) if earliest else ""
        yield _("Trend reaches the threshold"), written(crossing), note
    elif earliest := result["earliest_crossing_on"]:
        yield _("Earliest plausible crossing"), written(earliest), ""


def _plot(words: Words) -> XYPlot:
    inputs, result, threshold = words.inputs, words.result, words.inputs["threshold"]
    days = [ordinal(row["date"]) for row in inputs["readings"]]
    values = [row["value"] for row in inputs["readings"]]
    curve = result["trend"]["curve"] if result["trend"] else []
    along, line = [ordinal(at["date"]) for at in curve], [at["value"] for at in curve]

    bands = []
    if curve and curve[0]["margin"] is not None:
        low, high = ([at["value"] + side * at["margin"] for at in curve] for side in (-1, 1))
        bands.append(Band(_("Where 9 in 10 readings are expected"), along, low, high))
    levels = [threshold] if max(values + line) >= 0 else []
    if min(values + (line if result["either_direction"] else [])) < 0:
        levels.append(-threshold)
    dates: list[tuple[str, str | None, Tone]] = [
        (_("Earliest plausible crossing"), result["earliest_crossing_on"], "amber"),
        (_("Day of this study"), words.today, "third"),
    ]
    marks = [
        Limit(f"{label}, {written(day)}", ordinal(day), tone)
        for label, day, tone in dates
        if day and ordinal(day) <= max(along + days)
    ]
    # The band of a short record is wide enough to flatten all else, so it does not set the range.
    bottom, top = min(0, *values, *levels), max(0, *values, *levels)
    room = (top - bottom) / 8
    name = inputs.get("quantity_name") or QUANTITIES[inputs["quantity"]]
    return XYPlot(
        description=_("The readings over time, with their trend and the threshold."),
        x=Axis(_("Date"), "date"),
        y=Axis(
            f"{name}, {inputs['unit']}",
            low=bottom - room * (bottom < 0 or 0 in values),
            high=top + room,
        ),
        points=[Points(_("Readings"), days, values)],
        lines=[Line(_("Trend"), along, line, "second")] if curve else [],
        bands=bands,
        x_limits=marks,
        y_limits=[Limit(_("Threshold") + f", {words.amount(level)}", level) for level in levels],
    )


def _facts(words: Words) -> Iterator[tuple[str, str]]:
    result, trend = words.result, words.result["trend"]
    largest = result["largest"]
    yield _("Largest reading"), f"{words.amount(largest['value'])}, {written(largest['date'])}"
    yield _("Days with a reading"), str(result["days_read"])
    if trend and trend["course"] == "speeding_up":
        yield _("Days used for the trend"), str(trend["days_read"])
        overall = words.amount(trend["overall_rate_per_year"], 2)
        yield _("Change in a year, over all the readings"), overall
    if trend and trend["scatter"] is not None:
        yield _("Scatter about the trend"), words.amount(trend["scatter"], 2)
        yield _("Readings taken as rounded to"), words.amount(result["resolution"])


def _assumptions(words: Words) -> Iterator[str]:
    result, trend = words.result, words.result["trend"]
    yield _("Readings show how one point moves. They do not show what the structure can carry.")
    if result["days_read"] < len(words.inputs["readings"]):
        yield _("Where a day has several readings, the largest in size counts.")
    if not trend:
        return
    yield _(
        "The trend is a straight line, fitted by least squares. It holds only while the loads, "
        "the ground and the structure stay as they are."
    )
    if result["earliest_crossing_on"]:
        yield _(
            "The earliest date is the first on which a reading has a 1 in 20 chance of being at "
            "the threshold."
        )
    last = ordinal(result["last"]["date"])
    if last - ordinal(result["first_read_on"]) < int(YEAR):
        yield _("The readings cover under a year, so the seasons may hide a trend or mimic one.")
    ahead = ordinal(result["crossing_on"]) - last if result["crossing_on"] else 0
    if ahead > FAR_AHEAD * (last - ordinal(trend["since"])):
        yield _("The crossing lies far beyond the readings, so its date is only a rough guide.")
