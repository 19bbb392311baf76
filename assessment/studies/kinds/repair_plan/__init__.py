"""What each type needs to reach a β, and which types to repair."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.figures import index_figure
from assessment.models import Outcome
from assessment.rating import VISUAL_CODES
from assessment.reasons import in_words
from assessment.studies import blocks
from assessment.studies.axes import Axis
from assessment.studies.blocks import Block
from assessment.studies.effects import rated
from assessment.studies.kind import Answer, Group, Kind, Subject
from assessment.studies.kinds.repair_plan.form import GOALS, RepairPlanForm
from assessment.studies.kinds.repair_plan.needs import TONES, Needs
from assessment.studies.kinds.repair_plan.planning import Planner
from assessment.studies.plots import Bar, BarPlot, Limit
from registry.figures import brief, money
from registry.lights import Light
from registry.models import Role


class RepairPlan(Kind):
    title = gettext_lazy("Repair plan")
    summary = gettext_lazy(
        "What each element needs, the cheapest repairs that reach amber or green, and the best "
        "use of a budget."
    )
    group = Group.WHAT_TO_DO
    subject = Subject.SURVEY
    form = RepairPlanForm
    roles = (*Kind.roles, Role.OWNER)
    proposes_works = True

    def calculate(self) -> Answer:
        planner, goal = Planner(self.inputs, self.basis), self.inputs["goal"]
        result: dict[str, Any] = {
            "needs": planner.needs,
            "now": rated(planner.rows, self.basis),
            "plans": {},
        }
        if all(row["cost"] is None for row in self.inputs["costs"]):
            return Answer(Outcome.INFORMS, result)
        try:
            result["plans"] = planner.plans(self.inputs.get("budget"))
        except TimeoutError:
            return Answer(Outcome.NO_ANSWER, result)
        if not (plan := result["plans"][goal]):
            return Answer(Outcome.CAUTION, result | {"lacking_costs": planner.blocking(goal)})
        is_partial = plan["light"] == Light.RED or self._findings or not plan["is_best"]
        proposal = {item["name"]: planner.repairs[item["name"]] for item in plan["repairs"]}
        return Answer(Outcome.CAUTION if is_partial else Outcome.INFORMS, result, proposal)

    def verdict(self) -> list[str]:
        sentences = self._about_plan() if self.result["plans"] else self._about_needs()
        if findings := self._findings:
            sentences += [
                _("No plan here mends what was seen, which also holds the light:"),
                *in_words(findings),
            ]
        return sentences

    def blocks(self) -> Iterator[Block]:
        if plan := self._plan:
            yield blocks.figures(
                (_("Cost"), money(plan["cost"]), self.inputs["currency"]),
                (
                    _("Λ afterwards"),
                    self._index(plan),
                    _("Now %s") % self._index(self.result["now"]),
                ),
                (_("Types to repair"), str(len(plan["repairs"])), ""),
            )
        if self.result["plans"]:
            yield from self._comparison()
        needs = Needs(self)
        yield blocks.heading(_("What each type needs to reach β = %s") % brief(self.inputs["beta"]))
        yield blocks.text(
            _("Either the resistance or the lower variable load is enough. The plans strengthen.")
        )
        yield needs.table()
        if not self.result["plans"]:
            yield blocks.plot(needs.plot())
        yield blocks.text(
            _(
                "Loads and variations are taken to stay as surveyed. If a repair adds weight, or "
                "moves load to other elements, the survey after it must allow for that."
            )
        )

    def origin(self) -> str:
        return _("This is the value that the plan called for, to reach β = %s.") % brief(
            self.inputs["beta"]
        )

    @property
    def _plan(self) -> dict[str, Any] | None:
        plan: dict[str, Any] | None = self.result["plans"].get(self.inputs["goal"])
        return plan

    @property
    def _findings(self) -> list[Any]:
        reasons = self.basis["building_reasons"]
        return [r for r in reasons if r["code"] in VISUAL_CODES and r["light"] != Light.GREEN]

    def _index(self, rating: dict[str, Any]) -> str:
        return index_figure(rating["index"], self.limits)

    def _price(self, plan: dict[str, Any]) -> str:
        return f"{money(plan['cost'])} {self.inputs['currency']}"

    def _about_needs(self) -> list[str]:
        if self.study.outcome == Outcome.NO_ANSWER:
            return [_("The search for a plan did not finish. Give costs for fewer types.")]
        short = sum(need["is_short"] for need in self.result["needs"])
        words = {
            "beta": brief(self.inputs["beta"]),
            "short": short,
            "all": len(self.result["needs"]),
        }
        return [
            _("Element types under β = %(beta)s: %(short)d of %(all)d.") % words,
            *([_("Add costs to get a plan.")] if short else []),
        ]

    def _about_plan(self) -> list[str]:
        if not (plan := self._plan):
            light = Light(self.inputs["goal"]).label
            lacking = ", ".join(self.result["lacking_costs"])
            return [
                _("No choice of these repairs reaches “%s”.") % light,
                _("These types must be repaired, and have no cost: %s.") % lacking
                if lacking
                else _("Give costs for more types, or repair to a higher β."),
            ]
        words = {
            "cost": self._price(plan),
            "light": Light(plan["light"]).label,
            "names": ", ".join(item["name"] for item in plan["repairs"]),
        }
        if plan["repairs"]:
            sentences = [
                _("For %(cost)s, the calculated light would be “%(light)s”.") % words,
                _("Repair: %(names)s.") % words,
            ]
        elif self.inputs["goal"] == "budget":
            sentences = [
                _("The budget buys no repair that helps. The calculated light stays “%(light)s”.")
                % words
            ]
        else:
            sentences = [_("That takes no repair: the calculated light is “%(light)s”.") % words]
        if plan["still_dangerous"]:
            sentences.append(_("Still dangerously weak: %s.") % ", ".join(plan["still_dangerous"]))
        if not plan["is_best"]:
            sentences.append(_("The search ran out of time, so a better plan may exist."))
        return sentences

    def _comparison(self) -> Iterator[Block]:
        plans = {
            GOALS[goal]: self.result["plans"][goal]
            for goal in GOALS
            if goal in self.result["plans"]
        }
        yield blocks.heading(_("The plans compared"))
        yield blocks.prose_table(
            [_("Plan"), _("Types to repair"), _("Cost"), _("Calculated light")],
            (
                [
                    str(title),
                    ", ".join(item["name"] for item in plan["repairs"]) or "–",
                    self._price(plan),
                    f"{Light(plan['light']).label}; Λ\N{NO-BREAK SPACE}{self._index(plan)}",
                ]
                if plan
                else [str(title), _("Out of reach"), "–", "–"]
                for title, plan in plans.items()
            ),
        )
        ratings = {_("Now"): self.result["now"]} | {str(t): p for t, p in plans.items() if p}
        yield blocks.plot(
            BarPlot(
                description=_("Λ now and after each plan. The same figures are in the table."),
                axis=Axis(_("Reliability index Λ"), low=0),
                bars=[
                    Bar(t, r["index"], self._index(r), TONES[r["light"]])
                    for t, r in ratings.items()
                ],
                limits=[
                    Limit(_("Unfit below %s") % brief(self.limits["unfit"]), self.limits["unfit"]),
                    Limit(
                        _("Repair below %s") % brief(self.limits["repair"]),
                        self.limits["repair"],
                        "amber",
                    ),
                ],
            )
        )
