"""Readings uploaded in the form, and posted by a program."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessment.models import Study
from assessment.studies import running

FORM = {"quantity": "crack_width", "place": "Wall", "unit": "mm", "threshold": "0.4"}
FILE = "Datums;Platums, mm\n15.04.2024;0,18\n15.07.2024;0,2\n".encode("cp1257")
NEW = {"date": "2026-02-02", "value": 0.45}


@pytest.fixture
def post(building, people, browser_of):
    owner = browser_of(people.owner)

    def post_form(content=None, **values):
        file = {"readings-file": SimpleUploadedFile("r.csv", content)} if content else {}
        return owner.post(f"/buildings/{building.pk}/studies/readings/", FORM | values | file)

    return post_form


@pytest.fixture
def append(people, api_of):
    return lambda study, body, by=None: api_of(by or people.inspector).post(
        f"/api/v1/studies/{study.pk}/append/", body
    )


def box(response):
    return response.context["form"]["readings"].value()


def test_a_file_goes_into_the_box_to_be_checked_and_only_then_is_run(post):
    response = post(FILE)
    assert response.context["form"]["place"].value() == "Wall"
    assert not Study.objects.exists()
    assert post(readings=box(response)).status_code == 302
    assert Study.objects.get().inputs["readings"] == [
        {"date": "2024-04-15", "value": 0.18},
        {"date": "2024-07-15", "value": 0.2},
    ]


@pytest.mark.parametrize(("answer", "lines"), [("add", 3), ("replace", 2)])
def test_values_already_typed_are_asked_about(post, answer, lines):
    typed = "2024-01-15; 0.1"
    asked = post(FILE, readings=typed)
    assert box(asked) == typed
    kept = next(upload.kept for _, _, upload in asked.context["parts"] if upload)
    answers = {"readings-kept": kept, "readings-answer-typed": answer}
    assert len(box(post(readings=typed, **answers)).splitlines()) == lines


def test_a_bad_file_is_explained_and_what_was_typed_stays(post):
    response = post(b"Date;Value\n2024-04-15;0.1\n2024-05-15;wide\n", readings="2024-01-15; 0.1")
    assert "wide" in response.text
    assert box(response) == "2024-01-15; 0.1"


def test_a_posted_reading_makes_the_next_version_and_a_repeat_nothing(school, make, append):
    first = make("readings")
    response = append(first, {"readings": [NEW]})
    running.run(response.json()["id"])
    second = Study.objects.in_force().get()
    assert (response.status_code, second.replaces, second.outcome) == (201, first, "fails")
    assert second.inputs["readings"] == [*first.inputs["readings"], NEW]
    again = append(first, {"readings": [NEW]})
    assert (again.status_code, again.json()["id"]) == (200, second.pk)


def test_what_cannot_be_posted(school, make, append, people):
    study = make("readings")
    bad = append(study, {"readings": [NEW | {"date": "soon"}]})
    assert (bad.status_code, "date" in bad.text) == (400, True)
    assert append(study, {"readings": [NEW], "threshold": 9}).status_code == 400
    assert append(study, {"readings": [NEW]}, by=people.agency).status_code == 403
    assert append(make("target"), {"readings": [NEW]}).status_code == 409
    assert Study.objects.count() == 2
