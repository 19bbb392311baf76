"""The names of the targets, and the reasons why meeting one may not be enough."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from assessment.figures import above_limit
from registry.figures import significant
from reliability.targets import LimitState, Target

TABLES = {
    "existing": _("Existing structures"),
    "en1990": _("EN 1990, for new structures"),
    "iso13822": "ISO 13822",
    "iso2394": "ISO 2394",
    "jcss": "JCSS",
    "human_safety": _("Minimum levels for people’s safety"),
    "economic": _("Levels from costs alone"),
}
CASES = {
    "new": _("as new"),
    "repair": _("repair level"),
    "unfit": _("unfit level"),
    "wind": _("wind as the leading load"),
    "no_people": _("no life at risk"),
    "very_low": _("very low consequences"),
    "low": _("low consequences"),
    "medium": _("medium consequences"),
    "high": _("high consequences"),
    "low_cost": _("safety at low cost"),
    "medium_cost": _("safety at normal cost"),
    "high_cost": _("safety at high cost"),
    "inspectable": _("can be inspected"),
    "not_inspectable": _("cannot be inspected"),
    "reversible": _("reversible"),
    "irreversible": _("irreversible"),
    "small_area": _("small collapse"),
    "large_area": _("large collapse"),
}
OTHER_LIMIT_STATES = {
    LimitState.FATIGUE: _("for fatigue"),
    LimitState.SERVICEABILITY: _("for serviceability"),
}
CAUTIONS = {
    "not_for_safety": _(
        "This target is meant for serviceability or fatigue, and not for safety against collapse."
    ),
    "lower_class": _(
        "This target is meant for class %(target_class)s, but the building is in class "
        "%(building_class)s."
    ),
    "not_for_people": _("This target leaves the risk to people out of account."),
    "minimum": _(
        "This target is only the least that can be tolerated. The element may still need repair."
    ),
    "for_wind": _("This target holds only if the variable load is wind. Make sure that it is."),
    "under_repair_level": _(
        "This target asks less of the element than the registry’s repair level of %(repair)s."
    ),
    "not_confirmed": _(
        "A second method of calculation (FORM and SORM) does not confirm that the target is met."
    ),
}


def target_in_words(beta: float, years: int | None) -> str:
    if years is None:
        return f"β {significant(beta, 3)}"
    words = ngettext("β %(beta)s over %(years)d year", "β %(beta)s over %(years)d years", years)
    return words % {"beta": significant(beta, 3), "years": years}


def option(target: Target) -> str:
    """As in “CC2, repair level: β 3.3 over 15 years”."""
    parts = [part for part in target.case if part == target.consequence_class]
    if target.limit_state in OTHER_LIMIT_STATES:
        parts.append(str(OTHER_LIMIT_STATES[target.limit_state]))
    parts += [str(CASES[part]) for part in target.case if part in CASES]
    name = ", ".join(parts)
    return f"{name[0].upper()}{name[1:]}: {target_in_words(target.beta, target.years)}"


def percent(share: float | None) -> str:
    return "–" if share is None else f"{above_limit(100 * share, 100, places=0)} %"
