import pytest
from django.db import IntegrityError, connection

from tests.builders import SLAB, filed, finding

STATEMENTS = [
    "UPDATE inspections_survey SET surveyed_on = '2020-01-01'",
    "UPDATE inspections_finding SET risk_factor = 'RF1'",
    "UPDATE inspections_element SET wear_percent = 1",
    "UPDATE assessment_assessment SET global_index = 3.8",
    "UPDATE assessment_ratingpolicy SET rules = '{}'",
    "DELETE FROM inspections_survey",
    "DELETE FROM inspections_finding",
    "DELETE FROM inspections_element",
    "DELETE FROM assessment_assessment",
    "DELETE FROM assessment_ratingpolicy",
]


@pytest.fixture
def survey(building, people):
    return filed(building, people.inspector, findings=[finding("RF3")], elements=[SLAB])


@pytest.mark.parametrize("statement", STATEMENTS)
def test_the_database_refuses_a_change(survey, statement):
    with pytest.raises(IntegrityError, match="is final"), connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.mark.parametrize("rows", ["findings", "elements"])
@pytest.mark.parametrize("position", [0, 1])
def test_the_database_refuses_a_late_row(survey, rows, position):
    with pytest.raises(IntegrityError):
        getattr(survey, rows).create(position=position)
