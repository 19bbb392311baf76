import pytest

from inspections.drafts import Stamp, add_elements, file_draft
from inspections.filing import withdraw_survey
from inspections.models import Draft, Survey
from tests.builders import (
    SLAB,
    corrected,
    filed,
    finding,
    survey_post,
    valmiera_rows,
    with_betas,
)
from tests.stack import at_once


@pytest.fixture
def client(people, browser_of):
    return browser_of(people.inspector)


@pytest.fixture
def url(client, building):
    return client.post(f"/buildings/{building.pk}/survey/").url


def test_a_draft_keeps_even_wrong_values_and_is_resumed(client, building, url):
    client.post(url, survey_post("save", elements=[SLAB | {"resistance": "ask the lab"}]))
    assert client.post(f"/buildings/{building.pk}/survey/").url == url
    assert url in client.get("/my/").text
    assert 'value="ask the lab"' in client.get(url).text
    assert not Survey.objects.exists()


def test_a_wrong_value_is_marked_at_its_field_and_nothing_is_lost(client, url):
    post = survey_post(findings=[finding("RF2")], elements=[SLAB | {"wear_percent": 140}])
    page = client.post(url, post, follow=True).text
    assert 'id="id_elements-0-wear_percent_error">Must be at most 100.' in page
    assert 'href="#id_elements-0-wear_percent"' in page
    for text in (page, client.get(url).text):
        assert "Rot at the eaves" in text
        assert 'value="140"' in text
    assert not Survey.objects.exists()


def test_blank_and_removed_rows_are_left_out(client, url):
    rows = {"findings-0-description": " "} | {
        f"findings-7-{k}": v for k, v in finding("RF3").items()
    }
    client.post(url, survey_post() | rows)
    assert [item.risk_factor for item in Survey.objects.get().findings.all()] == ["RF3"]


@pytest.mark.django_db(transaction=True)
def test_a_double_click_files_once(people, browser_of, url):
    post = survey_post(elements=[SLAB])
    clients = [browser_of(people.inspector) for _ in range(4)]
    responses = at_once(*(lambda client=client: client.post(url, post) for client in clients))
    assert {response.url for response in responses} == {Survey.objects.get().get_absolute_url()}


def test_changes_to_a_draft_that_another_tab_filed_go_into_a_new_draft(client, url):
    client.post(url, survey_post())
    response = client.post(url, survey_post(findings=[finding("RF3")]), follow=True)
    assert "changed or filed elsewhere" in response.text
    assert "Rot at the eaves" in response.text
    assert Survey.objects.count() == 1


def test_a_doubt_is_filed_only_when_confirmed_and_is_then_stated(client, url, building, people):
    filed(building, people.inspector, surveyed_on="2010-01-01", elements=with_betas(1, 2.6))
    post = survey_post(elements=with_betas(4))
    assert (
        "renames 1 of the 2 element types surveyed on 1 January 2010"
        in client.post(url, post, follow=True).text
    )
    assert Survey.objects.count() == 1
    page = client.post(
        url, post | {"confirmed": ["missing_types", "danger_gone"]}, follow=True
    ).text
    assert "the inspector confirmed: The table covers the whole structure" in page


def test_a_stale_tab_can_neither_overwrite_nor_file_without_a_finding(client, url):
    client.post(url, survey_post("save", findings=[finding("RF3")]))
    page = client.post(url, survey_post(assumptions="From the old tab"), follow=True).text
    assert "changed or filed elsewhere" in page
    assert "From the old tab" in page
    assert "Nothing was filed." in page
    assert "Rot at the eaves" in client.get(url).text
    assert not Survey.objects.exists()


def test_a_draft_is_not_filed_past_its_other_version_unseen(client, url):
    client.post(url, survey_post("save", assumptions="From the desk"))
    client.post(url, survey_post("save", findings=[finding("RF3")]))
    post = survey_post(revision=1, assumptions="From the desk")
    page = client.post(url, post, follow=True).text
    assert "has another version" in page
    assert "Rot at the eaves" in page
    assert not Survey.objects.exists()
    client.post(url, post | {"confirmed": "other_versions"})
    assert Survey.objects.get().confirmed == []


@pytest.mark.parametrize("is_withdrawn", [False, True])
def test_an_overtaken_correction_keeps_its_changes_and_takes_the_others(
    client, building, people, is_withdrawn
):
    first = filed(building, people.inspector, findings=[finding("RF2")])
    url = client.post(f"/surveys/{first.pk}/correct/").url
    mine = {"findings": [finding("RF2")], "elements": [SLAB], "correction_reason": "Stage 2"}
    second = corrected(first, findings=[finding("RF3")])
    if is_withdrawn:
        withdraw_survey(survey=second, person=people.regulator, reason="Unsigned")
    assert 'value="catch_up"' in client.post(url, survey_post(**mine), follow=True).text

    client.post(url, survey_post("catch_up", revision=1, **mine))
    draft = Draft.objects.open().get()
    file_draft(draft=draft, document=draft.document, stamp=Stamp(draft.revision), confirmed=[])
    survey = Survey.objects.in_force().get()
    assert survey.replaces == (None if is_withdrawn else second)
    assert (survey.findings.get().risk_factor, survey.element_count) == ("RF3", 1)


def test_a_table_is_not_held_back_unasked_unless_stage_one_is_red(client, url):
    post = survey_post(elements=with_betas(1.2)) | {"stage_one_only": "on"}
    assert "the element table does not count" in client.post(url, post, follow=True).text
    assert not Survey.objects.exists()


def test_a_long_text_is_refused_in_words_and_never_cut(client, url):
    page = client.post(url, survey_post(recommendations="x" * 5001), follow=True).text
    assert "at most 5000 characters" in page
    assert "maxlength" not in page


def test_the_largest_allowed_survey_is_filed_and_one_row_more_is_refused(client, url):
    blank = dict.fromkeys(["count", "unit", "weight", "beta", "cov_permanent", "cov_variable"], "")
    elements = [SLAB | blank | {"name": f"Type {index}"} for index in range(250)]
    post = survey_post(findings=[finding("RF1")] * 200, elements=elements)
    extra = {f"elements-250-{name}": value for name, value in SLAB.items()}
    assert "at most 250 element types" in client.post(url, post | extra, follow=True).text
    client.post(url, post | {"revision": 1})
    assert Survey.objects.get().elements.count() == 250


def test_a_draft_can_be_discarded(client, url):
    client.post(f"{url}discard/")
    assert url not in client.get("/my/").text
    assert Draft.objects.get().document == {}
    assert "has been discarded" in client.get(url, follow=True).text


def test_stage_one_is_filed_alone_and_the_rest_goes_on_as_its_next_revision(client, url, building):
    unfinished = [SLAB | {"wear_percent": ""}]
    post = survey_post(findings=[finding("RF3")], elements=unfinished, scheme="Frame")
    page = client.post(url, post | {"stage_one_only": "on"}, follow=True).text
    first = Survey.objects.get()
    building.refresh_from_db()
    assert (building.light, first.element_count, first.scheme) == ("red", 0, "")
    assert "Stages 2 and 3 are kept in a draft" in page

    rest = client.post(f"/surveys/{first.pk}/correct/").url
    assert 'value="26.58"' in client.get(rest).text
    client.post(rest, post | {"elements-0-wear_percent": 40, "correction_reason": "Stage 2"})
    second = Survey.objects.in_force().get()
    assert (second.replaces, second.element_count, second.scheme) == (first, 1, "Frame")


def test_the_review_gives_the_objections_to_what_would_be_filed(client, url):
    post = survey_post("save", elements=[SLAB | {"resistance": "2,954"}], loads_exceeded="yes")
    client.post(url, post)
    assert "can be read in two ways" in client.get(f"{url}review/").text
    client.post(url, post | {"revision": 1, "stage_one_only": "on"})
    review = client.get(f"{url}review/").text
    assert "two ways" not in review
    assert 'name="confirmed" value="overload"' in review


def test_rows_from_a_file_join_the_typed_ones_and_a_page_from_before_cannot_undo_them(client, url):
    post = survey_post(elements=[SLAB, SLAB | {"name": "roof slabs"}]) | {"writer": "a", "edit": 1}
    client.post(f"{url}save/", post)
    assert add_elements(draft=Draft.objects.get(), rows=valmiera_rows()) == 1
    names = [row["name"] for row in Draft.objects.get().document["elements"]]
    assert (len(names), names[0], names[-2]) == (14, "Slabs", "Roof slabs")
    assert client.post(f"{url}save/", post | {"revision": 1, "edit": 2}).json()["url"] != url
