import copy
import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils.html import escape

from assessment.models import RatingPolicy
from assessment.policy import DEFAULT_RULES
from assessment.preview import preview_table
from inspections.documents import from_json
from inspections.drafts import open_draft
from portal.reports.content import SurveyContent
from tests.builders import MARKUP, SLAB, filed, survey_post, valmiera_rows, with_betas


@pytest.fixture
def preview(browser_of, people, building):
    draft = open_draft(building=building, inspector=people.inspector)
    client = browser_of(people.inspector)
    return lambda **values: client.post(
        reverse("preview", args=[draft.pk]), survey_post(**values)
    ).json()


def random_table(seed):
    rng, rows = random.Random(seed), []
    for index in range(12):
        loads = {
            "resistance": rng.uniform(1, 400) ** rng.random(),
            "wear_percent": rng.choice([0, 35, 100]),
            "cov_resistance": rng.choice([None, 0.08]),
            "cov_permanent": rng.choice([None, 0]),
            "cov_variable": rng.choice([None, 0, 0.25]),
        }
        row = SLAB | loads if index % 4 else {"beta": rng.uniform(1, 9)}
        rows.append(row | {"name": f"Type {index}", "collapse_volume": rng.uniform(1, 50)})
    return rows


@pytest.mark.parametrize("rows", [valmiera_rows(), *map(random_table, range(3))])
def test_the_preview_is_what_filing_gives(preview, people, building, rows):
    survey = filed(building, people.inspector, elements=rows, total_volume=400)
    stored, report = survey.assessment, SurveyContent(survey, survey.inspector)
    found = preview_table(
        open_draft(building=building, inspector=people.inspector),
        from_json({"elements": rows})["elements"],
        consequence_class="CC2",
        total_volume="400",
        rules=DEFAULT_RULES,
    )
    assert [row.beta for row in found.rows] == [element["beta"] for element in stored.elements]
    assert found.result.rating.index.value == stored.global_index

    reply = preview(elements=rows, total_volume=400)
    assert [row["beta"] for row in reply["rows"].values()] == [row["beta"] for row in report.rows]
    assert f"Λ = {report.figures[0][1]}" in reply["line"]
    assert f'data-light="{stored.light}"' in reply["line"]


def test_it_follows_the_policy_in_force_and_stores_nothing(preview):
    assert 'data-light="green"' in preview(elements=with_betas(3.5))["line"]
    rules = copy.deepcopy(DEFAULT_RULES)
    rules["classes"]["CC2"]["repair"] = 3.6
    RatingPolicy.objects.create(version=2, rules=rules)
    with CaptureQueriesContext(connection) as queries:
        assert 'data-light="amber"' in preview(elements=with_betas(3.5))["line"]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


def test_ready_rows_get_their_beta_under_their_own_index(preview):
    unnamed = SLAB | {"name": "", "collapse_volume": "", "wear_percent": "40%"}
    reply = preview(elements=[{"name": " "}, SLAB | {"resistance": "1,044"}, unnamed])
    assert {index: row["beta"] for index, row in reply["rows"].items()} == {"1": "", "2": "2.68"}
    assert "two ways" in reply["rows"]["1"]["errors"]["resistance"]


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({}, "has a complete row"),
        ({"elements": [SLAB, {"name": "Stairs"}]}, "every row is complete"),
        ({"elements": [SLAB, SLAB]}, "no error"),
        ({"elements": [SLAB, *with_betas(3)]}, "not a mixture"),
        ({"elements": [SLAB], "consequence_class": ""}, "Choose the consequence class"),
        ({"elements": [SLAB], "total_volume": 0.5}, "at least the largest"),
        ({"elements": [SLAB], "total_volume": "many"}, "not a finite number"),
    ],
)
def test_there_is_no_index_without_a_whole_valid_table(preview, values, reason):
    reply = preview(**values)
    for part in (reply["line"], reply["full"]):
        assert reason in part
        assert "data-light" not in part


def test_a_search_that_does_not_converge_gives_no_number(preview, monkeypatch):
    def give_up(*columns, out):
        out[:] = float("nan")

    monkeypatch.setattr("reliability._back_calculation._by_halley", give_up)
    monkeypatch.setattr("reliability._back_calculation._by_bisection", lambda *_: float("nan"))
    reply = preview(elements=[SLAB])
    assert reply["rows"]["0"]["beta"] == ""
    assert "did not converge" in reply["line"]


def test_an_implausible_row_is_not_said_to_meet_its_target(preview):
    reply = preview(elements=[SLAB | {"resistance": 26580}])
    row = reply["rows"]["0"]
    assert (row["beta"], row["state"]) == ("≥ 12.00", "In doubt")
    assert "Check its unit" in row["warnings"][0]
    assert "must be confirmed" in reply["line"]


def test_a_volume_is_held_to_its_range_only_as_a_share_of_the_total(preview):
    def warnings(row, **values):
        return preview(elements=[row | {"role": "slab"}], **values)["rows"]["0"]["warnings"]

    assert warnings(SLAB) == warnings(SLAB, total_volume=100) == []
    assert "0.1 is outside 0 to 0.06" in warnings(SLAB, total_volume=10)[0]
    assert "1 is outside" in warnings(with_betas(3)[0])[0]
    assert "Give the total" in preview(elements=[SLAB | {"role": "slab"}])["full"]


def test_names_stay_text(preview):
    full = preview(elements=[SLAB | {"name": MARKUP, "wear_percent": 80}])["full"]
    assert escape(MARKUP) in full
    assert "<b>" not in full
