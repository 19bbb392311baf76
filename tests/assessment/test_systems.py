import math

import pytest
from django.db import DatabaseError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from scipy import stats

from assessment.models import Assessment
from tests.builders import SLAB, filed, pdf_text, valmiera_rows, with_betas

FRAME = with_betas(*[2.8] * 3, *[3.2] * 5, 5.5)


def test_a_result_stores_its_bounds_and_the_api_gives_them(building, people, api_of):
    assessment = filed(building, people.inspector, elements=FRAME).assessment
    reply = api_of(people.agency).get(f"/api/v1/assessments/{assessment.pk}/").json()
    assert reply["systems"] == assessment.systems
    bounds = reply["systems"][0]
    half = next(point for point in bounds["sweep"] if point["rho"] == 0.5)
    figures = [bounds["simple_low"], bounds["simple_high"]]
    figures += [half["ditlevsen_low"], half["ditlevsen_high"], half["pf"]]
    assert figures == pytest.approx([0.002555, 0.011051, 0.009033, 0.010323, 0.009536], abs=5e-7)


def test_major_types_are_those_from_a_weight_of_0_06(building, people):
    rows = zip(with_betas(4, 3, 2, 1.9), (1, 0.06, 0.059, 0), strict=True)
    elements = [row | {"weight": weight} for row, weight in rows]
    every, major = filed(building, people.inspector, elements=elements).assessment.systems
    assert [(s["scope"], s["type_count"]) for s in (every, major)] == [("any", 4), ("major", 2)]
    assert every["simple_high"] == pytest.approx(1 - math.prod(stats.norm.cdf([4, 3, 2, 1.9])))
    assert major["simple_high"] == pytest.approx(1 - math.prod(stats.norm.cdf([4, 3])))


def test_a_visual_survey_has_no_bounds(building, people):
    assert filed(building, people.inspector).assessment.systems == []


@pytest.mark.parametrize(
    ("elements", "words"),
    [
        (FRAME, "9 types are counted. Whatever the correlation, the probability is between 2.56"),
        (FRAME, "Every type has a weight of 0.06 or more"),
        (valmiera_rows(), "A major type fails (W ≥ 0.06)"),
        (with_betas(12), "1 type is counted. Whatever the correlation, the probability is 1.78"),
        (with_betas(-5, -5, -5), "Whatever the correlation, the probability is 1.000."),
        ([SLAB | {"wear_percent": 100}], "A type has Pf = 1, so failure is certain."),
        ([{"name": "Stairs", "weight": 0.01, "beta": 3}], "No type has a weight of 0.06 or more"),
    ],
)
def test_the_page_and_the_report_show_them(building, people, browser_of, elements, words):
    survey = filed(building, people.inspector, elements=elements)
    client = browser_of(people.owner)
    page = client.get(f"/surveys/{survey.pk}/").text
    report = pdf_text(client.get(f"/surveys/{survey.pk}/report.pdf").content)
    assert words in page
    assert words in report
    charts = 2 if "A major type fails" in words else 1
    assert page.count("Correlation ρ between types") == charts
    assert report.count("Correlation ρ between types") == charts


def test_results_from_before_the_bounds_gain_them_and_stay_final(building, people):
    filed(building, people.inspector, elements=valmiera_rows())
    filed(building, people.inspector, surveyed_on="2019-01-01")
    filed(building, people.inspector, surveyed_on="2020-01-01", elements=FRAME, calculate=False)
    before = list(Assessment.objects.order_by("pk").values())
    assert [len(row["systems"]) for row in before] == [2, 0, 0]

    loader, key = MigrationLoader(connection), ("assessment", "0003_system_bounds")
    connection.check_constraints()
    with connection.schema_editor() as editor:
        loader.get_migration(*key).unapply(loader.project_state(key, at_end=False), editor)
    with connection.schema_editor() as editor:
        loader.get_migration(*key).apply(loader.project_state(key, at_end=False), editor)

    assert list(Assessment.objects.order_by("pk").values()) == before
    with pytest.raises(DatabaseError), transaction.atomic():
        Assessment.objects.filter(pk=before[0]["id"]).update(systems=[])
