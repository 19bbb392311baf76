import pytest

from inspections.copies import follow_up_of
from inspections.drafts import open_draft
from inspections.filing import withdraw_survey
from inspections.models import Doubt, Draft
from tests.builders import (
    SLAB,
    corrected,
    entry_for,
    filed,
    finding,
    pdf_text,
    uploaded,
    with_betas,
)


@pytest.fixture
def last(building, people):
    picture = uploaded(building, people.inspector)
    return filed(
        building,
        people.inspector,
        surveyed_on="2010-05-01",
        mechanism=True,
        alterations="A floor was added",
        findings=[finding("RF3") | {"photos": [picture.pk]}, finding("RF2", "envelope", "Cracks")],
        elements=[SLAB | {"wear_percent": 5}],
    )


def marked(survey, *changes):
    return [
        finding(old.risk_factor, old.part, old.description) | {"follows": old.pk, "change": change}
        for old, change in zip(survey.open_findings, changes, strict=False)
    ]


def test_what_lasts_is_carried_over_and_what_must_be_seen_is_not(last, people, browser_of):
    client = browser_of(people.inspector)
    page = client.post(
        f"/buildings/{last.building_id}/survey/", {"from_last": ""}, follow=True
    ).text
    document = Draft.objects.get().document
    assert (document["alterations"], document["elements"][0]["name"]) == (last.alterations, "Slabs")
    assert not {"surveyed_on", "mechanism"} & set(document)
    assert [set(row) & {"change", "photos"} for row in document["findings"]] == [set(), set()]
    assert "Found on 1 May 2010, as RF3" in page


def test_another_organisations_survey_is_not_copied(last, people, browser_of):
    client = browser_of(people.other_inspector)
    page = client.post(
        f"/buildings/{last.building_id}/survey/", {"from_last": ""}, follow=True
    ).text
    assert "Rot at the eaves" not in page
    assert Draft.objects.get().follows is None


@pytest.mark.parametrize(
    ("changes", "light"),
    [
        (("repaired", "repaired"), "green"),
        (("repaired", "unchanged"), "amber"),
        (("worse", "repaired"), "red"),
    ],
)
def test_only_a_repaired_finding_stops_counting(last, building, changes, light):
    survey = filed(building, last.inspector, follows=last, findings=marked(last, *changes))
    assert building.light == light
    assert len(survey.open_findings) == 2 - changes.count("repaired")


def test_no_old_finding_can_be_dropped_skipped_doubled_or_made_milder(last, building):
    def paths(findings, follows=last):
        entry = entry_for(building, last.inspector, follows=follows, findings=findings)
        return [problem.path for problem in entry.problems]

    first, second = marked(last, "unchanged", "worse")
    assert paths([first, second]) == []
    assert paths([second]) == ["findings"]
    assert paths([first | {"change": ""}, second]) == ["findings[0].change"]
    assert paths([first | {"risk_factor": "RF1"}, second]) == ["findings[0].risk_factor"]
    assert paths([first, second, second]) == ["findings[2].follows"]
    assert paths([first], follows=None) == ["findings[0].follows"]
    assert paths([finding("RF3") | {"change": "repaired"}], None) == ["findings[0].change"]


def test_wear_that_was_only_carried_over_is_asked_about(last, building):
    def doubts(wear):
        values = {"findings": marked(last, "worse", "worse"), "elements": [SLAB | wear]}
        return list(entry_for(building, last.inspector, follows=last, **values).doubts())

    assert doubts({"wear_percent": 5}) == [Doubt.SAME_WEAR]
    assert doubts({"wear_percent": 8}) == []


def test_the_report_says_what_became_of_each_finding(last, building, browser_of):
    survey = filed(
        building, last.inspector, follows=last, findings=marked(last, "repaired", "worse")
    )
    report = pdf_text(browser_of(last.inspector).get(f"/surveys/{survey.pk}/report.pdf").content)
    assert "Repaired since 1 May 2010, when it was RF3" in report
    assert "Worse than on 1 May 2010, when it was RF2" in report


def test_a_follow_up_cannot_be_older_than_what_it_follows(last, building):
    values = {"findings": marked(last, "worse", "worse"), "surveyed_on": "2010-04-30"}
    (problem,) = entry_for(building, last.inspector, follows=last, **values).problems
    assert (problem.path, "1 May 2010" in problem.message) == ("surveyed_on", True)


@pytest.mark.parametrize("event", ["corrected", "withdrawn", "2010-05-01", "2015-01-01"])
def test_a_follow_up_notices_what_happened_beside_its_survey(last, building, browser_of, event):
    def question():
        entry = entry_for(building, person, follows=last, findings=marked(last, "worse", "worse"))
        return entry.doubts().get(Doubt.OUTDATED_START)

    person = last.inspector
    draft = open_draft(building=building, inspector=person, follows=last)
    assert question() is None
    if event == "corrected":
        corrected(last, surveyed_on="2010-05-01")
    elif event == "withdrawn":
        withdraw_survey(survey=last, person=person, reason="The wrong building")
    else:
        filed(building, person, surveyed_on=event)
    assert question() in browser_of(person).get(draft.get_absolute_url()).text


def test_the_table_comes_from_the_last_survey_that_had_one(last, building, people):
    filed(building, people.other_inspector, surveyed_on="2012-01-01", elements=with_betas(4))
    visual = filed(building, last.inspector, surveyed_on="2015-01-01", alterations="None since")
    document = follow_up_of(visual)
    assert (document["alterations"], document["elements"][0]["name"]) == ("None since", "Slabs")
    entry = entry_for(building, last.inspector, follows=visual, elements=document["elements"])
    assert "1 May 2010" in entry.doubts()[Doubt.SAME_WEAR]
