from django.db import models
from django.utils.translation import gettext_lazy as _


class Doubt(models.TextChoices):
    """Each label is what an inspector states by confirming it. See `inspections.doubts`."""

    MISSING_TYPES = (
        "missing_types",
        _("The table covers the whole structure, though it lacks types that the last one had."),
    )
    LOWER_CLASS = "lower_class", _("The consequence class is meant to be lower than before.")
    SAME_WEAR = "same_wear", _("The wear was assessed again, and is as in the last survey.")
    DANGER_GONE = (
        "danger_gone",
        _("The earlier warning that this survey lifts was looked into, and no longer holds."),
    )
    NOT_LATEST = (
        "not_latest",
        _("The date is right, and the building’s later survey takes the place of this one."),
    )
    OUTDATED_START = (
        "outdated_start",
        _("The building’s other surveys and corrections were taken into account."),
    )
    TABLE_HELD_BACK = (
        "table_held_back",
        _("The study of the elements is not finished, and is left out of this survey."),
    )
    OVERLOAD = (
        "overload",
        _("The loads above the characteristic ones are no significant danger to people."),
    )
    SMALL_WEAR = "small_wear", _("No element has lost more than 1 % of its resistance.")
    LARGE_RESERVE = (
        "large_reserve",
        _("Resistances far above their loads are in the same unit as those loads."),
    )
    SMALL_RESERVE = (
        "small_reserve",
        _("Resistances far below their loads are in the same unit as those loads."),
    )
    HIGH_BETA = "high_beta", _("The values that give a β over 8 are entered as intended.")
    NEGATIVE_BETA = "negative_beta", _("The values that give a β under 0 are entered as intended.")
