import pytest

from assessment.studies.carrying import sources_of
from assessment.studies.levels import levels_of
from portal.reports.studies import studies_of
from tests.assessment.studies.builders import SCHOOL, example
from tests.builders import corrected, filed, finding, with_betas

TRUSSES, SLABS = "Steel roof trusses", "Floor slabs"


@pytest.fixture
def levels(building, people):
    def of(survey):
        found = levels_of(survey, list(studies_of(building, people.inspector)), sources_of(survey))
        return {item.name: (item.level, item.next_step) for item in found}

    return of


def test_an_element_climbs_the_levels_until_it_passes(school, make, levels):
    assert levels(school)[TRUSSES] == (2, "material_tests")
    measured = {"properties": "measured", "measured_resistance": 6.6, "evidence": "Gauged"}
    make("partial_factors", element=TRUSSES, inputs=measured | {"gamma_resistance": 1})
    assert levels(school)[TRUSSES] == (3, "target")


def test_a_modified_target_excuses_a_beta_but_never_an_unfit_one(school, make, levels):
    assert make("target", inputs={"target": "jcss.medium.high_cost"}).outcome == "passes"
    make("target", element=SLABS)
    found = levels(school)
    assert (found[TRUSSES], found[SLABS]) == ((4, ""), (4, "limit_state"))


def test_a_result_that_is_not_yet_in_the_survey_asks_to_be_carried(school, make, levels):
    tests, formula = make("material_tests"), make("limit_state")
    found = levels(school)
    assert (found[tests.element], found[formula.element]) == ((3, "carry"), (5, "carry"))


def test_a_study_stops_counting_once_the_row_has_other_values(school, make, levels):
    make("target")
    rows = [row | {"wear_percent": row["wear_percent"] + 5} for row in SCHOOL[1]["elements"]]
    revision = corrected(school, **SCHOOL[1] | {"elements": rows})
    assert levels(revision)[TRUSSES] == (2, "material_tests")


def test_readings_past_their_threshold_fail_an_element_whose_beta_is_high(
    building, people, make, levels
):
    survey = filed(building, people.inspector, elements=with_betas(5, 5))
    make("readings", element="Type 0", inputs=example("readings")["inputs"] | {"threshold": 0.2})
    assert levels(survey) == {"Type 0": (None, "limit_state"), "Type 1": (None, "")}


def test_the_survey_page_links_each_next_step(school, people, browser_of):
    inspector = browser_of(people.inspector)
    path = f"/buildings/{school.building_id}/studies/material_tests/"
    link = f"{path}?survey={school.pk}&amp;element=Floor%20slabs"
    page = inspector.get(school.get_absolute_url()).text
    assert f'<a href="{link}">Make it safe first. Test the material' in page
    assert "Material tests: Floor slabs" in inspector.get(link.replace("&amp;", "&")).text


def test_a_visual_survey_is_level_zero(building, people, browser_of):
    survey = filed(building, people.inspector, findings=[finding("RF1")])
    assert "level 0: visual" in browser_of(people.owner).get(survey.get_absolute_url()).text
