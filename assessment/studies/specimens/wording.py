"""The parts of a verdict and a report that do not depend on what was tested."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.studies import blocks, new_resistance
from assessment.studies.kind import Kind
from registry.figures import significant

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Words = Mapping[str, "StrOrPromise"]

DOUBTS: Words = {
    "low_cov": gettext_lazy(
        "The variation used is under 0.05, which is less than most real materials have. Check it."
    ),
    "weak_specimen": gettext_lazy(
        "The weakest specimen is over 20 % under the characteristic value. Find out why: the "
        "building may have more such weak places."
    ),
    "large_gain": gettext_lazy(
        "The resistance would rise by over half. Check that both values are characteristic ones, "
        "and that no other way of failing then governs."
    ),
    "far_off": gettext_lazy("The tests are over 3 times higher or lower than the survey assumes."),
}


def verdict_of(kind: Kind, obstacles: Words, doubts: Words) -> list[str]:
    found = kind.result["governing"]["characteristic"]
    if found["value"] is None:
        opening = [
            _("These tests give no characteristic value by the chosen method."),
            str(obstacles[found["obstacle"]]),
        ]
    else:
        opening = [
            _("The tests give a characteristic value of %s.") % in_unit(kind, found["value"])
        ]
    held = [
        str(text) for code, text in {**doubts, **DOUBTS}.items() if code in kind.result["doubts"]
    ]
    return [*opening, *_bearing_on_element(kind), *held]


def comparison(
    kind: Kind, methods: Iterable[tuple[dict[str, Any], "StrOrPromise", Words]]
) -> Iterator[blocks.Block]:
    """Each method comes with its name, and with the words for its obstacles."""
    rows, reasons = [], []
    for method, name, obstacles in methods:
        found, design = method["characteristic"], method["design"]
        label = _("%s (governs)") % name if method == kind.result["governing"] else str(name)
        rows.append([label, *map(figure, (found["value"], design["value"], found["factor"]))])
        reasons += [
            str(obstacles[code]) for code in (found["obstacle"], design["obstacle"]) if code
        ]
    yield blocks.heading(_("Values by each method"))
    yield blocks.table([_("Method"), _("Characteristic"), _("Design"), _("Factor")], rows)
    if reasons:
        yield blocks.text(_("Some values are missing, for these reasons."))
        yield blocks.bullets(dict.fromkeys(reasons))


def _bearing_on_element(kind: Kind) -> list[str]:
    result, assumed = kind.result, kind.result["assumed_value"]
    if assumed is None:
        note = _("This element has only a β, so the result cannot be carried into its row.")
        return [note] if kind.element else []
    sentences = [_("The survey assumes %s.") % in_unit(kind, assumed)]
    if kind.study.proposal:
        sentences += new_resistance.change_in_beta(kind)
    else:
        if result["mean"] < assumed:
            sentences.append(_("Even the tests’ mean is under that. Do not rely on the filed β."))
        elif result["lowest"] < assumed:
            sentences.append(_("The weakest specimen is under that. Test more."))
        if result["governing"]["characteristic"]["value"] is not None:
            sentences.append(_("The tests scatter too much, or are too far off, to be carried."))
    return sentences


def how_carried(kind: Kind) -> list[str]:
    if not kind.study.proposal:
        return []
    if kind.inputs["relation"] == "strength":
        how = _("R₀ is scaled by the characteristic value over the assumed one. The wear stays.")
    else:
        how = _("R₀ is set so that, after the same wear, the characteristic value is left.")
    return [how, _("The row keeps its variation V_R, unless the tests show a higher one.")]


def in_unit(kind: Kind, value: float) -> str:
    return f"{significant(value)} {kind.inputs['unit']}"


def figure(value: float | None, digits: int = 4) -> str:
    return "–" if value is None else significant(value, digits)
