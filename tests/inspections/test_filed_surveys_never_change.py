import pytest
from django.db import IntegrityError, connection

from inspections.filing import withdraw_survey
from tests.builders import SLAB, filed, finding, uploaded

STATEMENTS = [
    "UPDATE inspections_survey SET surveyed_on = '2020-01-01'",
    "UPDATE inspections_finding SET risk_factor = 'RF1'",
    "UPDATE inspections_element SET wear_percent = 1",
    "UPDATE assessment_assessment SET global_index = 3.8",
    "UPDATE assessment_ratingpolicy SET rules = '{}'",
    "UPDATE inspections_enclosure SET finding_id = NULL",
    "UPDATE inspections_attachment SET content = 'other'",
    "UPDATE inspections_withdrawal SET reason = ''",
    "DELETE FROM inspections_enclosure",
    "DELETE FROM inspections_withdrawal",
    "DELETE FROM inspections_survey",
    "DELETE FROM inspections_finding",
    "DELETE FROM inspections_element",
    "DELETE FROM assessment_assessment",
    "DELETE FROM assessment_ratingpolicy",
]


@pytest.fixture
def survey(building, people):
    found = finding("RF3") | {"photos": [uploaded(building, people.inspector).pk]}
    survey = filed(building, people.inspector, findings=[found], elements=[SLAB])
    withdraw_survey(survey=survey, person=people.inspector, reason="The wrong building")
    return survey


@pytest.mark.parametrize("statement", STATEMENTS)
def test_the_database_refuses_a_change(survey, statement):
    with pytest.raises(IntegrityError, match="is final"), connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.mark.parametrize("rows", ["findings", "elements"])
@pytest.mark.parametrize("position", [0, 1])
def test_the_database_refuses_a_late_row(survey, rows, position):
    with pytest.raises(IntegrityError):
        getattr(survey, rows).create(position=position)


@pytest.mark.parametrize("position", [0, 1])
def test_the_database_refuses_a_late_photo(survey, position):
    attachment = uploaded(survey.building, survey.inspector)
    with pytest.raises(IntegrityError):
        survey.enclosures.create(position=position, attachment=attachment)
