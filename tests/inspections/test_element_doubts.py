import pytest

from inspections.drafts import open_draft
from inspections.element_doubts import doubts_about_table
from inspections.models import Survey
from registry.models import Building
from tests.builders import SLAB, entry_for, survey_post, survey_values, valmiera_rows, with_betas


def doubts(rows):
    entry = entry_for(Building(), elements=rows)
    assert entry.is_valid()
    return doubts_about_table(entry.elements.cleaned_data)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (valmiera_rows(), []),
        ([], []),
        (with_betas(0, 8), []),
        (with_betas(8.01, -0.01), ["high_beta", "negative_beta"]),
        ([SLAB | {"resistance": 265.8}], ["high_beta"]),
        ([SLAB | {"resistance": 26580}], ["large_reserve"]),
        ([SLAB | {"resistance": 2.658}], ["small_reserve"]),
        ([SLAB | {"wear_percent": 80}], ["negative_beta"]),
        ([SLAB | {"wear_percent": 100}], []),
    ],
)
def test_each_row_is_asked_about_once_at_most(rows, expected):
    assert list(doubts(rows)) == expected


def test_a_question_names_only_the_rows_in_doubt():
    rows = [{"name": "Truss", "collapse_volume": 1, "beta": 3}, SLAB | {"wear_percent": 80}]
    assert "for: Slabs." in doubts(rows)["negative_beta"]


def test_one_confirmation_files_a_dangerous_table_by_api(api_of, people, building):
    body = survey_values(building=building.pk, elements=with_betas(-1, -2))
    api = api_of(people.inspector)
    (question,) = api.post("/api/v1/surveys/", body).json()["confirmed"]
    assert "Type 0, Type 1" in question
    assert api.post("/api/v1/surveys/", body | {"confirmed": ["negative_beta"]}).status_code == 201


def test_the_browser_must_confirm_too(browser_of, people, building):
    url = open_draft(building=building, inspector=people.inspector).get_absolute_url()
    client, post = browser_of(people.inspector), survey_post(elements=with_betas(9))
    assert "β is over 8 for: Type 0" in client.post(url, post, follow=True).text
    assert not Survey.objects.exists()
    client.post(url, post | {"revision": 1, "confirmed": "high_beta"})
    assert Survey.objects.get().confirmed == ["high_beta"]
