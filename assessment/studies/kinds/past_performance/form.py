"""The conditions for accepting a structure on its past performance."""

from typing import TYPE_CHECKING

from django import forms
from django.utils.translation import gettext_lazy as _

from assessment.studies.fields import Choice
from assessment.studies.forms import StudyForm
from registry.fields import TextField

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

FOR_BOTH = ("soundly_built", "undamaged", "durable")
CONDITIONS = {
    "safety": (*FOR_BOTH, "system_reviewed", "long_service", "unchanged"),
    "serviceability": (*FOR_BOTH, "undeformed", "served_well", "no_change_planned"),
}


def _condition(statement: "StrOrPromise") -> Choice:
    answers = [("yes", _("Yes")), ("no", _("No")), ("unknown", _("Not known"))]
    return Choice(label=statement, choices=answers, radio=True)


class PastPerformanceForm(StudyForm):
    soundly_built = _condition(
        _("Was it built to the code of its day or, with no code, to good practice?")
    )
    undamaged = _condition(
        _("Has a careful inspection found it free of significant damage, distress and decay?")
    )
    durable = _condition(
        _("Will it last long enough, given its state, its expected wear and the planned upkeep?")
    )
    system_reviewed = _condition(
        _("Has its structural system been reviewed, and do the critical details carry the forces?")
    )
    # ISO 13822 has this condition, which the Russian text of SAMCO leaves out.
    long_service = _condition(
        _("Has it served well for long enough to have met extreme loads and weather?")
    )
    unchanged = _condition(
        _(
            "Has it long been free of changes that add load or shorten its life, and will it "
            "stay so?"
        )
    )
    undeformed = _condition(_("Has a careful inspection found it free of significant deformation?"))
    served_well = _condition(
        _("Has it served well for long enough for any damage, movement or vibration to show?")
    )
    # The Russian text loses the “not” here, and so asks that changes be planned.
    no_change_planned = _condition(
        _("Will the structure and its use stay much the same, in loads and in exposure?")
    )
    evidence = TextField(
        label=_("What the answers rest on"),
        help_text=_("Name the inspections, documents and years of service behind each “Yes”."),
        max_length=4000,
        widget=forms.Textarea({"rows": 5}),
    )

    headings = {
        "soundly_built": _("For both safety and serviceability"),
        "system_reviewed": _("For safety"),
        "undeformed": _("For serviceability"),
        "evidence": _("Evidence"),
    }
