"""An element's β, given a load or years of service that it survived (SAMCO D.1)."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.calculation import CHECK_TOLERANCE
from assessment.models import Outcome
from assessment.studies import blocks, new_resistance
from assessment.studies.axes import Axis
from assessment.studies.basis import Basis, Row, element_named, has_loads
from assessment.studies.effects import elements_of
from assessment.studies.kind import Answer, Group, Kind, Proposal, Subject
from assessment.studies.kinds.proof_load import words
from assessment.studies.kinds.proof_load.form import ProofLoadForm
from assessment.studies.new_resistance import beta_text
from assessment.studies.plots import Bar, BarPlot, Limit, Tone
from registry.figures import brief, decimal, significant
from reliability import RANGES
from reliability.repair import resistance_needed
from reliability.updating import Member, Update, after_proof_load, after_service

# A survival less likely than this speaks against the inputs, not for the element.
LEAST_CHANCE = 0.001
SURPRISING_CHANCE = 0.05
DAYS_IN_YEAR = 365.25


class ProofLoad(Kind):
    title = gettext_lazy("Proof load or survived service")
    summary = gettext_lazy(
        "What it proves that an element has carried a test load, or has stood for many years."
    )
    group = Group.HOW_BAD
    subject = Subject.LOADED_ELEMENT
    form = ProofLoadForm
    level = 3
    wants_history = True

    @classmethod
    def obstacle(cls, basis: Basis, element: Row | None) -> str:
        if element and element["wear_percent"] == 100:
            return _("The survey has this element fully worn. Correct its wear there first.")
        if (source := basis.get("source")) and source["kind"] == cls.name:
            message = _(
                "R₀ was already raised by study %d, and a second gain would count the same "
                "survival twice. First correct the survey back to its earlier R₀."
            )
            return message % source["study"]
        return ""

    def calculate(self) -> Answer:
        wear_years = self._wear_years() if self.inputs["survived"] == "service" else None
        update = self._update(wear_years)
        result: dict[str, Any] = vars(update) | {"wear_years": wear_years, "doubts": []}
        if update.chance < LEAST_CHANCE:
            refuted = {"beta_after": None, "characteristic_after": None}
            return Answer(Outcome.NO_ANSWER, result | refuted)
        assert update.beta_after is not None

        proposal = self._proposal(update)
        filed, exact = new_resistance.beta_with(self, proposal), self._exact_beta(result)
        doubts = {
            "surprising": update.chance < SURPRISING_CHANCE,
            "exact_lower": exact < min(filed - CHECK_TOLERANCE, self.limits["repair"]),
        }
        result["doubts"] = [code for code, holds in doubts.items() if holds]
        beta = exact if doubts["exact_lower"] else filed
        outcome = new_resistance.outcome_at(self, beta, in_doubt=any(doubts.values()))
        return Answer(outcome, result, proposal)

    def verdict(self) -> list[str]:
        if self.result["beta_after"] is None:
            return [*map(str, words.REFUTED[self.inputs["survived"]]), *self.unfit_warning]
        doubts = self.result["doubts"]
        sentences = new_resistance.change_in_beta(self) if self.study.proposal else self._no_gain()
        return [*sentences, str(words.SURPRISING)] if "surprising" in doubts else sentences

    def _no_gain(self) -> list[str]:
        if self._is_sample:
            message = _("The elements that were not loaded are unproved, so β stays at %s.")
        else:
            message = _("This proves too little to raise the resistance, so β stays at %s.")
        beta = self.row["beta"]
        sentences = [message % beta_text(self, beta)]
        if "exact_lower" in self.result["doubts"]:
            beta = self._exact_beta(self.result)
            message = _("The exact β is only %s, and this study is judged by it.")
            sentences.append(message % beta_text(self, beta))
        return [*sentences, new_resistance.standing_at(self, beta)]

    def blocks(self) -> Iterator[blocks.Block]:
        result, inputs = self.result, self.inputs
        before, after = result["beta_before"], result["beta_after"]
        if inputs["survived"] == "service":
            risk = _("Chance of failing in those years")
        else:
            risk = _("Chance of breaking in the test")
        loaded_only = _("Of the loaded elements only.") if self._is_sample else ""
        yield blocks.figures(
            (_("Exact β before"), beta_text(self, before), _("For one year.")),
            (
                _("Exact β after"),
                "–" if after is None else beta_text(self, after),
                loaded_only or _("For one year."),
            ),
            (risk, _percent(result["chance_against"]), _("As it looked beforehand.")),
        )
        yield blocks.plot(self._plot())
        yield blocks.heading(_("How it was found"))
        facts = [
            (_("Characteristic resistance before"), self._in_unit(result["characteristic_before"])),
            (_("Characteristic resistance after"), self._in_unit(result["characteristic_after"])),
        ]
        if result["wear_years"] is not None:
            facts.append((_("Years over which the wear grew"), decimal(result["wear_years"], 1)))
        yield blocks.facts(facts)
        notes = [words.MODEL, words.EVIDENCE[inputs.get("permanent_load", "service")]]
        if result["wear_years"] is not None and result["wear_years"] < self._stated_wear_years:
            notes.append(words.FASTER_WEAR)
        yield blocks.bullets(map(str, [*notes, words.CARRIED] if self.study.proposal else notes))

    def origin(self) -> str:
        if self.inputs["survived"] == "service":
            message = _("Its resistance was raised for survived service. Years counted: %d.")
            return message % int(self.inputs["years"])
        if self.inputs["permanent_load"] == "on_top":
            message = _("Its resistance rests on a proof load of %s, on top of the permanent load.")
        else:
            message = _("Its resistance rests on a proof load of %s, the permanent load included.")
        return message % self._in_unit(self.inputs["load"])

    def _update(self, wear_years: float | None) -> Update:
        member, inputs = Member.from_element(elements_of([self.row])), self.inputs
        if inputs["survived"] == "proof_load":
            is_whole = inputs["permanent_load"] == "included"
            return after_proof_load(member, load=inputs["load"], includes_permanent=is_whole)
        return after_service(
            member,
            years=inputs["years"],
            wear_percent=self.row["wear_percent"],
            wear_years=wear_years,
            load_share=inputs["past_load_percent"] / 100,
        )

    @property
    def _is_sample(self) -> bool:
        return self.inputs.get("coverage") == "some"

    def _exact_beta(self, result: dict[str, Any]) -> float:
        """Of the type as a whole, which has its unloaded elements too."""
        return float(result["beta_before" if self._is_sample else "beta_after"])

    @property
    def _stated_wear_years(self) -> float:
        stated = self.inputs["wear_years"]
        return float(self.inputs["years"] if stated is None else stated)

    def _wear_years(self) -> float:
        """Shortened until the even growth claims no more wear than any earlier survey found."""
        spans, wear = [self._stated_wear_years], self.row["wear_percent"]
        surveyed_on = date.fromisoformat(self.basis["surveyed_on"])
        for survey in self.basis["history"]:
            then = element_named(self.row["name"], survey["elements"])
            if then and has_loads(then) and then["wear_percent"] < wear:
                ago = (surveyed_on - date.fromisoformat(survey["surveyed_on"])).days / DAYS_IN_YEAR
                spans.append(ago * wear / (wear - then["wear_percent"]))
        return min(spans)

    def _proposal(self, update: Update) -> Proposal:
        """A row is lognormal again, so the gain is cut to what the exact β bears out."""
        assert update.characteristic_after
        assert update.beta_after is not None
        if self._is_sample:
            return {}
        beta = max(update.beta_after, RANGES["beta"].low)
        (at_exact_beta,) = resistance_needed(elements_of([self.row]), beta)
        scale = min(update.characteristic_after, at_exact_beta) / update.characteristic_before
        proposal = new_resistance.proposal_of(self, scale=scale)
        resistance = proposal.get(self.row["name"], {}).get("resistance") or 0
        return proposal if resistance > self.row["resistance"] else {}

    def _plot(self) -> BarPlot:
        changes = self.study.effect.get("elements", [])
        betas: list[tuple[str, float | None, Tone]] = [
            (_("Exact β before"), self.result["beta_before"], "third"),
            (_("Exact β after"), self.result["beta_after"], "second"),
            (_("Back-calculated β, as filed"), self.row["beta"], "third"),
            *((_("Back-calculated β after"), change["beta_after"], "main") for change in changes),
        ]
        unfit, repair = self.limits["unfit"], self.limits["repair"]
        return BarPlot(
            description=_("The element’s β before and after, exact and back-calculated."),
            axis=Axis("β"),
            bars=[
                Bar(label, beta, beta_text(self, beta), tone)
                for label, beta, tone in betas
                if beta is not None
            ],
            limits=[
                Limit(_("Unfit level, %s") % brief(unfit), unfit),
                Limit(_("Repair level, %s") % brief(repair), repair, "amber"),
            ],
        )

    def _in_unit(self, value: float | None) -> str:
        return "–" if value is None else f"{significant(value)} {self.row['unit']}".strip()


def _percent(chance: float) -> str:
    if chance < 1e-4:
        return f"< {brief(0.01)} %"
    return f"> {brief(99.9)} %" if chance > 0.999 else f"{significant(100 * chance, 3)} %"
