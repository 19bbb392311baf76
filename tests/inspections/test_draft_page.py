import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.models import Draft, Survey
from tests.builders import SLAB, VALMIERA_CSV, filed, finding, survey_post, with_betas
from tests.stack import at_once


@pytest.fixture
def client(people, browser_of):
    return browser_of(people.inspector)


@pytest.fixture
def url(client, building):
    return client.post(f"/buildings/{building.pk}/survey/").url


def upload(content):
    return {"element_file": SimpleUploadedFile("elements.csv", content)}


def test_a_draft_keeps_even_wrong_values_and_is_resumed(client, building, url):
    client.post(url, survey_post("save", elements=[SLAB | {"resistance": "ask the lab"}]))
    assert client.post(f"/buildings/{building.pk}/survey/").url == url
    assert url in client.get("/my/").text
    assert 'value="ask the lab"' in client.get(url).text
    assert not Survey.objects.exists()


def test_a_wrong_value_is_marked_at_its_field_and_nothing_is_lost(client, url):
    post = survey_post(findings=[finding("RF2")], elements=[SLAB | {"wear_percent": 140}])
    page = client.post(url, post).text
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


def test_a_file_joins_the_typed_rows_and_is_never_filed_unseen(client, url):
    typed = [SLAB, SLAB | {"name": "roof slabs"}]
    response = client.post(url, survey_post(elements=typed) | upload(VALMIERA_CSV.read_bytes()))
    assert "13 element types were loaded" in client.get(response.url).text
    names = [row["name"] for row in Draft.objects.get().document["elements"]]
    assert (len(names), names[0], names[-2]) == (14, "Slabs", "Roof slabs")
    assert not Survey.objects.exists()


def test_a_bad_file_is_explained_and_the_typing_kept(client, url):
    page = client.post(
        url, survey_post("upload", elements=[SLAB]) | upload(b"name,count\nA,1")
    ).text
    assert "These columns are missing: collapse_volume" in page
    assert 'value="26.58"' in page


def test_a_doubt_is_filed_only_when_confirmed_and_is_then_stated(client, url, building, people):
    filed(building, people.inspector, surveyed_on="2010-01-01", elements=with_betas(1, 2.6))
    post = survey_post(elements=with_betas(4))
    assert (
        "renames 1 of the 2 element types surveyed on 1 January 2010" in client.post(url, post).text
    )
    assert Survey.objects.count() == 1
    page = client.post(url, post | {"confirmed": "missing_types"}, follow=True).text
    assert "the inspector confirmed: The table covers the whole structure" in page


def test_a_stale_tab_can_neither_overwrite_nor_file_without_a_finding(client, url):
    client.post(url, survey_post("save", findings=[finding("RF3")]))
    page = client.post(url, survey_post(assumptions="From the old tab"), follow=True).text
    assert "changed or filed elsewhere" in page
    assert "From the old tab" in page
    assert "Rot at the eaves" in client.get(url).text
    assert not Survey.objects.exists()


def test_the_bad_values_of_a_file_are_marked_as_soon_as_it_is_loaded(client, url):
    content = VALMIERA_CSV.read_bytes().replace(b"3.84,40", b"abc,40")
    page = client.post(url, {"revision": 0} | upload(content), follow=True).text
    assert page.count('class="error" id="id_') == 1
    assert "“abc” is not a finite number" in page


def test_the_largest_allowed_survey_is_filed_and_one_row_more_is_refused(client, url):
    blank = dict.fromkeys(["count", "unit", "weight", "beta", "cov_permanent", "cov_variable"], "")
    elements = [SLAB | blank | {"name": f"Type {index}"} for index in range(250)]
    post = survey_post(findings=[finding("RF1")] * 200, elements=elements)
    extra = {f"elements-250-{name}": value for name, value in SLAB.items()}
    assert "at most 250 element types" in client.post(url, post | extra).text
    client.post(url, post | {"revision": 1})
    assert Survey.objects.get().elements.count() == 250


def test_a_draft_can_be_discarded(client, url):
    client.post(f"{url}discard/")
    assert not Draft.objects.exists()
