"""A study's result on its way into a revision of the survey."""

import pytest

from assessment import jobs
from assessment.studies.carrying import sources_of
from inspections.drafts import Stamp, file_draft
from inspections.models import Doubt, Draft
from tests.assessment.studies.builders import SCHOOL, example
from tests.builders import corrected, filed, pdf_text


@pytest.fixture
def carry(people, browser_of):
    return lambda study, by=None: browser_of(by or people.inspector).post(
        f"/studies/{study.pk}/carry/", follow=True
    )


def file_the_draft():
    draft = Draft.objects.get()
    stamp = Stamp(draft.revision)
    filing = file_draft(draft=draft, document=draft.document, stamp=stamp, confirmed=Doubt.values)
    jobs.run(filing.survey.assessment.pk)
    filing.survey.refresh_from_db()
    return filing.survey


def rows_with(name, **changes):
    return [row | changes if row["name"] == name else row for row in SCHOOL[1]["elements"]]


@pytest.mark.parametrize(
    "kind", ["material_tests", "resistance_model", "proof_load", "limit_state"]
)
def test_the_revision_has_the_promised_numbers_and_says_where_they_came_from(
    school, make, carry, people, browser_of, kind
):
    study = make(kind)
    carry(study)
    revision = file_the_draft()
    (promised,) = study.effect["elements"]
    before, after = (
        {row["name"]: row["beta"] for row in survey.assessment.elements}
        for survey in (school, revision)
    )
    assert (revision.replaces, revision.surveyed_on) == (school, school.surveyed_on)
    assert before[study.element] == promised["beta_before"] != promised["beta_after"]
    assert after == pytest.approx(before | {study.element: promised["beta_after"]}, abs=1e-9)
    assert revision.assessment.global_index == pytest.approx(study.effect["after"]["index"])
    owner = browser_of(people.owner)
    assert f"Values from study {study.pk}" in owner.get(revision.get_absolute_url()).text
    report = owner.get(f"/surveys/{revision.pk}/report.pdf").content
    assert f"Values from study {study.pk}" in pdf_text(report)


def test_carrying_twice_or_two_studies_makes_one_draft(school, make, carry):
    tests, formula = make("material_tests"), make("limit_state")
    for study in (tests, formula, tests):
        carry(study)
    revision = file_the_draft()
    assert sources_of(revision) == {tests.element: tests, formula.element: formula}
    assert revision.correction_reason.count("Values from study") == 2


def test_a_row_that_has_changed_since_is_not_overwritten(school, make, carry):
    study = make("material_tests")
    corrected(school, **SCHOOL[1] | {"elements": rows_with(study.element, wear_percent=40)})
    assert "no longer has the values that this study used" in carry(study).text
    assert not Draft.objects.exists()


def test_the_origin_lasts_while_the_number_does(school, building, make, people):
    study = make("material_tests")
    values = study.proposal[study.element]

    def later(day, **changes):
        rows = rows_with(study.element, **values | changes)
        return filed(building, people.inspector, surveyed_on=day, elements=rows)

    assert sources_of(later("2025-10-01", wear_percent=20)) == {study.element: study}
    assert sources_of(later("2025-11-01", resistance=values["resistance"] + 1)) == {}


def test_only_an_inspector_of_the_studys_organisation_carries_one_in_force(
    school, make, carry, people, api_of
):
    study = make("material_tests")
    others = (people.other_inspector, people.regulator, people.owner)
    assert [carry(study, by).status_code for by in others] == [404, 403, 403]
    api_of(people.inspector).post(f"/api/v1/studies/{study.pk}/withdraw/", {"reason": "Mixed up"})
    assert carry(study).status_code == 403
    assert not Draft.objects.exists()


def test_evidence_that_was_carried_is_not_counted_again(school, make, carry, people, api_of):
    def refusal(kind, **changes):
        body = example(kind) | {"building": school.building_id} | changes
        response = api_of(people.inspector).post("/api/v1/studies/", body)
        assert response.status_code == 400
        return response.text

    cores, proof = make("material_tests"), make("proof_load")
    carry(cores)
    carry(proof)
    file_the_draft()
    assert "Give the value that it found: 24.38" in refusal("material_tests")
    assert "count the same survival twice" in refusal("proof_load")
    assert "no longer from an assumed strength" in refusal("material_tests", element=proof.element)
    again = make("material_tests", inputs=example(cores.kind)["inputs"] | {"assumed_value": 24.38})
    (change,) = again.effect["elements"]
    assert change["beta_after"] == pytest.approx(change["beta_before"], abs=0.01)
