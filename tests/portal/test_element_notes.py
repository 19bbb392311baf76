import io

from assessment import jobs
from assessment.models import Assessment
from inspections.element_files import read_element_file
from inspections.models import Survey
from portal.reports.elements import element_notes
from tests.builders import MARKUP, SLAB, filed, survey_values

NOTES = {
    "role": "slab",
    "knowledge_level": "extended",
    "falls_with": MARKUP,
    "estimated_from": "precast=3.44; finishes=3.2; imposed=10",
}
NOTED = SLAB | NOTES | {"resistance": 26.59}


def test_notes_go_through_the_api_into_the_report(api_of, people, building):
    body = survey_values(
        building=building.pk, elements=[NOTED, SLAB | {"name": "Plain"}], total_volume=10
    )
    noted, _plain = api_of(people.inspector).post("/api/v1/surveys/", body).json()["elements"]
    assert {name: noted[name] for name in NOTES} == NOTES
    ((name, text),) = element_notes(Survey.objects.get(), {})
    assert name == "Slabs"
    for words in (
        "R₀ = 26.59 is an estimate",
        "design load of 19.944",
        "Finishes 3.2 × 1.3",
        "Extended (at least 50 % of the elements checked and 2 samples taken)",
        "The weight 0.1 is outside 0 to 0.06",
        MARKUP,
    ):
        assert words in text


def test_notes_change_no_number(people, building):
    plain = filed(building, people.inspector, elements=[SLAB | {"resistance": 26.59}])
    noted = filed(building, people.inspector, elements=[NOTED])
    assert noted.assessment.elements == plain.assessment.elements


def test_a_resistance_changed_by_hand_is_not_called_an_estimate(people, building):
    survey = filed(building, people.inspector, elements=[NOTED | {"resistance": 25}])
    assert "estimate" not in dict(element_notes(survey, {}))["Slabs"]


def test_notes_are_read_from_a_file():
    content = "\n".join("\t".join(map(str, line)) for line in (NOTED, NOTED.values()))
    (row,) = read_element_file(io.BytesIO(content.encode())).rows
    assert row.cells["estimated_from"] == NOTES["estimated_from"]


def test_inputs_stored_without_the_notes_still_calculate_and_open(browser_of, people, building):
    survey = filed(building, people.inspector, elements=[SLAB], calculate=False)
    inputs = survey.assessment.inputs
    inputs["elements"] = [{k: v for k, v in inputs["elements"][0].items() if k not in NOTES}]
    Assessment.objects.update(inputs=inputs)
    jobs.run(survey.assessment.pk)
    assert "Meets target" in browser_of(people.inspector).get(survey.get_absolute_url()).text
