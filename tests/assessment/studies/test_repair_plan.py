import pytest

from assessment import jobs
from assessment.models import Assessment
from inspections.drafts import Stamp, file_draft
from inspections.models import Doubt, Draft
from tests.assessment.studies.builders import basis, errors, studied, studied_example, verdict
from tests.builders import SLAB, filed, survey_post, valmiera_rows, with_betas

KIND = "repair_plan"


def costs(**by_name):
    return [{"name": name.replace("_", " "), "cost": cost} for name, cost in by_name.items()]


def names(plan):
    return [item["name"] for item in plan["repairs"]]


def test_the_worked_example():
    study = studied_example(KIND)
    plans = study.result["plans"]
    assert {goal: (plan["cost"], plan["light"]) for goal, plan in plans.items()} == {
        "amber": (48000, "amber"),
        "green": (199000, "green"),
        "budget": (144000, "amber"),
    }
    assert study.effect["after"]["index"] == plans["budget"]["index"]
    assert all(3.8 <= item["beta_after"] < 3.81 for item in study.effect["elements"])


def test_a_budget_goes_to_the_dangerous_type_before_it_raises_lambda():
    rows = [{"name": "Stair", "weight": 0.01, "beta": 1}, {"name": "Wall", "weight": 1, "beta": 2}]
    inputs = {"costs": costs(Stair=10, Wall=10), "goal": "budget", "budget": 10}
    study = studied(KIND, inputs, on=basis(rows))
    assert (study.outcome, study.proposal) == ("caution", {"Stair": {"beta": 3.8}})
    assert "Red: dangerous" in verdict(study)


def test_a_budget_too_small_for_anything_says_what_stays_dangerous():
    study = studied_example(KIND, budget=100)
    assert (study.outcome, study.proposal) == ("caution", {})
    assert "Still dangerously weak: Floor slabs." in verdict(study)


def test_a_light_out_of_reach_names_the_missing_cost():
    study = studied(KIND, {"costs": costs(Floor_slabs=1)})
    assert (study.outcome, study.proposal, study.result["plans"]["green"]) == ("caution", {}, None)
    assert "have no cost: Floor beams." in verdict(study)


def test_a_repair_to_too_low_a_beta_does_not_promise_green():
    study = studied(KIND, {"beta": 3.2, "costs": costs(Type_0=1)}, on=basis(with_betas(1)))
    assert (study.result["plans"]["green"], study.result["plans"]["amber"]["cost"]) == (None, 1)


def test_without_costs_it_gives_the_needs():
    study = studied(KIND, {}, on=basis([SLAB | {"wear_percent": 100}]))
    (need,) = study.result["needs"]
    assert (need["resistance"], need["variable_load_allowed"]) == (0, None)
    assert "Add costs" in verdict(study)


def test_a_finding_is_not_planned_away():
    seen = {"light": "red", "code": "dangerous_finding", "parts": ["roof"]}
    on = basis(with_betas(2), building_reasons=[seen])
    study = studied(KIND, {"costs": costs(Type_0=1)}, on=on)
    assert study.outcome == "caution"
    assert "unacceptable danger in the roof" in verdict(study)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"costs": costs(Gutters=1)}, "no element type “Gutters”"),
        ({"costs": costs(Floor_slabs=1, floor_SLABS=2)}, "twice"),
        ({"goal": "budget", "budget": 5}, "at least one"),
    ],
)
def test_refusals(inputs, words):
    assert words in errors(KIND, inputs)["inputs.costs"][0]


@pytest.mark.parametrize("goal", ["amber", "green"])
def test_filing_the_plan_for_valmiera_gives_the_light_that_it_promised(
    building, people, make, browser_of, goal
):
    rows = valmiera_rows()
    survey = filed(building, people.inspector, elements=rows)
    record = list(Assessment.objects.values())
    prices = [{"name": row["name"], "cost": 100 * int(row["count"])} for row in rows]
    study = make(KIND, inputs={"costs": prices, "goal": goal})
    browser_of(people.inspector).post(f"/studies/{study.pk}/carry/")
    building.refresh_from_db()
    assert (building.light, list(Assessment.objects.values())) == ("red", record)

    draft = Draft.objects.get()
    assert (draft.follows, draft.replaces, draft.document.get("surveyed_on")) == (
        survey,
        None,
        None,
    )
    document = draft.document | survey_post(surveyed_on="2020-06-01")
    stamp = Stamp(draft.revision)
    after = file_draft(draft=draft, document=document, stamp=stamp, confirmed=Doubt.values).survey
    jobs.run(after.assessment.pk)
    building.refresh_from_db()
    promised = study.result["plans"][goal]
    assert building.light == promised["light"] == goal
    assert building.global_index == pytest.approx(promised["index"], abs=1e-9)
    page = browser_of(people.owner).get(after.get_absolute_url()).text
    assert page.count("the value that the plan called for") == len(names(promised))
