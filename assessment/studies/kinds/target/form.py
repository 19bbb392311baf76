"""The choice of a target: one from a table, or one from STR's multipliers."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from assessment.studies.fields import Choice, Number
from assessment.studies.forms import StudyForm
from assessment.studies.kinds.target import words
from assessment.studies.kinds.target.calculation import BY_MULTIPLIERS
from reliability.targets import TARGETS

MULTIPLIER_FIELDS = (
    "base_beta",
    "reliability_class",
    "limit_state",
    "member",
    "failure",
    "control",
    "failure_zones",
    "minor",
)


def _targets() -> Iterator[tuple[Any, list[tuple[str, Any]]]]:
    option = lazy(words.option, str)
    for table, items in groupby(TARGETS.items(), key=lambda item: item[1].table):
        yield words.TABLES[table], [(key, option(target)) for key, target in items]
    yield "STR 2.05.03", [(BY_MULTIPLIERS, _("Work it out from six multipliers"))]


class TargetForm(StudyForm):
    target = Choice(
        label=_("Target reliability"),
        help_text=_(
            "For a building in use, start with the repair level of its class. Low, medium and "
            "high consequences stand for CC1, CC2 and CC3."
        ),
        choices=_targets(),
    )
    years = Number(
        label=_("Reference period"),
        help_text=_("The chosen table leaves it to you. Take at least the remaining life."),
        unit=_("years"),
        initial=50,
        least=1,
        most=200,
        whole=True,
    )
    base_beta = Number(
        label=_("Base index β₁"),
        help_text=_("The regulation gives none. With 4, an ordinary beam in RC2 gets 3.8."),
        initial=4,
        least=1,
        most=6,
    )
    reliability_class = Choice(
        label=_("Reliability class (γ₁)"),
        help_text=_(
            "The regulation puts classrooms, hospital wards, halls and other crowded rooms in RC3."
        ),
        choices=[("CC1", "RC1"), ("CC2", "RC2"), ("CC3", "RC3")],
    )
    limit_state = Choice(
        label=_("Limit state (γ₁)"),
        choices=[
            ("ultimate", _("Safety against collapse")),
            ("irreversible", _("Serviceability, irreversible")),
            ("reversible", _("Serviceability, reversible")),
        ],
        initial="ultimate",
    )
    member = Choice(
        label=_("Type of member (γ₂)"),
        choices=[
            ("slab", _("Slab")),
            ("beam", _("Ordinary beam")),
            ("major", _("Column, truss, or beam of 0.2 m² or more")),
        ],
    )
    failure = Choice(
        label=_("How it would fail (γ₃)"),
        choices=[
            ("sudden", _("Suddenly, as in brittle failure")),
            ("ductile", _("Gradually, but hard to see or to repair")),
            ("visible", _("Gradually, in plain view and easy to repair")),
            ("harmless", _("With no collapse, danger or loss of use")),
        ],
    )
    control = Choice(
        label=_("Control of the works and of use (γ₄)"),
        choices=[
            ("usual", _("The usual control")),
            ("independent", _("By an independent body")),
            ("special_plan", _("By an independent body, to a special plan")),
        ],
        initial="usual",
    )
    failure_zones = Number(
        label=_("Plastic hinges needed for failure (γ₅)"),
        help_text=_(
            "Give more than 1 only for a statically indeterminate or well-tied structure that "
            "would then still not collapse."
        ),
        initial=1,
        least=1,
        most=100,
        whole=True,
    )
    minor = Choice(
        label=_("Is it a minor structure, or one built for 5 years at most? (γ₆)"),
        choices=[("no", _("No")), ("yes", _("Yes"))],
        initial="no",
    )
    load_period = Number(
        label=_("Basic period of the variable loads"),
        help_text=_(
            "How long the slower of two loads stays the same, such as 7 years for a floor load. "
            "It sets only the combination factor ψ₀, and not the check."
        ),
        unit=_("years"),
        initial=7,
        least=0.01,
        most=200,
    )

    asked_if = {
        "years": ("target", *(key for key, target in TARGETS.items() if target.years is None)),
        **dict.fromkeys(MULTIPLIER_FIELDS, ("target", BY_MULTIPLIERS)),
    }

    def prepare(self) -> None:
        self.initial["reliability_class"] = self.basis["consequence_class"]
