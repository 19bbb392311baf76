"""Corrections and withdrawals, and what they do to the light."""

from contextlib import suppress

import pytest
from django.utils import translation

from assessment import jobs
from assessment.history import history_of
from assessment.models import Assessment
from inspections.copies import document_of
from inspections.differences import differences
from inspections.entry import SurveyEntry
from inspections.filing import NotInForce, withdraw_survey
from inspections.models import Doubt, Survey, Withdrawal
from tests.builders import (
    MARKUP,
    SLAB,
    corrected,
    entry_for,
    filed,
    finding,
    make_building,
    pdf_text,
    survey_values,
    uploaded,
    with_betas,
)
from tests.stack import at_once

WEAK, SOUND = with_betas(1.2), with_betas(4)


def light_of(building):
    building.refresh_from_db()
    return building.light


def withdraw(survey):
    withdraw_survey(survey=survey, person=survey.inspector, reason=f"Wrong building {MARKUP}")


def test_a_correction_improves_the_light_only_once_it_is_calculated(building, people):
    first = filed(building, people.inspector, elements=WEAK)
    second = corrected(first, elements=SOUND, calculate=False)
    assert light_of(building) == "red"
    Assessment.objects.filter(survey=second).update(status="failed")
    jobs.retry(second.assessment.pk)
    assert light_of(building) == "red"
    jobs.run(second.assessment.pk)
    assert light_of(building) == "green"
    assert [entry.assessment.survey for entry in history_of(building.pk)] == [second]


@pytest.mark.parametrize("day", ["2017-01-01", "2018-10-31", "2019-01-01"])
def test_a_danger_that_a_correction_adds_shows_at_once_whatever_its_date(building, people, day):
    first = filed(building, people.inspector, elements=SOUND)
    corrected(first, surveyed_on=day, findings=[finding("RF3")], elements=SOUND, calculate=False)
    assert light_of(building) == "red"


def test_a_late_result_of_a_corrected_or_withdrawn_survey_changes_nothing(building, people):
    first = filed(building, people.inspector, elements=SOUND, calculate=False)
    second = corrected(first, elements=with_betas(4.1), calculate=False)
    third = corrected(second, elements=WEAK)
    jobs.run(second.assessment.pk)
    assert light_of(building) == "red"
    withdraw(third)
    jobs.run(first.assessment.pk)
    assert light_of(building) == "grey"


def test_correcting_an_old_survey_leaves_a_newer_one_in_charge(building, people):
    old = filed(building, people.inspector, surveyed_on="2010-01-01", elements=with_betas(3))
    filed(building, people.inspector, elements=WEAK)
    corrected(old, surveyed_on="2010-01-01", elements=SOUND)
    assert light_of(building) == "red"


def test_withdrawing_a_repair_brings_the_earlier_danger_back(building, people):
    filed(building, people.inspector, surveyed_on="2010-01-01", findings=[finding("RF3")])
    withdraw(filed(building, people.inspector, elements=SOUND))
    assert (light_of(building), building.global_index) == ("red", None)


def test_with_every_survey_withdrawn_a_building_is_as_before(people, client):
    building = make_building(consequence_class="CC3")
    withdraw(filed(building, people.inspector, consequence_class="CC1", elements=SOUND))
    assert (light_of(building), building.consequence_class) == ("grey", "CC3")
    assert (building.surveyed_on, building.global_index) == (None, None)
    page = client.get(building.get_absolute_url()).text
    assert "The survey of 31 October 2018 was withdrawn" in page
    assert "Wrong building" not in page


def test_a_correction_that_drops_the_weak_element_is_asked_about(building, people):
    first = filed(building, people.inspector, elements=WEAK)
    entry = entry_for(building, people.inspector, replaces=first, correction_reason="Tidier")
    assert list(entry.doubts()) == [Doubt.MISSING_TYPES, Doubt.DANGER_GONE]


@pytest.mark.django_db(transaction=True)
def test_of_changes_that_race_one_wins(building, people):
    survey = filed(building, people.inspector)

    def attempt(change):
        with suppress(NotInForce):
            change(Survey.objects.get(pk=survey.pk))

    changes = [withdraw, lambda own: corrected(own, findings=[finding("RF2")])] * 2
    at_once(*(lambda change=change: attempt(change) for change in changes))
    assert Withdrawal.objects.count() + Survey.objects.exclude(replaces=None).count() == 1


@pytest.mark.parametrize("language", ["en-gb", "lv"])
def test_a_survey_opened_for_correction_says_exactly_what_was_filed(building, people, language):
    picture = uploaded(building, people.inspector)
    odd = {"permanent_load": "1.044", "resistance": 1 / 3 + 7, "variable_load": 1e-7, "count": 1200}
    odd |= {"role": "slab", "knowledge_level": "full", "falls_with": "Nothing"}
    estimated = {"name": "Beams", "resistance": 16, "estimated_from": "imposed=10"}
    survey = filed(
        building,
        people.inspector,
        findings=[finding("RF2", description="Two\nlines") | {"photos": [picture.pk]}],
        elements=[
            SLAB | odd,
            SLAB | estimated,
            {"name": "Truss", "collapse_volume": 0, "beta": -1.125},
        ],
        drawings=[uploaded(building, people.inspector, "drawing").pk],
        loads_exceeded="unknown",
        total_volume=1234.567,
    )
    with translation.override(language):
        copy = SurveyEntry(building, document_of(survey), inspector=people.inspector)
        assert copy.records().survey.content_digest == survey.content_digest


def test_the_difference_names_each_change_and_nothing_else():
    cracks, damp = finding("RF2", "envelope", "Cracks"), finding("RF1", "foundations", "Damp")
    truss = {"name": "Truss", "beta": "3"}
    before = {"mechanism": "false", "findings": [cracks, damp, finding("RF1")]}
    after = {"mechanism": "true", "findings": [damp, finding("RF3")]}
    before["elements"] = [truss, SLAB]
    after["elements"] = [SLAB | {"wear_percent": "40%", "resistance": "26,580000"}]
    assert differences(before, after) == [
        ("Danger of turning into a mechanism", "No", "Yes"),
        (
            "Finding 1 (removed)",
            "Part of the building: Envelope\nRisk factor: RF2: significant danger\n"
            "What was found, and where: Cracks",
            "–",
        ),
        ("Finding 2: Risk factor", "RF1: minor", "RF3: unacceptable danger"),
        ("Slabs: Wear Δ", "0", "40"),
        ("Truss (removed)", "Known β: 3", "–"),
    ]


def test_pages_and_reports_say_what_changed_and_what_no_longer_counts(building, people, browser_of):
    def both(survey):
        client = browser_of(people.owner)
        report = pdf_text(client.get(f"/surveys/{survey.pk}/report.pdf").content)
        return client.get(survey.get_absolute_url()).text, report

    first = filed(building, people.inspector, elements=[SLAB])
    second = corrected(first, elements=[SLAB | {"wear_percent": 70}], correction_reason=MARKUP)
    for text in both(first):
        assert "This survey has been corrected" in text
        assert text.index("Red: dangerous") < text.index("which no longer counts")
    for text in both(second):
        assert "Slabs: Wear Δ" in text
        assert "no longer counts" not in text
    withdraw(second)
    for survey in (first, second):
        page, report = both(survey)
        assert "This survey is withdrawn" in page
        assert "This survey is withdrawn" in report
        assert "<b>hall" not in page


def test_the_withdrawal_page_shows_the_light_to_come_and_needs_a_reason(
    building, people, browser_of
):
    filed(building, people.inspector, surveyed_on="2010-01-01")
    url = f"/surveys/{filed(building, people.inspector, findings=[finding('RF3')]).pk}/withdraw/"
    client = browser_of(people.inspector)
    page = client.post(url, {"reason": " "}).text
    assert "Green: satisfactory" in page
    assert "milder light" in page
    assert light_of(building) == "red"
    client.post(url, {"reason": "It was of the hall next door"})
    assert light_of(building) == "green"
    assert "already been corrected or withdrawn" in client.get(url, follow=True).text


def test_a_program_corrects_and_withdraws(building, people, api_of):
    api, url = api_of(people.inspector), "/api/v1/surveys/"
    first = filed(building, people.inspector).pk
    same = survey_values(building=building.pk, replaces=first, correction_reason="Missed the roof")
    body = same | {"findings": [finding("RF3")]}
    assert list(api.post(url, same).json()) == ["replaces"]
    assert list(api.post(url, body | {"correction_reason": ""}).json()) == ["correction_reason"]
    assert list(api_of(people.other_inspector).post(url, body).json()) == ["replaces"]

    second = api.post(url, body, HTTP_IDEMPOTENCY_KEY="k").json()
    assert (second["revision"], second["in_force"], light_of(building)) == (2, True, "red")
    assert api.post(url, body, HTTP_IDEMPOTENCY_KEY="k").json() == second
    assert api.post(url, body).status_code == 409
    old = api.get(f"{url}{first}/").json()
    assert (old["replaced_by"], old["in_force"]) == (second["id"], False)

    assert api.post(f"{url}{first}/withdraw/", {"reason": "x"}).status_code == 409
    assert api.post(f"{url}{second['id']}/withdraw/", {"reason": []}).status_code == 400
    reply = api.post(f"{url}{second['id']}/withdraw/", {"reason": "Wrong hall"}).json()
    assert (reply["withdrawal"]["reason"], light_of(building)) == ("Wrong hall", "grey")
    assert api.get(f"/api/v1/assessments/{second['assessment']}/").json()["in_force"] is False
