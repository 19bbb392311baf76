import pytest

from assessment.models import Study
from assessment.studies import running
from tests.assessment.studies.builders import example, file_the_school


@pytest.fixture
def school(building, people):
    """The latest survey of the invented school."""
    return file_the_school(building, people.inspector)


@pytest.fixture
def make(building, people, api_of):
    """Make a study by the API, from a kind's example unless told otherwise, and calculate it."""

    def make_study(kind, by=None, **changes):
        body = example(kind) | {"building": building.pk} | changes
        response = api_of(by or people.inspector).post("/api/v1/studies/", body)
        assert response.status_code == 201, response.json()
        running.run(response.json()["id"])
        return Study.objects.get(pk=response.json()["id"])

    return make_study
