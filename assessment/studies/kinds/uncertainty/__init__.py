"""How sure Λ and the calculated light are, and which element types to test next."""

from collections.abc import Iterator
from dataclasses import asdict

from django.utils.translation import gettext_lazy

from assessment.models import Outcome
from assessment.studies.blocks import Block
from assessment.studies.fields import Number
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.uncertainty.words import DOUBT, Words
from assessment.studies.wear_inputs import (
    SEED,
    WearForm,
    default_uncertainty,
    element_type,
    limits_of,
)
from assessment.studies.wear_words import calculated_light, has_caveat
from inspections.models import KnowledgeLevel
from registry.lights import Light
from registry.models import Role
from reliability import wear

SAMPLES = 20_000


class UncertaintyForm(WearForm):
    weight_uncertainty_percent = Number(
        label=gettext_lazy("Uncertainty of each weight"),
        help_text=gettext_lazy(
            "As a coefficient of variation. The starting value is this registry’s choice, not a "
            "standard’s."
        ),
        unit="%",
        initial=20,
        least=0,
        most=100,
    )

    field_order = ["wear", "given", "weight_uncertainty_percent", "correlation"]


class Uncertainty(Kind):
    title = gettext_lazy("How sure is the result?")
    summary = gettext_lazy(
        "A band for Λ, the chance of each light, and the element types that are most worth testing."
    )
    group = Group.HOW_BAD
    subject = Subject.SURVEY
    form = UncertaintyForm
    roles = (*Kind.roles, Role.OWNER)

    def calculate(self) -> Answer:
        rows, light = self.basis["elements"], calculated_light(self.basis)
        found = wear.index_uncertainty(
            [element_type(row, self.inputs) for row in rows],
            limits=limits_of(self.basis),
            tested_uncertainty=[default_uncertainty(row, KnowledgeLevel.FULL) for row in rows],
            correlation=self.inputs["correlation"],
            weight_cov=self.inputs["weight_uncertainty_percent"] / 100,
            samples=SAMPLES,
            seed=SEED,
        )
        elements = [
            {"name": row["name"], **asdict(of)} for row, of in zip(rows, found.types, strict=True)
        ]
        result = {
            "light": light,
            "chances": {
                "green": found.chance_green,
                "amber": found.chance_amber,
                "red": found.chance_red,
            },
            "lambda": asdict(found.index),
            "lambda_gri": asdict(found.loss_percent),
            "lambda_percentiles": found.percentiles,
            "elements": sorted(elements, key=lambda item: -item["narrowing"]),
            "samples": SAMPLES,
            "seed": SEED,
        }
        return Answer(self._outcome(light, found), result)

    def _outcome(self, light: Light, found: wear.IndexUncertainty) -> Outcome:
        if light == Light.RED or found.chance_red >= 0.5:
            return Outcome.FAILS
        is_sure = light == Light.GREEN and found.chance_amber + found.chance_red <= DOUBT
        if is_sure and not has_caveat(self.basis, self.inputs, light):
            return Outcome.PASSES
        return Outcome.CAUTION

    def verdict(self) -> list[str]:
        return list(Words(self).verdict())

    def blocks(self) -> Iterator[Block]:
        return Words(self).parts()
