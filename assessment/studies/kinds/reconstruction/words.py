"""The risk of a reconstruction, in sentences and figures."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.figures import probability
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.engine_words import translated
from assessment.studies.formulas import DOUBTS
from assessment.studies.kinds.reconstruction.stages import Found, Stage, groups_of
from assessment.studies.plots import Bar, BarPlot, Limit

BARS_PER_PLOT = 20
LEAST_RATIO = 1e-3
BEFORE = {
    "fails": gettext_lazy("As things stand, the risk is over its limits."),
    "no_answer": gettext_lazy("As things stand, the total risk has no answer."),
    "caution": gettext_lazy("As things stand, the risk seems within its limits, but is in doubt."),
    "passes": gettext_lazy("As things stand, the risk is within its limits."),
}
AFTER = {
    "fails": gettext_lazy("After the works it would be over the limits."),
    "no_answer": gettext_lazy("After the works it has no answer."),
    "caution": gettext_lazy("After the works it seems within the limits, but is in doubt."),
    "passes": gettext_lazy("After the works it would be within the limits."),
}


def verdict(result: dict[str, Any]) -> list[str]:
    before, after = result["before"], result["after"]
    # As one, since lists show only the first sentence, and either half alone would mislead.
    first = str(BEFORE[before["outcome"]]) + (f" {AFTER[after['outcome']]}" if after else "")
    sentences = [first]
    for title, stage in _titled(result):
        if reasons := list(_reasons(stage)):
            rest = [reason[0].upper() + reason[1:] for reason in reasons[1:]]
            sentences.append(" ".join([f"{title}: {reasons[0]}", *rest]))
    if lax := [item for item in before["criteria"] if item["is_lax"]]:
        sentences.append(
            _("The limits entered are laxer than the usual ones for: %s.") % _names(lax)
        )
    return sentences


def result_blocks(result: dict[str, Any]) -> Iterator[blocks.Block]:
    stages = _titled(result)
    yield blocks.figures(*(_total_figure(title, stage) for title, stage in stages))
    ratios = [bar.value for _title, stage in stages for bar in _bars(stage)]
    axis = Axis(_("Probability divided by its limit"), "log", LEAST_RATIO, 2 * max([1, *ratios]))
    for title, stage in stages:
        yield blocks.heading(title)
        yield from _stage_blocks(stage, axis)
    yield blocks.heading(_("Method"))
    yield blocks.bullets(_assumptions(result["before"]))


def _titled(result: dict[str, Any]) -> list[tuple[str, Stage]]:
    both = [(_("As things stand"), result["before"]), (_("After the works"), result["after"])]
    return [(title, stage) for title, stage in both if stage]


def _names(items: list[Found]) -> str:
    return "; ".join(item["name"] for item in items)


def _reasons(stage: Stage) -> Iterator[str]:
    criteria, total = stage["criteria"], stage["total"]
    if failing := [item for item in criteria if item["passes"] is False]:
        yield _("the limit is exceeded for “%s”.") % _names(failing)
        if total and total["probability"] <= total["limit"]:
            yield _("the total is within its limit, but each criterion must be too.")
    elif total and total["dependent_probability"] > total["limit"]:
        yield _("the total passes only if the criteria in each group are independent.")
    if unknown := [item for item in criteria if item["probability"] is None]:
        yield _("there is no probability for “%s”, and so no total.") % _names(unknown)
    if doubted := [item for item in criteria if item["doubts"]]:
        yield _("the probability for “%s” cannot be relied on.") % _names(doubted)


def _pair(value: float | None, limit: float) -> tuple[str, str]:
    """Three digits, or as many as it takes to tell a probability from a limit that it exceeds."""
    if value is None:
        return "–", probability(limit, 3)
    digits = 3
    while (
        value > limit and digits < 12 and probability(value, digits) == probability(limit, digits)
    ):
        digits += 1
    shown = probability(value, digits) if value else f"< {probability(1e-300, 1)}"
    return shown, probability(limit, digits)


def _total_figure(title: str, stage: Stage) -> tuple[str, str, str]:
    if not (total := stage["total"]):
        return title, "–", _("No answer")
    value, limit = _pair(total["probability"], total["limit"])
    return title, value, _("The total probability. Its limit is %s.") % limit


def _lines(stage: Stage) -> list[Found]:
    """The criteria, and under them their totals."""
    lines = list(stage["criteria"])
    if total := stage["total"]:
        totals = [(_("Total"), total["probability"])]
        if _has_groups(stage):
            totals.append((_("Total, if fully dependent"), total["dependent_probability"]))
        limit = total["limit"]
        shared = {"limit": limit, "doubts": any(c["doubts"] or c["is_lax"] for c in lines)}
        lines += [
            {"name": name, "probability": value, "passes": value <= limit} | shared
            for name, value in totals
        ]
    return lines


def _has_groups(stage: Stage) -> bool:
    return any(len(group) > 1 for group in groups_of(stage["criteria"]))


def _bars(stage: Stage) -> list[Bar]:
    return [
        Bar(
            line["name"],
            line["probability"] / line["limit"],
            _pair(line["probability"], line["limit"])[0],
            "second" if line["passes"] else "red",
        )
        for line in _lines(stage)
        if line["probability"] is not None
    ]


def _stage_blocks(stage: Stage, axis: Axis) -> Iterator[blocks.Block]:
    for item in stage["criteria"]:
        notes = [*map(translated, item["warnings"]), *(DOUBTS[code] for code in item["doubts"])]
        yield from (blocks.warning(f"{item['name']}: {note}") for note in notes)
    bars = _bars(stage)
    for start in range(0, len(bars), BARS_PER_PLOT):
        yield blocks.plot(
            BarPlot(
                description=_("Each probability divided by its limit, on a logarithmic scale."),
                axis=axis,
                bars=bars[start : start + BARS_PER_PLOT],
                limits=[Limit(_("The limit"), 1)],
            )
        )
    lines = _lines(stage)
    yield blocks.table(
        [_("Criterion"), _("Probability"), _("Limit"), _("Result")],
        (
            [
                f"{line['name']} ({line['group']})" if line.get("group") else line["name"],
                *_pair(line["probability"], line["limit"]),
                _state(line)[0],
            ]
            for line in lines
        ),
        marks=[_state(line)[1] for line in lines],
        text_columns=(0, 3),
    )


def _state(line: Found) -> tuple[str, str]:
    """A word and a mark for its row."""
    if line["passes"] is None:
        return _("No answer"), "amber"
    if not line["passes"]:
        return _("Over the limit"), "red"
    if line.get("doubts") or line.get("is_lax"):
        return _("In doubt"), "amber"
    return _("Within the limit"), ""


def _assumptions(stage: Stage) -> Iterator[str]:
    types = {item["type"] for item in stage["criteria"]}
    yield _(
        "The total is 1 − Π(1 − P) over the criteria or groups, and the limits combine in the same "
        "way. It covers only the ways of failing that are listed."
    )
    if _has_groups(stage):
        yield _(
            "A group fails only if all its criteria do, so their probabilities are multiplied. "
            "That takes them as independent, which flatters a group with a common cause. Fully "
            "dependent, a group is as likely to fail as its safest criterion."
        )
    if "settlements" in types:
        yield _(
            "Settlement fails if |A₁/E₁ − A₂/E₂| / L is over the allowed tilt. The moduli are "
            "independent, normal and kept positive."
        )
    if "masonry" in types:
        yield _("Masonry fails if its stress reaches its strength. Both are normal.")
    yield _(
        "The usual limits are from Kichaeva 2013, which names no reference period. Give all loads "
        "and probabilities for the same one."
    )
